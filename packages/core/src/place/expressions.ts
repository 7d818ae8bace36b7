import type * as t from '@babel/types';
import { addOuterEffects, conflict, effectsOf, noEffects } from '../analyse/effects';
import { asRead, assign, binary, declare, literal, logical, reference, unary } from '../ast/build';
import { clone } from '../ast/clone';
import { inheritComments } from '../ast/comments';
import { isChainLink, isInlinedBody, isMember, isPattern, unwrap, type InlinedBody } from '../ast/nodes';
import { operandsOf } from '../ast/operands';
import { returnsOnlyAtEnd } from '../ast/statements';
import { createTemporary } from '../ast/variable';
import { readSlot } from '../ast/walk';
import { isMatchedBySyntax } from '../compilers/specifiers';
import { openChain, placeCall, waitsInChain } from './calls';
import { wrapInPlace } from './on-the-spot';
import { placeOperands, reusable, save } from './operands';
import { placePattern } from './patterns';
import type { Placement } from './placement';
import { keepInPlace } from './sequence';

/** Moves the bodies that wait in an expression to `out`, keeping the order of evaluation, and returns the rest. */
export function placeExpression(node: t.Expression, out: t.Statement[], placement: Placement): t.Expression {
  if (isInlinedBody(node))
    return returnsOnlyAtEnd(node.body.body) ? openBody(node, out) : throughResult(node, out, placement);
  if (isMatchedBySyntax(node) && (keepInPlace(node, out, placement) || wrapInPlace(node, placement))) return node;
  if (node.type === 'AssignmentExpression') return placeAssignment(node, out, placement);
  if (node.type === 'CallExpression' || node.type === 'TaggedTemplateExpression')
    return placeCall(node, out, placement);
  if (node.type === 'SequenceExpression') {
    for (const part of node.expressions.slice(0, -1)) out.push(...placement.value(part, { kind: 'discard' }));
    return placement.expression(node.expressions.at(-1)!, out);
  }
  const chain = node.type === 'UnaryExpression' && node.operator === 'delete' ? unwrap(node.argument) : node;
  if (isChainLink(chain) && waitsInChain(chain, placement)) {
    if (keepInPlace(node, out, placement)) return node;
    const opened =
      chain === node
        ? openChain(chain, out, placement)
        : openChain(chain, out, placement, literal(true), (rest) => unary('delete', rest));
    return placement.expression(opened, out);
  }
  const operands = operandsOf(node)!;
  if (operands.some((operand) => operand.conditional && placement.isWaiting(readSlot(operand)))) {
    return keepInPlace(node, out, placement) ? node : throughResult(node, out, placement);
  }
  placeOperands(operands, out, placement);
  return node;
}

function openBody(node: InlinedBody, out: t.Statement[]): t.Expression {
  const statements = node.body.body;
  inheritComments(statements[0], node);
  const exit = statements.pop() as t.ReturnStatement;
  for (const statement of statements) out.push(statement);
  return inheritComments(exit.argument ?? literal(undefined), exit);
}

function throughResult(node: t.Expression, out: t.Statement[], placement: Placement): t.Expression {
  const variable = { ...createTemporary('result', 'let'), isResult: true };
  out.push(declare(variable), ...placement.value(node, { kind: 'assign', variable }));
  return reference(variable);
}

function placeAssignment(node: t.AssignmentExpression, out: t.Statement[], placement: Placement): t.Expression {
  const { operator, right } = node;
  const target = unwrap(node.left);
  if (isPattern(target) && placement.isWaiting(target)) {
    if (keepInPlace(node, out, placement)) return node;
    const source = save(placement.expression(right, out), out, 'source');
    out.push(...placePattern(undefined, target, source, placement));
    return reference(source);
  }
  const isLogical = ['&&=', '||=', '??='].includes(operator);
  const readsFirst = operator !== '=' && placement.isWaiting(right);
  if (readsFirst && isLogical && keepInPlace(node, out, placement)) return node;
  if (!readsFirst) {
    placeOperands(operandsOf(node)!, out, placement);
    return node;
  }
  if (!isLogical && !conflict(effectsOf(asRead(target as t.Expression)), addOuterEffects(noEffects(), [right]))) {
    for (const operand of operandsOf(node)!) placeOperands([operand], out, placement);
    return node;
  }

  // `o[k] += f()` → `o[k] = o[k] + f()`, with `o` and `k` evaluated once.
  if (isMember(target)) {
    placeOperands(operandsOf(target)!, out, placement);
    const later = addOuterEffects(noEffects(), [placement.settled(target), right]);
    target.object = reusable(target.object, later, out);
    if (target.computed) target.property = reusable(target.property as t.Expression, later, out);
  }
  const old = asRead(clone(target as t.Expression));
  const plain = operator.slice(0, -1);
  const spelledOut = isLogical
    ? logical(plain as t.LogicalExpression['operator'], old, assign(target, right))
    : assign(target, binary(plain as t.BinaryExpression['operator'], old, right));
  return placement.expression(Object.assign(spelledOut, { loc: node.loc }), out);
}
