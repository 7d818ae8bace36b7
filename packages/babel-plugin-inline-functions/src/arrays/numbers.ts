// Arithmetic on numbers runs no code, so a callback that only gets numbers can share a loop with any other.
import { typeOf } from '@inline/core/analyse';
import { contains, variableOf, type PlainFunction } from '@inline/core/ast';

/** Answers `ask` as if each parameter were a number for which `areNumbers` says so. */
export function givenNumbers<Answer>(fn: PlainFunction | undefined, areNumbers: boolean[], ask: () => Answer): Answer {
  const params = (fn?.params ?? []).filter((param) => param.type !== 'Identifier' || param.name !== 'this');
  const typed = params.flatMap((param, index) => {
    const variable = areNumbers[index] && param.type === 'Identifier' ? variableOf(param) : undefined;
    return variable && !variable.reassigned && !variable.redeclared && !variable.pinned ? [variable] : [];
  });
  for (const variable of typed) variable.valueType = 'number';
  const answer = ask();
  // The fallback shares the function, and may pass it anything.
  for (const variable of typed) variable.valueType = undefined;
  return answer;
}

export function returnsNumber(fn: PlainFunction | undefined): boolean {
  if (fn?.body.type !== 'BlockStatement') return !!fn && typeOf(fn.body) === 'number';
  return (
    fn.body.body.at(-1)?.type === 'ReturnStatement' &&
    !contains(
      fn.body,
      (node) => node.type === 'ReturnStatement' && !(node.argument && typeOf(node.argument) === 'number'),
    )
  );
}
