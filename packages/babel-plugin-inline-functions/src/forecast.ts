// Guesses, by name alone, what each call will paste, so that the budget can reserve room for the best ones.
import type * as t from '@babel/types';
import type { Forecaster } from '@inline/core';
import { isMember, keyOf, sizeOf, unwrap, variableOf, walk, type Call } from '@inline/core/ast';
import { LOOP_OVERHEAD } from './arrays/array-methods';
import { stepAt } from './arrays/chain';
import type { FileContext } from './context';
import { functionOf } from './functions/local';
import { GUARD_OVERHEAD } from './methods/calls';
import { limitsOfMarkedMember } from './policy';

/** Finds the likeliest method with that name. Unless `isFlattened`, only marked methods count. */
export type MethodLookup = (key: string | undefined, isFlattened: boolean) => t.Function | undefined;

export function forecaster({ marks, imported }: FileContext, methodAt: MethodLookup): Forecaster {
  const sizes = new Map<t.Function, number>();
  const pasting = (body: t.Function, overhead: number) => {
    if (!sizes.has(body)) sizes.set(body, sizeOf(body));
    return { body, size: sizes.get(body)! + overhead, isLoop: !!body.generator };
  };
  return (call, isFlattened, isCopy) => {
    const callee = unwrap((call as Call).callee);
    const foreign = isFlattened ? imported?.find(callee) : undefined;
    const variable = foreign?.declared ?? variableOf(callee);
    const fn = variable && functionOf(variable);
    if (fn) {
      const mark = (foreign?.marked ?? marks.functions.get(variable))?.mark;
      if (!isFlattened || mark === 'noinline') return undefined;
      // A marked function costs nothing from the size allowances, but the calls in its body do.
      return mark ? { body: fn, size: 0 } : pasting(fn, 0);
    }
    const method = isMember(callee) ? methodAt(keyOf(callee), isFlattened) : undefined;
    if (method) {
      const isFree = !isFlattened && limitsOfMarkedMember(method, false, isCopy) === 'hard';
      return isFree ? { body: method, size: 0 } : pasting(method, GUARD_OVERHEAD);
    }
    if (!isFlattened || !stepAt(call)) return undefined;
    return { size: (call as Call).arguments.reduce((size, each) => size + sizeOf(each), LOOP_OVERHEAD), isLoop: true };
  };
}

/** Finds methods by name alone. The first walk runs before classes are analysed, but must reserve budget for them. */
export function methodsByName({ engine, marks }: FileContext): MethodLookup {
  const methods = new Map<string | undefined, t.Function>();
  walk(engine.program, (node) => {
    const isMethod = node.type === 'ClassMethod' || node.type === 'ClassPrivateMethod' || node.type === 'ObjectMethod';
    if (isMethod && node.kind === 'method' && keyOf(node) && !methods.has(keyOf(node))) methods.set(keyOf(node), node);
  });
  return (key, isFlattened) => (isFlattened || marks.keys.has(key) ? methods.get(key) : undefined);
}
