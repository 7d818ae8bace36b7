import type * as t from '@babel/types';
import { isDroppable } from '../analyse/effects';
import { typeOf } from '../analyse/value-types';
import { isPasted, variableOf } from '../ast/annotations';
import { sequence } from '../ast/build';
import { inheritComments, replacing } from '../ast/comments';
import { declaredBy, isLexicalDeclaration, soleDeclarator, variableRead } from '../ast/nodes';
import { alwaysJumps } from '../ast/statements';
import type { Variable } from '../ast/variable';
import { discard } from './discard';
import { hoistedVars, isRemovable } from './fold-statements';
import type { Region } from './region';

type Variables = ReadonlySet<Variable | undefined>;

const NONE: Variables = new Set();

/** Removes variables that are never read, values that are never used and statements that are never reached. */
export function removeUnused(region: Region): boolean {
  const writeOnly = findWriteOnly(region);
  return region.rewriteLists((list) => {
    let result: t.Statement[] | undefined;
    let jumped = false;
    for (let index = 0; index < list.length; index++) {
      const node = list[index];
      const isSealed = region.sealed.has(node);
      const replacement = jumped ? whatRemainsOf(node) : isSealed ? undefined : simplify(node, region, writeOnly);
      // The comments of a removed temporary are about the code that follows it.
      const describesNext =
        !jumped &&
        replacement?.length === 0 &&
        index + 1 < list.length &&
        !variableOf(soleDeclarator(node)?.id ?? node)?.removable;
      if (describesNext) inheritComments(list[index + 1], node);
      if (replacement) (result ??= list.slice(0, index)).push(...replacing(node, replacement));
      else result?.push(node);
      jumped ||= isPasted(node) && !isSealed && alwaysJumps([node]);
    }
    return result;
  });
}

function simplify(node: t.Statement, region: Region, writeOnly: Variables): t.Statement[] | undefined {
  if (node.type === 'ForStatement') return trimLoopHead(node, region, writeOnly) ? [node] : undefined;
  if (node.type === 'ExpressionStatement' && isPasted(node)) {
    const rest = withoutDeadStore(node.expression, region, writeOnly) ?? discard(node.expression);
    const isSame =
      rest.length === 1 && rest[0].type === 'ExpressionStatement' && rest[0].expression === node.expression;
    return isSame ? undefined : rest;
  }
  const declarator = soleDeclarator(node);
  if (!declarator || !isUnused(declarator, region)) return undefined;
  return declarator.init ? discard(declarator.init) : [];
}

function isUnused({ id }: t.VariableDeclarator, region: Region): boolean {
  const usage = region.ownedUsage(variableOf(id));
  return usage?.reads === 0 && usage.writes === 0;
}

/** `unread = f();` → `f();`, and `a = a;` → nothing. */
function withoutDeadStore(node: t.Expression, region: Region, writeOnly: Variables): t.Statement[] | undefined {
  const variable = plainlyWritten(node);
  if (writeOnly.has(variable)) return node.type === 'AssignmentExpression' ? discard(node.right) : [];
  const isSelfCopy = node.type === 'AssignmentExpression' && variableRead(node.right) === variable;
  return isSelfCopy && region.ownedUsage(variable) && variable!.kind === 'let' ? [] : undefined;
}

function trimLoopHead(loop: t.ForStatement, region: Region, writeOnly: Variables): boolean {
  const updates = partsOf(loop.update);
  const liveUpdates = updates.filter((update) => withoutDeadStore(update, region, writeOnly)?.length !== 0);
  if (liveUpdates.length < updates.length) loop.update = liveUpdates.length > 0 ? sequence(liveUpdates) : null;
  if (loop.init?.type !== 'VariableDeclaration') return liveUpdates.length < updates.length;
  const { declarations } = loop.init;
  const live = declarations.filter((each) => !isUnused(each, region) || (each.init && !isDroppable(each.init)));
  loop.init = live.length > 0 ? Object.assign(loop.init, { declarations: live }) : null;
  return liveUpdates.length < updates.length || live.length < declarations.length;
}

function partsOf(node: t.Expression | null | undefined): t.Expression[] {
  if (!node) return [];
  return node.type === 'SequenceExpression' ? node.expressions : [node];
}

/** The target of `a = 1`, or of `i++` for a number. Any other write, such as `a += b`, may run code. */
function plainlyWritten(node: t.Expression): Variable | undefined {
  if (node.type === 'UpdateExpression')
    return typeOf(node.argument) === 'number' ? variableOf(node.argument) : undefined;
  return node.type === 'AssignmentExpression' && node.operator === '=' ? variableOf(node.left) : undefined;
}

/** The variables that are never read, and only written by whole statements. The write in `use(i++)` reads too. */
function findWriteOnly(region: Region): Variables {
  if (!region.has(({ reads, writes }) => reads === 0 && writes > 0)) return NONE;
  const counts = new Map<Variable | undefined, number>();
  region.rewriteStatements((node) => {
    const parts =
      node.type === 'ExpressionStatement'
        ? [node.expression]
        : node.type === 'ForStatement'
          ? partsOf(node.update)
          : [];
    for (const variable of parts.map(plainlyWritten)) counts.set(variable, (counts.get(variable) ?? 0) + 1);
    return undefined;
  });
  const isWriteOnly = (variable: Variable | undefined): boolean => {
    const usage = region.ownedUsage(variable);
    return usage?.reads === 0 && usage.writes === counts.get(variable) && variable!.kind !== 'const';
  };
  return new Set([...counts.keys()].filter(isWriteOnly));
}

/**
 * What replaces an unreachable statement: its hoisted `var`s. Undefined if it must stay, as when an earlier closure
 * refers to what it declares.
 */
function whatRemainsOf(unreachable: t.Statement): t.Statement[] | undefined {
  const isReferredTo = declaredBy(unreachable).some(
    ({ captured, readEarly, pasted }) => captured || readEarly || !pasted,
  );
  if ((isLexicalDeclaration(unreachable) && isReferredTo) || !isRemovable([unreachable]) || !isPasted(unreachable))
    return undefined;
  if (unreachable.type === 'VariableDeclaration' && unreachable.kind === 'var') return undefined;
  return hoistedVars([unreachable]);
}
