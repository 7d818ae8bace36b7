// The test that a receiver is a plain array, and the call that runs where it is not.
import type * as t from '@babel/types';
import { ASSUMPTIONS } from '@inline/core/analyse';
import {
  array,
  binary,
  call,
  clone,
  conditional,
  createTemporary,
  declare,
  Flag,
  globalReference,
  literal,
  logical,
  member,
  reference,
  setFlags,
  unary,
  type Variable,
} from '@inline/core/ast';
import { helperReference, type Helper } from '@inline/core/steps';
import type { Step } from './chain';
import { stopsAtLast } from './methods';

export interface Guard {
  /** Comes before the arguments, as the lookup of a method does. */
  lookup: t.Statement[];
  /** Come after them. */
  statements: t.Statement[];
  test: t.Expression;
  /** As the method would have read it, or the last index if the method `stopsAtLast`. */
  length?: Variable;
  fallback(args: t.Expression[]): t.Expression;
}

/** A subclass shows only once `length` and `constructor` are read. A proxy must not see them read again. */
const RESUME: Helper = {
  name: 'resumeArrayMethod',
  source: `function (method, list, length, kind, args) {
    if (length === undefined) return Reflect.apply(method, list, args);
    const view = new Proxy([], {
      get: (_, key) => (key === 'length' ? length : key === 'constructor' ? kind : list[key]),
      has: (_, key) => key in list,
    });
    return Reflect.apply(method, view, [(value, index) => Reflect.apply(args[0], args[1], [value, index, list])]);
  }`,
};

function builtIn(name: string, ...keys: string[]): t.Expression {
  return keys.reduce<t.Expression>((object, key) => setFlags(member(object, key), Flag.Inert), globalReference(name));
}

const decided = <N extends t.Node>(node: N): N => setFlags(node, Flag.Decided);

export function isCallable(callback: t.Expression): t.Expression {
  return binary('===', unary('typeof', clone(callback)), literal('function'));
}

/** `unchecked` is a callback that may be no function. `isPlain`: reading from the receiver runs no code that matters. */
export function guardOf(
  list: Variable,
  { key, method }: Step,
  unchecked: t.Expression | undefined,
  isPlain: boolean,
): Guard {
  const plain = isPlain ? ASSUMPTIONS.plainData : 0;
  const read = (name: string): t.Expression => setFlags(member(reference(list), name), Flag.Decided | plain);
  const all = (tests: (t.Expression | false | undefined)[]): t.Expression =>
    tests.filter((test) => !!test).reduce((left, right) => logical('&&', left, right));
  const isArray = decided(call(builtIn('Array', 'isArray'), [reference(list)]));
  const isCallableToo = unchecked && isCallable(unchecked);
  const [found, length, kind] = [key, stopsAtLast(method) ? 'last' : 'length', 'kind'].map((name) =>
    createTemporary(name),
  );
  const lookup = [declare(found, read(key))];
  const isBuiltIn = binary('===', reference(found), builtIn('Array', 'prototype', key));
  const apply = (args: t.Expression[]): t.Expression =>
    decided(call(builtIn('Reflect', 'apply'), [reference(found), reference(list), array(args)]));
  const makesPlain = (constructor: t.Expression): t.Expression => binary('===', constructor, globalReference('Array'));

  if (isPlain) {
    // The method would do the same on anything with a whole length, which is quicker to ask than `Array.isArray`.
    const hasWholeLength = binary('===', setFlags(binary('>>>', read('length'), literal(0)), plain), read('length'));
    const test = all([
      isBuiltIn,
      method.isBackwards ? isArray : hasWholeLength,
      method.stage && makesPlain(read('constructor')),
      isCallableToo,
    ]);
    return { lookup, statements: [], test, fallback: apply };
  }
  const measure = stopsAtLast(method)
    ? binary('-', read('length'), literal(1))
    : decided(call(builtIn('Math', 'trunc'), [read('length')]));
  const isMeasured = (): t.Expression => binary('!==', reference(length), literal(undefined));
  // An engine that lacks `findLast` would find it equal on any object.
  const test = all([isBuiltIn, (method.stage || method.isBackwards) && isArray, isCallableToo]);
  const statements = [declare(length, conditional(test, measure, literal(undefined)))];
  if (!method.stage) return { lookup, statements, test: isMeasured(), length, fallback: apply };
  statements.push(declare(kind, logical('&&', isMeasured(), read('constructor'))));
  const fallback = (args: t.Expression[]): t.Expression =>
    decided(call(helperReference(RESUME), [...[found, list, length, kind].map(reference), array(args)]));
  return { lookup, statements, test: makesPlain(reference(kind)), length, fallback };
}
