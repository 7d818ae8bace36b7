import type * as t from '@babel/types';
import { isSkip, type Inliner } from '@inline/core';
import {
  addOwnEffects,
  analyseFunction,
  builtInRead,
  inheritFlags,
  noEffects,
  onlyReadsData,
  type Effects,
} from '@inline/core/analyse';
import {
  array,
  arrow,
  block,
  call,
  clone,
  createTemporary,
  duplicate,
  eachChild,
  enter,
  Flag,
  flagsOf,
  globalReference,
  hasFlag,
  isFunction,
  isFunctionLiteral,
  isNoinlineMark,
  member,
  pasted,
  reference,
  returns,
  setFlags,
  unary,
  unwrap,
  type PlainFunction,
  type Surroundings,
  type Variable,
} from '@inline/core/ast';

/** A step's callback, as its loop calls it. */
export interface Callback {
  node: t.Expression;
  /** Set if the callback is a function literal, which can be inlined. */
  fn?: PlainFunction;
  /** How many of its arguments it can use. */
  usedArguments: number;
  /** The value may not be a function, so it needs a test at run time. */
  isUnchecked: boolean;
}

export interface Context {
  inliner: Inliner;
  site: t.Node;
  around: Surroundings;
  /** The function that a name is known to hold. */
  functionAt(this: void, node: t.Node): PlainFunction | undefined;
  /** Evaluates `value` once, before the loop, and returns an expression that reads the result. */
  once(this: void, value: t.Expression): t.Expression;
}

function argumentsUsedBy(fn: PlainFunction): number {
  const params = fn.params.filter((param) => param.type !== 'Identifier' || param.name !== 'this');
  const { usesArguments, hasEval } = analyseFunction(fn);
  const usesAll =
    hasEval ||
    params.at(-1)?.type === 'RestElement' ||
    (usesArguments !== 'no' && fn.type !== 'ArrowFunctionExpression');
  return usesAll ? Infinity : params.length;
}

function isMarkedNoinline(given: t.Node): boolean {
  return [given, unwrap(given)].some(({ leadingComments }) => leadingComments?.some(isNoinlineMark));
}

export function isKnownCallback(given: t.Node, functionAt: Context['functionAt']): boolean {
  const node = unwrap(given);
  const fn = isFunctionLiteral(node) ? node : functionAt(node);
  return !isMarkedNoinline(given) && (fn ? !fn.async && !fn.generator : builtInRead(node) === 'Boolean');
}

/**
 * Returns a copy of the callback `given` that can be called without the `this` argument `self`. A named function is
 * inlined into an arrow function, so that its effects can be analysed:
 *
 *     list.map(double)    →    list.map((value) => value * 2)
 *
 * `given` and `self` must have no side effects. `names` has a parameter name for each argument that the loop passes.
 */
export function callbackOf(
  given: t.Expression,
  self: t.Expression | undefined,
  names: string[],
  context: Context,
): Callback {
  const { inliner, around, site, functionAt, once } = context;
  const node = unwrap(given) as t.Expression;
  const fn = isFunctionLiteral(node) ? node : functionAt(node);
  const isKnown = isKnownCallback(given, functionAt);
  const usedArguments = Math.min(fn ? argumentsUsedBy(fn) : isKnown ? 1 : Infinity, names.length);
  const facts = fn && analyseFunction(fn);
  const needsSelf =
    !!self && !(isKnown && (!facts || fn.type === 'ArrowFunctionExpression' || !(facts.usesThis || facts.hasEval)));
  const wrapped = (body: (args: t.Expression[], inner: Surroundings) => t.Expression): t.ArrowFunctionExpression => {
    const params: Variable[] = names.slice(0, usedArguments).map((name) => createTemporary(name, 'param'));
    const wrapper = arrow(
      block([]),
      params.map((each) => setFlags(reference(each), Flag.Binding)),
    );
    wrapper.body = block(inliner.placed([returns(body(params.map(reference), enter(around, wrapper, 'body')))]));
    inheritFlags([wrapper], site);
    inliner.rewriter.function(wrapper, around);
    return wrapper;
  };

  if (!needsSelf && (fn === node || !isKnown))
    return { node: duplicate(given), fn: isKnown ? fn : undefined, usedArguments, isUnchecked: !fn };
  const wrapper = wrapped((args, inner) => {
    const plain = Object.assign(call(duplicate(node), args), { loc: node.loc });
    if (!needsSelf) return fn ? plain : unary('!', unary('!', args[0]));
    // Inside the wrapper, a function or object literal would be allocated again for each element.
    const receiver = once(self);
    const callee = isKnown && fn === node && inliner.calleeOf(duplicate(fn), around, true);
    const outcome =
      callee &&
      !isSkip(callee) &&
      inliner.inline({ node: plain, around: inner, room: true }, callee, { args, receiver: clone(receiver) });
    if (outcome && !isSkip(outcome)) return outcome;
    return setFlags(
      call(member(globalReference('Reflect'), 'apply'), [once(node), receiver, array(args)]),
      Flag.Decided,
    );
  });
  return { node: pasted(wrapper), fn: wrapper, usedArguments, isUnchecked: !fn && !isKnown };
}

/**
 * The effects of calling the callback, without the writes to its own variables. `takesPair`: the element is a
 * `[key, value]` literal, so destructuring it runs no code.
 */
export function effectsOfCall({ fn }: Callback, assumed: number, takesPair: boolean): Effects {
  const effects = noEffects();
  if (!fn) return { ...effects, opaque: true };
  const visit = (node: t.Node): void => {
    const flags = flagsOf(node) | assumed;
    const own = addOwnEffects(noEffects(), node);
    const readsFields =
      node.type === 'ObjectPattern' &&
      !!(flags & Flag.PlainReads) &&
      node.properties.every((each) => each.type === 'ObjectProperty');
    const isInert =
      node.type === 'AssignmentPattern' || (takesPair && node.type === 'ArrayPattern' && fn.params.includes(node));
    if (readsFields || (own.opaque && !hasFlag(node, Flag.Write) && onlyReadsData(node, flags)))
      effects.readsData = true;
    else if (!isInert) addOwnEffects(effects, node);
    if (!isFunction(node)) eachChild(node, visit);
    else if ('key' in node) visit(node.key);
  };
  for (const part of [...fn.params, fn.body]) visit(part);
  for (const variable of analyseFunction(fn).own) effects.writes?.delete(variable);
  return effects.writes?.size ? effects : { ...effects, writes: undefined };
}
