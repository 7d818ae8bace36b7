import type * as t from '@babel/types';
import { isLiteral, isUndefined } from '../analyse/constants';
import { assign, breakFrom, declare, ifElse, labelled, literal, reference, returns, statement } from '../ast/build';
import { clone } from '../ast/clone';
import { replacing } from '../ast/comments';
import { isJump, isLoop } from '../ast/nodes';
import {
  hasLooseJump,
  isBreakable,
  mapLists,
  returnsOnlyAtEnd,
  returnsThroughCleanup,
  someStatement,
  walkStatements,
} from '../ast/statements';
import { createTemporary, type Variable } from '../ast/variable';
import { discard } from '../tidy/discard';
import { truthOf } from '../tidy/logic';
import type { Destination } from './placement';

/** The statements that hand a value to its destination. */
export function emit(value: t.Expression, destination: Destination): t.Statement[] {
  if (destination.kind === 'discard') return discard(value);
  if (destination.kind === 'return') return [returns(isUndefined(value) ? null : value)];
  return [statement(assign(destination.variable, value))];
}

/**
 * Turns a body's returns into what the caller does with the value.
 *
 *     if (a) return b; …    →    done: { if (a) { result = b; break done; } … }
 */
export function deliver(body: t.Statement[], destination: Destination): t.Statement[] {
  if (destination.kind === 'return') return body;
  if (returnsOnlyAtEnd(body))
    return [...body.slice(0, -1), ...replaceReturns(body.slice(-1), (value) => emit(value, destination))];
  const done = createTemporary('done', 'label');
  if (destination.kind === 'assign') keepResultAcrossFinalizers(body, destination.variable);
  const defaultResult =
    destination.kind === 'assign' && destination.variable.isResult ? takeDefaultResult(body) : undefined;
  const statements = replaceReturns(body, (value) => [...emit(value, destination), breakFrom(done)]);
  return [...(defaultResult ? emit(defaultResult, destination) : []), labelled(done, statements)];
}

function hasTry(body: t.Statement[]): boolean {
  return someStatement(body, ({ type }) => type === 'TryStatement');
}

function replaceReturns(body: t.Statement[], replace: (value: t.Expression) => t.Statement[]): t.Statement[] {
  return mapLists(body, (list) =>
    list.flatMap((node) =>
      node.type === 'ReturnStatement' ? replacing(node, replace(node.argument ?? literal(undefined))) : node,
    ),
  );
}

/**
 * Removes a final `return -1` after a loop, and returns the literal. The caller assigns it first, as `result = -1`, so
 * that a plain `break` can leave the loop.
 */
function takeDefaultResult(body: t.Statement[]): t.Expression | undefined {
  const [loop, last] = body.slice(-2);
  if (
    last?.type !== 'ReturnStatement' ||
    !(isLoop(loop) || loop.type === 'LabeledStatement') ||
    (last.argument && !isLiteral(last.argument))
  )
    return undefined;
  if (hasTry(body)) return undefined;
  body.pop();
  return last.argument ?? literal(undefined);
}

/**
 * A `return` in a `finally` can itself be cancelled, and then the earlier return value counts. So the `finally` saves
 * the result, and restores it if it completes normally.
 *
 *     try { return 1; } finally { inner: try { return 2; } finally { break inner; } }    returns 1
 */
function keepResultAcrossFinalizers(body: t.Statement[], result: Variable): void {
  walkStatements(body, (node) => {
    if (node.type !== 'TryStatement' || !node.finalizer) return;
    const statements = node.finalizer.body;
    if (
      !someStatement(
        statements,
        ({ type }, enclosing) => type === 'ReturnStatement' && enclosing.some((each) => each.type === 'TryStatement'),
      )
    )
      return;
    const earlier = createTemporary('earlier');
    const inner = createTemporary('finish', 'label');
    node.finalizer.body = [
      declare(earlier, reference(result)),
      labelled(inner, statements),
      statement(assign(result, reference(earlier))),
    ];
  });
}

/**
 * Turns the returns of a predicate into jumps, so that no boolean is stored.
 *
 *     for (…) if (hit) return true; return false;    →    for (…) if (hit) { consequent; break; }
 */
export function deliverToBranches(
  body: t.Statement[],
  consequent: t.Statement[],
  alternate: t.Statement[],
): t.Statement[] {
  const done = createTemporary('done', 'label');
  const [whenTrue, whenFalse] = [planArm(body, consequent, true), planArm(body, alternate, false)];
  const reach = ({ statements, label, copies }: Arm): t.Statement[] =>
    label ? [breakFrom(label)] : [...(copies ? statements.map(clone) : statements), breakFrom(done)];
  let result = replaceReturns(body, (value) => {
    const truth = truthOf(value);
    if (truth !== undefined) return reach(truth ? whenTrue : whenFalse);
    return [ifElse(value, reach(whenTrue)), ...reach(whenFalse)];
  });
  for (const { statements, label } of [whenTrue, whenFalse]) {
    if (label) result = [labelled(label, result), ...statements, breakFrom(done)];
  }
  return [labelled(done, result)];
}

/** One branch of the caller's `if`. */
interface Arm {
  statements: t.Statement[];
  /** Set when the arm stays after the body, and is reached by a jump. */
  label: Variable | undefined;
  /** Several returns lead to the arm, so each gets a copy. */
  copies: boolean;
}

/** Decides whether an arm moves into the body, in place of the returns that lead to it. */
function planArm(body: t.Statement[], statements: t.Statement[], truth: boolean): Arm {
  let exits = 0;
  let inBreakable = false;
  walkStatements(body, (node, enclosing) => {
    if (node.type !== 'ReturnStatement' || truthOf(node.argument ?? literal(undefined)) === !truth) return;
    exits++;
    inBreakable ||= enclosing.some(isBreakable);
  });
  const [first] = statements;
  const isShort =
    statements.length === 1 && isJump(first) && !('argument' in first && first.argument && !isLiteral(first.argument));
  // An arm that is one jump can replace our `break`, as both close the same iterators, unless a `try` could cancel it.
  const isPlainJump = isShort && first.type !== 'ThrowStatement' && !hasTry(body);
  const moves =
    (isPlainJump || (exits === 1 && !returnsThroughCleanup(body))) && !(inBreakable && hasLooseJump(statements));
  const label = moves || !first ? undefined : createTemporary(truth ? 'matched' : 'failed', 'label');
  return { statements, label, copies: exits > 1 };
}
