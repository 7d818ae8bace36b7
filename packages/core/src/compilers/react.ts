// How React's tools tell components and hooks from other functions: by their names, and by what they call.
import type * as t from '@babel/types';
import { ownNameOf, REFRESH_REGISTERED, variableOf } from '../ast/annotations';
import { staticKey } from '../ast/names';
import { isCall, isFunction, isJsx, isMember, isPlainFunction, unwrap, withoutExport } from '../ast/nodes';
import { activationBetween, type Surroundings } from '../ast/surroundings';
import { contains, containsOwn, walk } from '../ast/walk';

const HOOK = /^use[A-Z0-9]/;
const COMPONENT = /^[A-Z]/;

export function calleeName(node: t.Node): string {
  const callee = isCall(node) ? unwrap(node.callee) : undefined;
  return (callee && (isMember(callee) ? staticKey(callee) : callee.type === 'Identifier' && callee.name)) || '';
}

export const callsHook = (node: t.Node): boolean => HOOK.test(calleeName(node));

const usesHooksOrJsx = (body: t.Node): boolean => containsOwn(body, (node) => callsHook(node) || isJsx(node));

export function isComponentOrHook(node: t.Node): boolean {
  if (!isPlainFunction(node)) return false;
  const name = ('id' in node && node.id?.name) || ownNameOf(node) || '';
  return (HOOK.test(name) || COMPONENT.test(name)) && usesHooksOrJsx(node.body);
}

export function makesComponentOrHook(fn: t.Function): boolean {
  return contains(
    fn.body,
    (node) =>
      isComponentOrHook(node) ||
      ['memo', 'forwardRef'].includes(calleeName(node)) ||
      (isFunction(node) && containsOwn(node.body, callsHook)),
  );
}

/**
 * Fast Refresh refers to a component's custom hooks by name, so their declarations stay. It registers a component such
 * as `const Row = memo(…)` by the wrapping call, so that call stays too.
 */
export function keepForFastRefresh(program: t.Program): void {
  walk(program, (node) => {
    const callee = isCall(node) && callsHook(node) ? unwrap(node.callee) : undefined;
    const variable = callee && variableOf(isMember(callee) ? callee.object : callee);
    if (variable) variable.retained = true;
  });
  const register = (value: t.Node | null | undefined): void => {
    if (value?.type === 'CallExpression') register(REFRESH_REGISTERED.set(value, true).arguments[0]);
  };
  for (const statement of program.body) {
    const node = withoutExport(statement);
    if (statement.type === 'ExportDefaultDeclaration') register(node);
    if (node.type !== 'VariableDeclaration') continue;
    for (const { id, init } of node.declarations) {
      // `const MAX_SIZE = …` is not a component, unless it is used as one.
      if (id.type === 'Identifier' && (/^[A-Z].*[a-z]/.test(id.name) || variableOf(id)?.jsxTag)) register(init);
    }
  }
}

/** An unnamed function counts, as in `memo(() => …)`. */
export function mayBeCompiledByReact(fn: t.Function, name: string): boolean {
  return (!name || name === 'default' || HOOK.test(name) || COMPONENT.test(name)) && usesHooksOrJsx(fn.body);
}

/** Whether React Compiler may compile a function around this place. An unnamed one counts, as in `memo(() => …)`. */
export function isInComponentOrHook(around: Surroundings): boolean {
  const isCompiled = (node: t.Node): boolean =>
    isComponentOrHook(node) || (isFunction(node) && !ownNameOf(node) && usesHooksOrJsx(node.body));
  return activationBetween(around, undefined, isCompiled) !== undefined;
}
