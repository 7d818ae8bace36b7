// The guard that tests whether a receiver is a plain array, and the fallback call that runs if it is not.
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
import { comparesWithLastIndex } from './methods';

export interface Guard {
  /** Looks up the method. As in a real call, this runs before the arguments. */
  lookup: t.Statement[];
  /** The statements that prepare `test`. They run after the arguments are evaluated. */
  statements: t.Statement[];
  test: t.Expression;
  /** The length as the method would have read it. Undefined if the loop reads it. */
  length?: Variable;
  fallback(args: t.Expression[]): t.Expression;
}

/**
 * The guard can only detect a subclass after reading `length` and `constructor`. A proxy would notice if the real
 * method read them again, so this helper runs the method on a view that replays those two values.
 */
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

/** `unchecked` is a callback that may not be a function. `isPlain`: `plainData` is assumed, so reads run no code. */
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
  const [found, length, kind] = [key, 'length', 'kind'].map((name) => createTemporary(name));
  const lookup = [declare(found, read(key))];
  const isBuiltIn = binary('===', reference(found), builtIn('Array', 'prototype', key));
  const apply = (args: t.Expression[]): t.Expression =>
    decided(call(builtIn('Reflect', 'apply'), [reference(found), reference(list), array(args)]));
  const isArrayConstructor = (constructor: t.Expression): t.Expression =>
    binary('===', constructor, globalReference('Array'));

  if (isPlain && method.isBackwards)
    return { lookup, statements: [], test: all([isBuiltIn, isArray, isCallableToo]), fallback: apply };
  if (isPlain) {
    // The loop is right for any object whose length is a uint32, and that test is faster than `Array.isArray`.
    const isUint32 = binary('===', setFlags(binary('>>>', reference(length), literal(0)), plain), reference(length));
    const test = all([isBuiltIn, isUint32, method.stage && isArrayConstructor(read('constructor')), isCallableToo]);
    return { lookup, statements: [declare(length, read('length'))], test, length, fallback: apply };
  }
  // Such a loop is right for any object, and reads the length itself.
  if (comparesWithLastIndex(method))
    return { lookup, statements: [], test: all([isBuiltIn, isCallableToo]), fallback: apply };
  const measure = decided(call(builtIn('Math', 'trunc'), [read('length')]));
  const isMeasured = (): t.Expression => binary('!==', reference(length), literal(undefined));
  // In an engine without `findLast`, `isBuiltIn` is `undefined === undefined` for any object.
  const test = all([isBuiltIn, isArray, isCallableToo]);
  const statements = [declare(length, conditional(test, measure, literal(undefined)))];
  if (!method.stage) return { lookup, statements, test: isMeasured(), length, fallback: apply };
  statements.push(declare(kind, logical('&&', isMeasured(), read('constructor'))));
  const fallback = (args: t.Expression[]): t.Expression =>
    decided(call(helperReference(RESUME), [...[found, list, length, kind].map(reference), array(args)]));
  return { lookup, statements, test: isArrayConstructor(reference(kind)), length, fallback };
}
