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

/** Removes variables that are never read, values that are never used and statements that are never reached. */
export function removeUnused(region: Region): boolean {
  const isUnread = (variable: Variable | undefined): boolean => region.plain(variable)?.reads === 0;
  const isUnused = (variable: Variable | undefined): boolean =>
    isUnread(variable) && region.usage.get(variable!)!.writes === 0;

  /** Removes a dead store: `unread = f();` → `f();`, and `a = a;` → nothing. */
  const withoutDeadWrite = (node: t.Expression): t.Statement[] | undefined => {
    const target =
      node.type === 'UpdateExpression' ? node.argument : node.type === 'AssignmentExpression' ? node.left : undefined;
    const variable = target && variableOf(target);
    const isCopiedOntoItself =
      node.type === 'AssignmentExpression' && node.operator === '=' && variableRead(node.right) === variable;
    if (isCopiedOntoItself && region.plain(variable) && variable!.kind === 'let') return [];
    if (!isUnread(variable) || variable!.kind === 'const' || !isOnlyWritten(variable!)) return undefined;
    if (node.type === 'AssignmentExpression') return node.operator === '=' ? discard(node.right) : undefined;
    return typeOf(target!) === 'number' ? [] : undefined;
  };

  // `total += x` and `use(i++)` count as writes, and read the variable too.
  const plainWrites = countPlainWrites(region);
  const isOnlyWritten = (variable: Variable): boolean =>
    plainWrites.get(variable) === region.usage.get(variable)!.writes;

  const trimLoopHead = (loop: t.ForStatement): boolean => {
    const updates = partsOf(loop.update);
    const liveUpdates = updates.filter((update) => withoutDeadWrite(update)?.length !== 0);
    if (liveUpdates.length < updates.length) loop.update = liveUpdates.length > 0 ? sequence(liveUpdates) : null;
    if (loop.init?.type !== 'VariableDeclaration') return liveUpdates.length < updates.length;
    const { declarations } = loop.init;
    const live = declarations.filter(({ id, init }) => !isUnused(variableOf(id)) || (init && !isDroppable(init)));
    loop.init = live.length > 0 ? Object.assign(loop.init, { declarations: live }) : null;
    return liveUpdates.length < updates.length || live.length < declarations.length;
  };

  const simplify = (node: t.Statement): t.Statement[] | undefined => {
    if (node.type === 'ForStatement') return trimLoopHead(node) ? [node] : undefined;
    if (node.type === 'ExpressionStatement' && isPasted(node)) {
      const rest = withoutDeadWrite(node.expression) ?? discard(node.expression);
      return rest.length === 1 && rest[0].type === 'ExpressionStatement' && rest[0].expression === node.expression
        ? undefined
        : rest;
    }
    const declarator = soleDeclarator(node);
    if (!declarator || !isUnused(variableOf(declarator.id))) return undefined;
    return declarator.init ? discard(declarator.init) : [];
  };

  return region.rewriteLists((list) => {
    const result: t.Statement[] = [];
    let changed = false;
    let jumped = false;
    list.forEach((node, index) => {
      const replacement = jumped ? whatRemainsOf(node) : region.sealed.has(node) ? undefined : simplify(node);
      // The comments of a removed temporary are about the code that follows it.
      const describesNext =
        !jumped &&
        replacement?.length === 0 &&
        index + 1 < list.length &&
        !variableOf(soleDeclarator(node)?.id ?? node)?.removable;
      if (describesNext) inheritComments(list[index + 1], node);
      result.push(...(replacement ? replacing(node, replacement) : [node]));
      changed ||= replacement !== undefined;
      jumped ||= isPasted(node) && !region.sealed.has(node) && alwaysJumps([node]);
    });
    return changed ? result : undefined;
  });
}

function partsOf(node: t.Expression | null | undefined): t.Expression[] {
  if (!node) return [];
  return node.type === 'SequenceExpression' ? node.expressions : [node];
}

/** The writes whose value is unused and that do not read the variable: `a = 1;` and, for a number, `i++;`. */
function countPlainWrites(region: Region): Map<Variable | undefined, number> {
  const counts = new Map<Variable | undefined, number>();
  if (!region.has(({ reads, writes }) => reads === 0 && writes > 0)) return counts;
  region.rewriteStatements((node) => {
    const parts =
      node.type === 'ForStatement'
        ? partsOf(node.update)
        : node.type === 'ExpressionStatement'
          ? [node.expression]
          : [];
    for (const part of parts) {
      const target =
        part.type === 'UpdateExpression' && typeOf(part.argument) === 'number'
          ? part.argument
          : part.type === 'AssignmentExpression' && part.operator === '='
            ? part.left
            : undefined;
      if (target) counts.set(variableOf(target), (counts.get(variableOf(target)) ?? 0) + 1);
    }
    return undefined;
  });
  return counts;
}

/** Unreachable code still declares: a closure made earlier may refer to it. */
function whatRemainsOf(unreachable: t.Statement): t.Statement[] | undefined {
  const isReferredTo = declaredBy(unreachable).some(
    ({ captured, readEarly, pasted }) => captured || readEarly || !pasted,
  );
  if ((isLexicalDeclaration(unreachable) && isReferredTo) || !isRemovable([unreachable]) || !isPasted(unreachable))
    return undefined;
  if (unreachable.type === 'VariableDeclaration' && unreachable.kind === 'var') return undefined;
  return hoistedVars([unreachable]);
}
