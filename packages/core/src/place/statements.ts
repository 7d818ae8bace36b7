import type * as t from '@babel/types';
import { acceptsWrites } from '../analyse/effects';
import { Flag, hasFlag, variableOf } from '../ast/annotations';
import { binary, bind, block, conditional, declarator, literal, reference, statement } from '../ast/build';
import { withoutComments } from '../ast/comments';
import { declaredBy, isInlinedBody, isLoop, isPattern, plainAssignment, unwrap } from '../ast/nodes';
import { createTemporary } from '../ast/variable';
import { mapChildren } from '../ast/walk';
import { closedBlock, placeLoop } from './loops';
import { save } from './operands';
import { placePattern } from './patterns';
import type { Placement } from './placement';
import { tryAsExpressions } from './sequence';
import { placeBranch } from './values';

/** The statements that replace `node`, with the inlined bodies hoisted out of its own expressions. */
export function placeStatement(node: t.Statement, placement: Placement, mayReturn: boolean): t.Statement[] {
  const out: t.Statement[] = [];
  if (isLoop(node)) return placeLoop(node, placement);
  switch (node.type) {
    case 'ExpressionStatement':
      return placeExpressionStatement(node, placement);
    case 'VariableDeclaration':
      return placeDeclaration(node, placement);
    case 'IfStatement':
      return placement.hasBody(node.test)
        ? placeBranch(node.test, closedBlock(node.consequent), closedBlock(node.alternate), placement)
        : [node];
    case 'SwitchStatement':
      return placeSwitch(node, placement);
    case 'TryStatement':
      if (node.handler && placement.hasBody(node.handler.param)) moveParameterIntoBody(node.handler, placement);
      return [node];
    case 'ExportNamedDeclaration':
      return placeExport(node, placement);
    case 'ReturnStatement':
      if (mayReturn && placement.hasBody(node.argument)) return placement.value(node.argument!, { kind: 'return' });
  }
  mapChildren(node, (child, key) => (key === 'body' ? child : placement.expression(child as t.Expression, out)));
  return [...out, node];
}

function placeExpressionStatement(node: t.ExpressionStatement, placement: Placement): t.Statement[] {
  if (!placement.hasBody(node.expression)) return [node];
  const assignment = plainAssignment(node);
  const variable = assignment && variableOf(assignment.left);
  if (
    variable &&
    acceptsWrites(variable) &&
    hasFlag(assignment.left, Flag.Initialised) &&
    !hasFlag(assignment.left, Flag.Dynamic)
  ) {
    return placement.value(assignment.right, { kind: 'assign', variable });
  }
  if (!assignment || !isPattern(assignment.left) || !isInlinedBody(unwrap(assignment.right)))
    return placement.value(node.expression, { kind: 'discard' });
  // In `[a, b] = f()`, save the result in a variable, so that scalar replacement can split a returned literal.
  const out: t.Statement[] = [];
  const source = save(placement.expression(assignment.right, out), out, 'source');
  return [...out, ...placement.statement(statement({ ...assignment, right: reference(source) }))];
}

function placeDeclaration(node: t.VariableDeclaration, placement: Placement): t.Statement[] {
  if (!placement.hasBody(node)) return [node];
  const out: t.Statement[] = [];
  let group: t.VariableDeclaration | undefined;
  for (const each of node.declarations) {
    if (!placement.hasBody(each) && group && out.at(-1) === group && group.declarations[0].id.type === 'Identifier') {
      group.declarations.push(each);
      continue;
    }
    const { id } = each;
    const isUnpacked = isPattern(id) && placement.hasBody(each);
    each.init &&= placement.expression(each.init, out);
    if (isUnpacked) {
      const source = save(each.init!, out, 'source');
      each.init = reference(source);
      if (placement.hasBody(id) && !tryAsExpressions(id, out, placement)) {
        out.push(...placePattern(node.kind, id, source, placement));
        continue;
      }
    }
    group = { ...withoutComments(node), declarations: [placement.invalidate(each)] };
    out.push(group);
  }
  return out;
}

function placeExport(node: t.ExportNamedDeclaration, placement: Placement): t.Statement[] {
  if (node.declaration?.type !== 'VariableDeclaration') return [node];
  return placeDeclaration(node.declaration, placement).map((each) => {
    const isExported = declaredBy(each).some(({ exported }) => exported);
    return isExported ? { ...withoutComments(node), specifiers: [], declaration: each as t.Declaration } : each;
  });
}

/** `switch (a) { case f(): … }` → `switch (a === f() ? 0 : -1) { case 0: … }` */
function placeSwitch(node: t.SwitchStatement, placement: Placement): t.Statement[] {
  const out: t.Statement[] = [];
  node.discriminant = placement.expression(node.discriminant, out);
  if (!node.cases.some(({ test }) => placement.hasBody(test))) return [...out, node];
  const subject = save(node.discriminant, out);
  let choice = literal(-1);
  for (const [index, each] of [...node.cases.entries()].reverse()) {
    if (!each.test) continue;
    choice = conditional(binary('===', reference(subject), each.test), literal(index), choice);
    each.test = literal(index);
  }
  node.discriminant = placement.expression(choice, out);
  return [...out, node];
}

function moveParameterIntoBody(handler: t.CatchClause, placement: Placement): void {
  const error = createTemporary('error');
  const binding = bind('let', handler.param!, reference(error));
  for (const variable of declaredBy(binding)) variable.kind = 'let';
  handler.param = declarator(error).id as t.Identifier;
  handler.body = block([...placement.statement(binding), ...closedBlock(handler.body)]);
}
