// Rewrites the body of a `for…of` so that it can replace a yield. Its `continue` and `break` become labelled breaks.
//
//     for (const n of g()) { if (a) continue; if (b) break; }
//         →    done: { … next: { const n = value; if (a) break next; if (b) break done; } … }
import type * as t from '@babel/types';
import { Flag, GETS_DECLARATIONS, hasFlag, pasted, setVariable, variableOf } from '../ast/annotations';
import {
  assign,
  binary,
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
import { declaredBy, isLoop } from '../ast/nodes';
import { isBreakable, someStatement, statementsOf, varsIn, walkStatements } from '../ast/statements';
import { createTemporary, type Variable } from '../ast/variable';
import { contains, walk } from '../ast/walk';
import { deliver } from '../place/deliver';
import { bindLoopTarget, needsOwnBlock } from '../place/loops';
import { isLabelled, labelOf, pathsTo } from './closing';
import { THROWN, type Frame } from './frame';

export interface LoopBody {
  /** The statement that replaces one `yield value`. The last call returns the original nodes, and the others copies. */
  at(value: Variable): t.Statement;
  before: t.Statement[];
  /** Performs the `return` or the jump that was put off until the generator had closed. */
  after: t.Statement[];
}

/**
 * Whether the loop's body can be copied. A copied tagged template would get a different strings array, and a function
 * in a sloppy block is visible outside it.
 */
export function canBeRepeated({ left, body }: t.ForOfStatement): boolean {
  const isUnique = (node: t.Node): boolean =>
    node.type === 'TaggedTemplateExpression' ||
    !!GETS_DECLARATIONS.of(node) ||
    (hasFlag(node, Flag.Binding) && variableOf(node)!.irregular);
  return !contains(left, isUnique) && !contains(body, isUnique);
}

/**
 * `count` is the number of yields. `isDeferred`: the generator could cancel a jump out of the body, so the jump is
 * recorded in `frame.exit` and performed after the generator's code.
 */
export function prepareLoopBody(
  loop: t.ForOfStatement,
  labels: Variable[],
  frame: Frame,
  count: number,
  isDeferred: boolean,
): LoopBody {
  const [next, given] = [createTemporary('next', 'label'), createTemporary('value')];
  const { left, body } = loop;
  const binding = bindLoopTarget(loop, given);

  const innerLabels = new Set(pathsTo([body], isLabelled).map((path) => labelOf(path.at(-1)!)));
  const exits: { label: Variable; jump?: t.Statement }[] = [];
  const leave = (jump?: t.Statement): Variable =>
    isDeferred ? exits[exits.push({ label: createTemporary('leave', 'label'), jump }) - 1].label : frame.done;
  walkStatements([body], (node, enclosing) => {
    if (node.type !== 'BreakStatement' && node.type !== 'ContinueStatement') return;
    const [label, isBreak] = [labelOf(node), node.type === 'BreakStatement'];
    if (label ? labels.includes(label) : !enclosing.some(isBreak ? isBreakable : isLoop))
      redirect(node, isBreak ? leave() : next, enclosing);
    else if (isDeferred && label && !innerLabels.has(label)) redirect(node, leave({ ...node }), enclosing);
  });

  // Marked as pasted, the loop's variables need no block, and tidying can merge them with the generator's.
  for (const variable of declaredBy(left)) variable.pasted ||= variable.kind !== 'var' && !variable.retained;
  let list = [{ ...binding, loc: left.loc }, ...(needsOwnBlock(body) ? [body] : statementsOf(body))];
  const result = createTemporary('result', 'let');
  const leaveWith = (code: number): t.Statement[] => [
    statement(assign(frame.exit, literal(code))),
    breakFrom(frame.done),
  ];
  const after: t.Statement[] = [];
  const recordJump = (jump: t.Statement | undefined, code: number): t.Statement[] => {
    if (jump) after.push(ifElse(binary('===', reference(frame.exit), literal(code)), [jump]));
    return leaveWith(code);
  };
  if (isDeferred) list.push(breakFrom(next));
  if (isDeferred && someStatement([body], ({ type }) => type === 'ReturnStatement'))
    list = [
      ...deliver(list, { kind: 'assign', variable: result }),
      ...recordJump(returns(reference(result)), THROWN + 1),
    ];
  exits.forEach(({ label, jump }, index) => (list = [labelled(label, list), ...recordJump(jump, THROWN + 2 + index)]));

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
        // Mark a copied class as pasted, so that we rename it and keep `.name`. preset-env would make it `_Row`.
        if (copy !== whole && node.type === 'ClassDeclaration' && node.id) variableOf(node.id)!.pasted = true;
      });
      return copy;
    },
  };
}

function redirect(jump: t.Statement, label: Variable, enclosing: readonly t.Statement[]): void {
  Object.assign(jump, breakFrom(label));
  // Marked as pasted, `if (a) break next; b;` can be tidied to `if (!a) b;`.
  for (const node of enclosing) if (node.type === 'IfStatement' || node.type === 'BlockStatement') pasted(node);
}

/** The `var`s in `root`. They belong to the function, so all copies of the body share them. */
function sharedVariables(root: t.Statement): Variable[] {
  const shared = varsIn([root]);
  for (const variable of shared) Object.assign(variable, { redeclared: true, reassigned: true, blockScoped: false });
  return shared;
}
