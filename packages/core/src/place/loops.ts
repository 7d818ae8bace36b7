import type * as t from '@babel/types';
import { setVariable, variableOf } from '../ast/annotations';
import {
  assign,
  bind,
  block,
  breakFrom,
  declaration,
  declarator,
  declare,
  ifElse,
  labelled,
  literal,
  reference,
  statement,
  unary,
} from '../ast/build';
import { declaredBy, isLexicalDeclaration, isLoop, isTiedToBlock } from '../ast/nodes';
import { someStatement, statementsOf } from '../ast/statements';
import { createTemporary } from '../ast/variable';
import { walk } from '../ast/walk';
import type { Placement } from './placement';
import { keepInPlace } from './sequence';
import { placeBranch } from './values';

/** The statements that leave the loop when its test fails. */
type Exit = (test: t.Expression) => t.Statement[];

/** Makes room in the head of a loop. The loop is the last of the statements, so that its label can follow it. */
export function placeLoop(loop: t.Loop, placement: Placement): t.Statement[] {
  const out: t.Statement[] = [];
  if (loop.type === 'ForInStatement' || loop.type === 'ForOfStatement') {
    loop.right = placement.expression(loop.right, out);
    if (placement.isWaiting(loop.left)) moveTargetIntoBody(loop, placement);
    return [...out, loop];
  }
  if (loop.type === 'ForStatement' && placement.isWaiting(loop.init)) out.push(...placeInit(loop, placement));
  const tryInPlace = (expression: t.Expression): t.Expression => {
    const holder = statement(expression);
    keepInPlace(holder, out, placement);
    return holder.expression;
  };
  if (placement.isWaiting(loop.test)) loop.test = tryInPlace(loop.test!);
  if (loop.type === 'ForStatement' && placement.isWaiting(loop.update)) loop.update = tryInPlace(loop.update!);
  if (!placement.isWaiting(loop.test) && !(loop.type === 'ForStatement' && placement.isWaiting(loop.update)))
    return [...out, loop];
  const label = createTemporary('loop', 'label');
  const exitUnless: Exit = (test) => placeBranch(test, [], [breakFrom(label)], placement);
  const body =
    loop.type === 'DoWhileStatement'
      ? placeTestLast(loop, exitUnless)
      : placeTestFirst(loop, exitUnless, out, placement);
  return [...out, { ...labelled(label, []), body }];
}

/** A body as statements that can share a block with code from the loop's head. */
function openBlock(body: t.Statement): t.Statement[] {
  const list = statementsOf(body);
  const needsBlock = (node: t.Statement): boolean =>
    isTiedToBlock(node) || node.type === 'FunctionDeclaration' || declaredBy(node).some(({ pinned }) => pinned);
  return list.some((node) => isLexicalDeclaration(node) && needsBlock(node)) ? [block(list)] : list;
}

function mayContinue(loop: t.Loop): boolean {
  return someStatement(
    [loop.body],
    (node, enclosing) => node.type === 'ContinueStatement' && (!!node.label || !enclosing.some(isLoop)),
  );
}

/** `while (f()) …` → `while (true) { …f's body…; if (!result) break; … }` */
function placeTestFirst(
  loop: t.WhileStatement | t.ForStatement,
  exitUnless: Exit,
  out: t.Statement[],
  placement: Placement,
): t.Statement {
  const update = loop.type === 'ForStatement' && placement.isWaiting(loop.update) ? loop.update! : undefined;
  const [before, after]: t.Statement[][] = [[], []];
  if (update && loop.type === 'ForStatement') {
    const steps = placement.value(update, { kind: 'discard' });
    loop.update = null;
    // The update runs after `continue` too, and on the next round's copy of each `let`.
    if (mayContinue(loop) || (loop.init && declaredBy(loop.init).some(({ captured }) => captured))) {
      const started = createTemporary('started', 'let');
      out.push(declare(started, literal(false)));
      before.push(ifElse(reference(started), steps), statement(assign(started, literal(true))));
    } else after.push(...steps);
  }
  if (loop.test && (before.length > 0 || placement.isWaiting(loop.test))) {
    before.push(...exitUnless(loop.test));
    loop.test = loop.type === 'WhileStatement' ? literal(true) : null;
  }
  loop.body = block([...before, ...openBlock(loop.body), ...after]);
  return loop;
}

function placeTestLast(loop: t.DoWhileStatement, exitUnless: Exit): t.Statement {
  const exit = exitUnless(loop.test);
  if (!mayContinue(loop))
    return { ...loop, type: 'WhileStatement', test: literal(true), body: block([...openBlock(loop.body), ...exit]) };
  const first = createTemporary('first', 'let');
  const init = declaration('let', [declarator(first, literal(true))]);
  const body = block([ifElse(unary('!', reference(first)), exit), ...openBlock(loop.body)]);
  return { ...loop, type: 'ForStatement', init, test: null, update: assign(first, literal(false)), body };
}

/** `for (let i = f(); …)` → `const i2 = f(); for (let i = i2; …)`. As in the language, the head has variables of its own. */
function placeInit(loop: t.ForStatement, placement: Placement): t.Statement[] {
  const init = loop.init!;
  loop.init = null;
  if (init.type !== 'VariableDeclaration') return placement.value(init, { kind: 'discard' });
  if (init.kind === 'var') return placement.statement(init);
  const outer = new Map(declaredBy(init).map((variable) => [variable, { ...variable, pasted: true }]));
  walk(init, (node) => {
    const copy = outer.get(variableOf(node)!);
    if (copy) setVariable(node, copy);
  });
  loop.init = declaration(
    init.kind,
    [...outer].map(([inner, copy]) => declarator(inner, reference(copy))),
  );
  if (outer.size === 0) loop.init = null;
  return placement.statement(init);
}

/** `for (const { a = f() } of list) …` → `for (const item of list) { const { a = f() } = item; … }` */
function moveTargetIntoBody(loop: t.ForXStatement, placement: Placement): void {
  const { left } = loop;
  const item = createTemporary('item');
  const binding =
    left.type === 'VariableDeclaration'
      ? bind(left.kind, left.declarations[0].id, reference(item))
      : bind(undefined, left, reference(item));
  loop.left = declaration('const', [declarator(item)]);
  loop.body = block([...placement.statement(binding), ...closedBlock(loop.body)]);
}

/** A body as statements whose declarations stay in a scope of their own. */
export function closedBlock(body: t.Statement | null | undefined): t.Statement[] {
  const list = statementsOf(body);
  return list.some(isLexicalDeclaration) ? [block(list)] : list;
}
