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
import { createTemporary, type Variable } from '../ast/variable';
import { walk } from '../ast/walk';
import type { Placement } from './placement';
import { tryAsExpressions } from './sequence';
import { placeBranch } from './values';

/** The statements that leave the loop when its test fails. */
type Exit = (test: t.Expression) => t.Statement[];

/** Places the inlined bodies in the head of a loop. The loop is the last statement, so the caller can label it. */
export function placeLoop(loop: t.Loop, placement: Placement): t.Statement[] {
  const out: t.Statement[] = [];
  if (loop.type === 'ForInStatement' || loop.type === 'ForOfStatement') {
    loop.right = placement.expression(loop.right, out);
    if (placement.hasBody(loop.left)) moveTargetIntoBody(loop, placement);
    return [...out, loop];
  }
  if (loop.type === 'ForStatement' && placement.hasBody(loop.init)) out.push(...placeInit(loop, placement));
  const tryAsExpression = (expression: t.Expression): t.Expression => {
    const holder = statement(expression);
    tryAsExpressions(holder, out, placement);
    return holder.expression;
  };
  if (placement.hasBody(loop.test)) loop.test = tryAsExpression(loop.test!);
  if (loop.type === 'ForStatement' && placement.hasBody(loop.update)) loop.update = tryAsExpression(loop.update!);
  if (!placement.hasBody(loop.test) && !(loop.type === 'ForStatement' && placement.hasBody(loop.update)))
    return [...out, loop];
  const label = createTemporary('loop', 'label');
  const exitUnless: Exit = (test) => placeBranch(test, [], [breakFrom(label)], placement);
  const body =
    loop.type === 'DoWhileStatement'
      ? placeTestLast(loop, exitUnless)
      : placeTestFirst(loop, exitUnless, out, placement);
  return [...out, { ...labelled(label, []), body }];
}

/** Whether a loop's body must keep a block to itself, so that its statements cannot be merged with other code. */
export function needsOwnBlock(body: t.Statement): boolean {
  const isTied = (node: t.Statement): boolean =>
    isTiedToBlock(node) || node.type === 'FunctionDeclaration' || declaredBy(node).some(({ pinned }) => pinned);
  return statementsOf(body).filter(isLexicalDeclaration).some(isTied);
}

/** A loop's body as statements that can stand next to code from the loop's head. */
function openBlock(body: t.Statement): t.Statement[] {
  return needsOwnBlock(body) ? [block(statementsOf(body))] : statementsOf(body);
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
  const update = loop.type === 'ForStatement' && placement.hasBody(loop.update) ? loop.update! : undefined;
  const [before, after]: t.Statement[][] = [[], []];
  if (update && loop.type === 'ForStatement') {
    const steps = placement.value(update, { kind: 'discard' });
    loop.update = null;
    // The update must also run after `continue`, and on the next iteration's copy of each `let`. If either matters,
    // it moves to the start of the next iteration.
    if (mayContinue(loop) || (loop.init && declaredBy(loop.init).some(({ captured }) => captured))) {
      const started = createTemporary('started', 'let');
      out.push(declare(started, literal(false)));
      before.push(ifElse(reference(started), steps), statement(assign(started, literal(true))));
    } else after.push(...steps);
  }
  if (loop.test && (before.length > 0 || placement.hasBody(loop.test))) {
    before.push(...exitUnless(loop.test));
    loop.test = loop.type === 'WhileStatement' ? literal(true) : null;
  }
  loop.body = block([...before, ...openBlock(loop.body), ...after]);
  return loop;
}

/** `do … while (f())` → `while (true) { …; …f's body…; if (!result) break; }` */
function placeTestLast(loop: t.DoWhileStatement, exitUnless: Exit): t.Statement {
  const exit = exitUnless(loop.test);
  if (!mayContinue(loop))
    return { ...loop, type: 'WhileStatement', test: literal(true), body: block([...openBlock(loop.body), ...exit]) };
  const first = createTemporary('first', 'let');
  const init = declaration('let', [declarator(first, literal(true))]);
  const body = block([ifElse(unary('!', reference(first)), exit), ...openBlock(loop.body)]);
  return { ...loop, type: 'ForStatement', init, test: null, update: assign(first, literal(false)), body };
}

/**
 * Hoists a `for` loop's initialiser. As in the spec, its variables are separate from those of the iterations.
 *
 *     for (let i = f(); …)    →    const i2 = f(); for (let i = i2; …)
 */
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
  const item = createTemporary('item');
  const binding = bindLoopTarget(loop, item);
  loop.left = declaration('const', [declarator(item)]);
  loop.body = block([...placement.statement(binding), ...closedBlock(loop.body)]);
}

/** The statement that gives the target of a `for…in` or `for…of` the value of `item`. */
export function bindLoopTarget({ left }: t.ForXStatement, item: Variable): t.Statement {
  return left.type === 'VariableDeclaration'
    ? bind(left.kind, left.declarations[0].id, reference(item))
    : bind(undefined, left, reference(item));
}

/** A body as statements whose declarations stay in a scope of their own. */
export function closedBlock(body: t.Statement | null | undefined): t.Statement[] {
  const list = statementsOf(body);
  return list.some(isLexicalDeclaration) ? [block(list)] : list;
}
