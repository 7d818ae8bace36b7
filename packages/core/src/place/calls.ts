import type * as t from '@babel/types';
import { addOuterEffects, conflict, effectsOf, noEffects } from '../analyse/effects';
import { Flag, setFlags } from '../ast/annotations';
import { array, call, conditional, globalReference, isNullish, literal, member, reference } from '../ast/build';
import { clone } from '../ast/clone';
import { isChainLink, isLoop, isMember, unwrap, type Argument, type ChainLink, type Member } from '../ast/nodes';
import { operandsOf } from '../ast/operands';
import { containsOwn, eachChild } from '../ast/walk';
import { LOOKED_UP } from '../ast/written';
import { withoutOptional } from '../tidy/fold';
import { placeOperands, reusable, save } from './operands';
import type { Placement } from './placement';
import { tryAsExpressions } from './sequence';

/**
 * Hoists the inlined bodies out of a call. The callee is still read before the arguments run, and keeps its receiver.
 *
 *     o.show(swap())    →    const show = o.show; …swap's body…; Reflect.apply(show, o, [result])
 */
export function placeCall(
  node: t.CallExpression | t.TaggedTemplateExpression,
  out: t.Statement[],
  placement: Placement,
): t.Expression {
  const [head, ...rest] = operandsOf(node)!;
  placeOperands([head], out, placement);
  const parts = node.type === 'CallExpression' ? node.arguments : node.quasi.expressions;
  const hoisted = parts.slice(0, parts.findLastIndex((part) => placement.hasBody(part)) + 1);
  const callee = unwrap(node.type === 'CallExpression' ? node.callee : node.tag);
  const later = addOuterEffects(noEffects(), hoisted);
  const conflictsWithArguments = conflict(effectsOf(callee), later);
  if (conflictsWithArguments && tryAsExpressions(node, out, placement, isMember(callee))) return node;
  if (!conflictsWithArguments || !isMember(callee)) {
    placeOperands(conflictsWithArguments ? [head, ...rest] : rest, out, placement);
    return node;
  }

  LOOKED_UP.set(node, { ...callee });
  const runsLoop = hoisted.some((part) => containsOwn(part, isLoop));
  const receiver = saveReceiver(callee, parts, out);
  const method = reference(save(callee, out));
  placeOperands(rest, out, placement);
  if (node.type === 'TaggedTemplateExpression') return { ...node, tag: call(builtInCall('bind'), [method, receiver]) };
  // Use the more readable `Reflect.apply` only if an argument runs a loop: its array costs about two calls.
  if (runsLoop)
    return {
      ...node,
      callee: member(globalReference('Reflect'), 'apply'),
      arguments: [method, receiver, array(node.arguments as Argument[])],
    };
  return { ...node, callee: builtInCall('call'), arguments: [method, receiver, ...node.arguments] };
}

/** Builds `Function.prototype.call.call` or `.bind`. Not `method.call`, which a proxy such as an RPC client traps. */
function builtInCall(use: 'call' | 'bind'): t.Expression {
  return ['prototype', 'call', use].reduce<t.Expression>(
    (object, key) => setFlags(member(object, key), Flag.Inert),
    globalReference('Function'),
  );
}

/** Saves the object of `method` if needed, and returns an expression for it to pass as the receiver. */
function saveReceiver(method: Member, args: t.Node[], out: t.Statement[]): t.Expression {
  if (method.object.type === 'Super') return { type: 'ThisExpression' };
  method.object = reusable(method.object, addOuterEffects(noEffects(), [method, ...args]), out);
  return clone(method.object);
}

function baseOf(link: ChainLink): t.Expression {
  let base = link.type === 'OptionalCallExpression' ? link.callee : link.object;
  while (base.type === 'TSNonNullExpression') base = base.expression;
  return base;
}

export function withBase(link: ChainLink, base: t.Expression): ChainLink {
  return link.type === 'OptionalCallExpression' ? { ...link, callee: base } : { ...link, object: base };
}

/** Whether an inlined body is in a part of the optional chain that a short circuit would skip. */
export function hasBodyInChain(link: t.Node, placement: Placement): boolean {
  if (!isChainLink(link)) return false;
  let found = false;
  eachChild(link, (child, key) => void (found ||= key !== 'callee' && key !== 'object' && placement.hasBody(child)));
  return found || hasBodyInChain(baseOf(link), placement);
}

/**
 * Turns the first `?.` of a chain into a conditional. `finish` may wrap the rest of the chain, as `delete` does.
 *
 *     a?.b(f())    →    const a2 = a; a2 === null || a2 === undefined ? undefined : a2.b(f())
 */
export function lowerOptionalChain(
  chain: ChainLink,
  out: t.Statement[],
  placement: Placement,
  skipped: t.Expression = literal(undefined),
  finish = (rest: t.Expression): t.Expression => rest,
): t.Expression {
  const links = [chain];
  for (let base = baseOf(chain); isChainLink(base); base = baseOf(base)) links.unshift(base);
  let [first] = links;
  const base = placement.expression(baseOf(first), out);
  const method = first.type === 'OptionalCallExpression' ? unwrap(base) : undefined;
  const receiver = method && isMember(method) ? saveReceiver(method, links, out) : undefined;
  const subject = save(base, out);
  if (receiver && first.type === 'OptionalCallExpression')
    first = LOOKED_UP.set(
      { ...first, arguments: [reference(subject), receiver, ...first.arguments] },
      method as Member,
    );
  let rest: t.Expression = withoutOptional(withBase(first, receiver ? builtInCall('call') : reference(subject)));
  for (const link of links.slice(1)) {
    rest = link.optional || isChainLink(rest) ? withBase(link, rest) : withoutOptional(withBase(link, rest));
  }
  return conditional(isNullish(subject), skipped, finish(rest));
}
