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
import { lowerOptionalChain, placeCall, hasBodyInChain } from './calls';
import { tryAsIifes } from './iife';
import { placeOperands, reusable, save } from './operands';
import { placePattern } from './patterns';
import type { Placement } from './placement';
import { tryAsExpressions } from './sequence';

/** Hoists the inlined bodies of an expression to `out`, keeping the order of evaluation, and returns the rest. */
export function placeExpression(node: t.Expression, out: t.Statement[], placement: Placement): t.Expression {
  if (isInlinedBody(node))
    return returnsOnlyAtEnd(node.body.body) ? hoistBody(node, out) : viaResultVariable(node, out, placement);
  if (isMatchedBySyntax(node) && (tryAsExpressions(node, out, placement) || tryAsIifes(node, placement))) return node;
  if (node.type === 'AssignmentExpression') return placeAssignment(node, out, placement);
  if (node.type === 'CallExpression' || node.type === 'TaggedTemplateExpression')
    return placeCall(node, out, placement);
  if (node.type === 'SequenceExpression') {
    for (const part of node.expressions.slice(0, -1)) out.push(...placement.value(part, { kind: 'discard' }));
    return placement.expression(node.expressions.at(-1)!, out);
  }
  const chain = node.type === 'UnaryExpression' && node.operator === 'delete' ? unwrap(node.argument) : node;
  if (isChainLink(chain) && hasBodyInChain(chain, placement)) {
    if (tryAsExpressions(node, out, placement)) return node;
    const lowered =
      chain === node
        ? lowerOptionalChain(chain, out, placement)
        : lowerOptionalChain(chain, out, placement, literal(true), (rest) => unary('delete', rest));
    return placement.expression(lowered, out);
  }
  const operands = operandsOf(node)!;
  if (operands.some((operand) => operand.conditional && placement.hasBody(readSlot(operand)))) {
    return tryAsExpressions(node, out, placement) ? node : viaResultVariable(node, out, placement);
  }
  placeOperands(operands, out, placement);
  return node;
}

/** Hoists a body whose only `return` is its last statement, and returns that statement's expression. */
function hoistBody(node: InlinedBody, out: t.Statement[]): t.Expression {
  const statements = node.body.body;
  inheritComments(statements[0], node);
  const exit = statements.pop() as t.ReturnStatement;
  for (const statement of statements) out.push(statement);
  return inheritComments(exit.argument ?? literal(undefined), exit);
}

/** Appends `let result;` and the statements that assign it to `out`, and returns `result`. */
function viaResultVariable(node: t.Expression, out: t.Statement[], placement: Placement): t.Expression {
  const variable = { ...createTemporary('result', 'let'), isResult: true };
  out.push(declare(variable), ...placement.value(node, { kind: 'assign', variable }));
  return reference(variable);
}

function placeAssignment(node: t.AssignmentExpression, out: t.Statement[], placement: Placement): t.Expression {
  const { operator, right } = node;
  const target = unwrap(node.left);
  if (isPattern(target) && placement.hasBody(target)) {
    if (tryAsExpressions(node, out, placement)) return node;
    const source = save(placement.expression(right, out), out, 'source');
    out.push(...placePattern(undefined, target, source, placement));
    return reference(source);
  }
  const isLogical = ['&&=', '||=', '??='].includes(operator);
  const readsFirst = operator !== '=' && placement.hasBody(right);
  if (readsFirst && isLogical && tryAsExpressions(node, out, placement)) return node;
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
    const later = addOuterEffects(noEffects(), [placement.invalidate(target), right]);
    target.object = reusable(target.object, later, out);
    if (target.computed) target.property = reusable(target.property as t.Expression, later, out);
  }
  const old = asRead(clone(target as t.Expression));
  const plain = operator.slice(0, -1);
  const expanded = isLogical
    ? logical(plain as t.LogicalExpression['operator'], old, assign(target, right))
    : assign(target, binary(plain as t.BinaryExpression['operator'], old, right));
  return placement.expression(Object.assign(expanded, { loc: node.loc }), out);
}
