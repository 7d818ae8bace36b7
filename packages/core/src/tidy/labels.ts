import type * as t from '@babel/types';
import { isPasted, variableOf } from '../ast/annotations';
import { block, labelled, reference } from '../ast/build';
import { replacing } from '../ast/comments';
import { declaredBy, isJump, isLexicalDeclaration, isLoop, isUsing } from '../ast/nodes';
import { alwaysJumps, hasLooseJump, isBreakable, someStatement, statementsOf, walkStatements } from '../ast/statements';
import { createTemporary, type Variable } from '../ast/variable';
import { canLeaveBlock } from './fold-statements';
import type { Region } from './region';

const MAX_NESTING = 12;

type LabelledBlock = t.LabeledStatement & { body: t.BlockStatement };

/**
 * A pasted `return` is a `break` out of a labelled block. This replaces it by `else`, a plain `break` or `continue`.
 *
 *     done: { if (a) break done; work(); }    →    if (!a) work();
 */
export function simplifyLabels(region: Region): boolean {
  if (!region.hasLabel) return false;
  const isPastedBlock = (node: t.Statement | undefined): node is LabelledBlock =>
    node?.type === 'LabeledStatement' &&
    isPasted(node) &&
    node.body.type === 'BlockStatement' &&
    !region.sealed.has(node);
  return region.rewriteStatements((node) => {
    if (isPastedBlock(node)) return simplifyLabel(node);
    if (node.type === 'LabeledStatement' && isPasted(node)) return withoutLabel(node);
    const last = isLoop(node) ? statementsOf(node.body).at(-1) : undefined;
    return isPastedBlock(last) ? continueInstead(node as t.Loop, last) : undefined;
  });
}

function isBreak(node: t.Statement, label: Variable): node is t.BreakStatement {
  return node.type === 'BreakStatement' && !!node.label && variableOf(node.label) === label;
}

function breaks(list: t.Statement[], label: Variable): boolean {
  return someStatement(list, (node) => isBreak(node, label));
}

function simplifyLabel(node: LabelledBlock): t.Statement[] | undefined {
  const label = variableOf(node.label)!;
  const body = (node.body.body = dropBreaksInTail(node.body.body, label));
  const first = body.findIndex((each) => breaks([each], label));
  if (first < 0) return replacing(node, [block(body)]);
  const before = body.slice(0, first);
  if (first > 0 && before.every(canLeaveBlock) && canNest(body.slice(first)))
    return replacing(node, [...before, labelled(label, body.slice(first))]);
  return body.length === 1 && isLoop(body[0]) ? [{ ...node, body: body[0] }] : undefined;
}

/** `done: for (…) { break done; }` → `for (…) { break; }` */
function withoutLabel(node: t.LabeledStatement): t.Statement[] | undefined {
  const label = variableOf(node.label)!;
  node.body = isBreak(node.body, label) ? block([]) : dropBreaksInLast(node.body, label);
  const isUsed = someStatement(
    [node.body],
    (inner) => isJump(inner) && 'label' in inner && !!inner.label && variableOf(inner.label) === label,
  );
  return isUsed ? undefined : replacing(node, [node.body]);
}

/** Removes the needless breaks from a list that comes last in the labelled block. */
function dropBreaksInTail(list: t.Statement[], label: Variable): t.Statement[] {
  const exits = list.flatMap((node, index) => (breaks([node], label) ? index : []));
  // Each exit nests what follows it one level deeper.
  for (const index of exits.length > MAX_NESTING ? exits.slice(-1) : exits) {
    const [node, rest] = [list[index], list.slice(index + 1)];
    if (rest.length > 0 && !(canNest(rest) && moveIntoBranch(node, rest, label))) continue;
    return isBreak(node, label) ? list.slice(0, index) : [...list.slice(0, index), dropBreaksInLast(node, label)];
  }
  return list;
}

/** Whether statements can move into a block of their own without hiding a declaration from earlier code. */
function canNest(list: t.Statement[]): boolean {
  return list.every(
    (node) =>
      !isLexicalDeclaration(node) || declaredBy(node).every(({ captured, readEarly }) => !captured && !readEarly),
  );
}

/** `if (a) break done; rest();` → `if (a) break done; else rest();`, or into a new `default` of a `switch`. */
function moveIntoBranch(node: t.Statement, rest: t.Statement[], label: Variable): boolean {
  if (node.type === 'SwitchStatement') {
    const lacksDefault = node.cases.every(({ test }) => test) && alwaysJumps(node.cases.at(-1)!.consequent);
    if (!lacksDefault || hasLooseJump([...node.cases.flatMap(({ consequent }) => consequent), ...rest])) return false;
    node.cases.push({ type: 'SwitchCase', test: null, consequent: [block(rest)] });
    return true;
  }
  if (node.type !== 'IfStatement') return isBreak(node, label) && rest.every((each) => isBreak(each, label));
  const join = (branch: t.Statement | null | undefined): t.Statement => {
    const own = statementsOf(branch);
    return block([...(own.every((each) => canLeaveBlock(each) && !isUsing(each)) ? own : [branch!]), ...rest]);
  };
  if (alwaysJumps([node.consequent])) node.alternate = join(node.alternate);
  else if (node.alternate && alwaysJumps([node.alternate])) node.consequent = join(node.consequent);
  else return false;
  return true;
}

/** Removes the needless breaks from a statement that comes last in the labelled block. */
function dropBreaksInLast(node: t.Statement, label: Variable): t.Statement {
  const shorten = (body: t.Statement): t.Statement => {
    if (body.type === 'BlockStatement') return Object.assign(body, { body: dropBreaksInTail(body.body, label) });
    return isBreak(body, label) ? block([]) : dropBreaksInLast(body, label);
  };
  if (isBreakable(node)) {
    walkStatements([node], (inner, enclosing) => {
      if (isBreak(inner, label) && enclosing.findLast(isBreakable) === node) inner.label = null;
    });
  } else if (node.type === 'IfStatement') {
    node.consequent = shorten(node.consequent);
    node.alternate &&= shorten(node.alternate);
  } else if (node.type === 'TryStatement') {
    // The finalizer is left alone: a `break` there cancels a throw, so it is needed.
    shorten(node.block);
    if (node.handler) shorten(node.handler.body);
  } else if (node.type === 'LabeledStatement') node.body = shorten(node.body);
  else if (node.type === 'BlockStatement') shorten(node);
  return node;
}

/** `for (…) { done: { … break done; … } }` → `for (…) { … continue; … }` */
function continueInstead(loop: t.Loop, last: LabelledBlock): t.Statement[] {
  const label = variableOf(last.label)!;
  let loopLabel: Variable | undefined;
  walkStatements(last.body.body, (node, enclosing) => {
    if (!isBreak(node, label)) return;
    const target = enclosing.some(isLoop) ? reference((loopLabel ??= createTemporary('next', 'label'))) : null;
    Object.assign(node, { type: 'ContinueStatement', label: target });
  });
  loop.body = block([...statementsOf(loop.body).slice(0, -1), ...replacing(last, [block(last.body.body)])]);
  return [loopLabel ? { ...labelled(loopLabel, []), body: loop } : loop];
}
