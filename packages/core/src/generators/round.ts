// The consumer's loop body, as statements that can stand at a yield.
import type * as t from '@babel/types';
import { Flag, hasFlag, pasted, setVariable, variableOf } from '../ast/annotations';
import {
  assign,
  binary,
  bind,
  breakFrom,
  declare,
  ifElse,
  labelled,
  literal,
  reference,
  returns,
  statement,
} from '../ast/build';
import { duplicate } from '../ast/clone';
import { declaredBy, isLoop, isTiedToBlock } from '../ast/nodes';
import { isBreakable, someStatement, statementsOf, walkStatements } from '../ast/statements';
import { createTemporary, type Variable } from '../ast/variable';
import { contains, walk } from '../ast/walk';
import { deliver } from '../place/deliver';
import { isLabelled, labelOf, pathsTo } from './closing';
import type { Frame } from './frame';

export const THROWN = 1;

export interface Round {
  /** Gives the statements for one yield. The last of `count` gets the original. */
  at(value: Variable): t.Statement;
  before: t.Statement[];
  /** Finishes the way out that the body took, where that had to wait for the generator. */
  after: t.Statement[];
}

/** Each copy of a tagged template has its own strings, and a sloppy block's function is seen outside it. */
export function canBeRepeated({ left, body }: t.ForOfStatement): boolean {
  const isUnique = (node: t.Node): boolean =>
    node.type === 'TaggedTemplateExpression' || (hasFlag(node, Flag.Binding) && variableOf(node)!.irregular);
  return !contains(left, isUnique) && !contains(body, isUnique);
}

/** `isDeferred`: the generator may go on after it is closed, so a jump out of the body is only noted. */
export function roundOf(
  loop: t.ForOfStatement,
  labels: Variable[],
  frame: Frame,
  count: number,
  isDeferred: boolean,
): Round {
  const [next, given] = [createTemporary('next', 'label'), createTemporary('value')];
  const { left, body } = loop;
  const binding =
    left.type === 'VariableDeclaration'
      ? bind(left.kind, left.declarations[0].id, reference(given))
      : bind(undefined, left, reference(given));

  const inner = new Set(pathsTo([body], isLabelled).map((path) => labelOf(path.at(-1)!)));
  const exits: { label: Variable; jump?: t.Statement }[] = [];
  const leave = (jump?: t.Statement): Variable =>
    isDeferred ? exits[exits.push({ label: createTemporary('leave', 'label'), jump }) - 1].label : frame.done;
  walkStatements([body], (node, enclosing) => {
    if (node.type !== 'BreakStatement' && node.type !== 'ContinueStatement') return;
    const [label, isBreak] = [labelOf(node), node.type === 'BreakStatement'];
    if (label ? labels.includes(label) : !enclosing.some(isBreak ? isBreakable : isLoop))
      redirect(node, isBreak ? leave() : next, enclosing);
    else if (isDeferred && label && !inner.has(label)) redirect(node, leave({ ...node }), enclosing);
  });

  // As ours, the loop's variables need no block, and can take the place of the generator's.
  for (const variable of declaredBy(left)) variable.pasted ||= variable.kind !== 'var' && !variable.retained;
  const own = statementsOf(body);
  const isClosed = own.some(
    (node) =>
      isTiedToBlock(node) || declaredBy(node).some(({ pinned }) => pinned) || node.type === 'FunctionDeclaration',
  );
  let list: t.Statement[] = [{ ...binding, loc: left.loc }, ...(isClosed ? [body] : own)];
  const result = createTemporary('result', 'let');
  const leaveWith = (code: number): t.Statement[] => [
    statement(assign(frame.exit, literal(code))),
    breakFrom(frame.done),
  ];
  const after: t.Statement[] = [];
  const note = (jump: t.Statement | undefined, code: number): t.Statement[] => {
    if (jump) after.push(ifElse(binary('===', reference(frame.exit), literal(code)), [jump]));
    return leaveWith(code);
  };
  if (isDeferred) list.push(breakFrom(next));
  if (isDeferred && someStatement([body], ({ type }) => type === 'ReturnStatement'))
    list = [...deliver(list, { kind: 'assign', variable: result }), ...note(returns(reference(result)), THROWN + 1)];
  exits.forEach(({ label, jump }, index) => (list = [labelled(label, list), ...note(jump, THROWN + 2 + index)]));

  const whole = labelled(next, list);
  const shared = count > 1 ? sharedVariables(whole) : [];
  let unused = count;
  return {
    before: [declare(result)],
    after,
    at(value) {
      const copy = --unused === 0 ? whole : duplicate(whole, new Map(shared.map((each) => [each, each])));
      walk(copy, (node) => {
        if (variableOf(node) === given) setVariable(node, value);
        // Left to preset-env, the second `class Row` of a function would be named `_Row`.
        if (copy !== whole && node.type === 'ClassDeclaration' && node.id) variableOf(node.id)!.pasted = true;
      });
      return copy;
    },
  };
}

function redirect(jump: t.Statement, label: Variable, enclosing: readonly t.Statement[]): void {
  Object.assign(jump, breakFrom(label));
  // So that tidying may turn `if (a) break next; b;` round.
  for (const node of enclosing) if (node.type === 'IfStatement' || node.type === 'BlockStatement') pasted(node);
}

/** A `var` belongs to the function, so all copies declare the same one. */
function sharedVariables(root: t.Statement): Variable[] {
  const shared: Variable[] = [];
  walkStatements([root], (node) => {
    const head = node.type === 'ForStatement' ? node.init : 'left' in node ? node.left : node;
    if (head?.type === 'VariableDeclaration' && head.kind === 'var') shared.push(...declaredBy(head));
  });
  for (const variable of shared) Object.assign(variable, { redeclared: true, reassigned: true, blockScoped: false });
  return shared;
}
