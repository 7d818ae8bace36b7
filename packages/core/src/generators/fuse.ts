import type * as t from '@babel/types';
import { Flag, pasted, setFlags, variableOf } from '../ast/annotations';
import {
  assign,
  binary,
  block,
  breakFrom,
  declarator,
  ifElse,
  labelled,
  literal,
  reference,
  statement,
  unary,
} from '../ast/build';
import { replacing } from '../ast/comments';
import { variableRead } from '../ast/nodes';
import { mapLists } from '../ast/statements';
import type { Surroundings } from '../ast/surroundings';
import { createTemporary, type Variable } from '../ast/variable';
import { sizeOf } from '../ast/walk';
import { outOfHelpersReach } from '../expand/helpers';
import { deliver } from '../place/deliver';
import type { Skip } from '../report/catalogue';
import {
  closesIterator,
  disposes,
  seesErrorAt,
  partOf,
  pathsTo,
  reachedWhileClosing,
  triesThatCancelClosing,
  type Path,
} from './closing';
import { THROWN, type Frame } from './frame';
import { suspendable } from './runtime-helpers';
import { canBeRepeated, prepareLoopBody } from './loop-body';
import { containsYield, isAsyncGenerator, yieldStatement, yieldsAsStatements, type Place } from './yields';

interface Fusion {
  loop: t.ForOfStatement;
  labels: Variable[];
  around: Surroundings;
  frame: Frame;
  place: Place;
  /** Charges the extra copies of the loop's body to the budget, or returns a skip if they do not fit. */
  spend: (repeatedSize: number) => Skip | undefined;
}

const unsupported = (detail: string): Skip => ({ code: 'UNSUPPORTED_BODY', detail });

const throws = (error: Variable): t.Statement => pasted({ type: 'ThrowStatement', argument: reference(error) });

/**
 * Replaces each yield of an inlined generator with the loop's body. After a skip, the loop is unchanged.
 *
 *     for (const n of (yield a, yield b)) use(n);    →    { const n = a; use(n); } { const n = b; use(n); }
 */
export function fuseLoop(generator: t.Statement[], fusion: Fusion): t.Statement[] | Skip {
  const { loop, labels, frame } = fusion;
  const lowered = yieldsAsStatements(generator, frame, fusion.place);
  if (!lowered) return unsupported('a `yield` where no statement can go');
  const body = [block(deliver(lowered, { kind: 'discard' }))];
  const yields = pathsTo(body, (node) => yieldStatement(node, frame));
  const isDeferred = yields.some((path) => triesThatCancelClosing(path).length > 0);
  const reached = reachedWhileClosing(yields);
  const delegations = pathsTo(body, (node) => frame.suspensions.has(node));
  const skip = refusal(fusion, yields.length, isDeferred) ?? suspensionRefusal(fusion, [...reached], delegations);
  if (skip) return skip;

  skipCleanupWhenSuspended([...reached], delegations, frame);
  const loopBody = prepareLoopBody(loop, labels, frame, Math.max(yields.length, 1), isDeferred);
  const replacements = new Map(
    yields.map((path) => {
      const copy = loopBody.at(variableRead(yieldStatement(path.at(-1)!, frame)!.argument!)!);
      const suspend = [statement(assign(frame.field('isSuspended'), literal(true))), breakFrom(frame.done)];
      const stop = reached.has(path) ? [ifElse(binary('!==', reference(frame.exit), literal(0)), suspend)] : [];
      return [path.at(-1)!, [...stop, seesErrorAt(path) || isDeferred ? closingOnThrow(copy, frame) : copy]];
    }),
  );
  let fused = mapLists(body, (list) =>
    list.flatMap((node) => (replacements.has(node) ? replacing(node, replacements.get(node)!) : node)),
  );
  // With no yield the body never runs, but its `var`s must stay declared. Folding the `if (false)` keeps those.
  if (yields.length === 0) fused.push(ifElse(literal(false), [loopBody.at(createTemporary('value'))]));
  if (isDeferred || yields.some(seesErrorAt)) fused = [rethrowing(fused, frame)];
  return [...frame.declarations(), ...loopBody.before, labelled(frame.done, fused), ...loopBody.after];
}

function refusal(
  { loop, around: { activation }, spend }: Fusion,
  count: number,
  isDeferred: boolean,
): Skip | undefined {
  // Two exits from the loop cannot wait until the generator has closed: the consumer being closed at one of its own
  // yields, and the `return` of an async generator, which awaits.
  if (isDeferred && (containsYield(loop.left) || containsYield(loop.body) || isAsyncGenerator(activation)))
    return unsupported('a `try` that lets it go on once it is closed, and is consumed by another generator');
  if (count < 2) return undefined;
  if (!canBeRepeated(loop)) return unsupported("several yields, and the loop's body cannot be repeated");
  return spend(sizeOf(loop.body) * (count - 1));
}

function suspensionRefusal({ around, frame }: Fusion, reached: Path[], delegations: Path[]): Skip | undefined {
  if ([...reached, ...delegations].some((path) => path.some(disposes)))
    return unsupported('a `using` around a place where it may stay suspended');
  if (reached.some((path) => path.some((node) => closesIterator(node) && frame.isDelegation(node.right))))
    return unsupported('a `yield*` that it may reach once it is closed');
  const takesErrorApart = (node: t.Node): boolean =>
    node.type === 'TryStatement' && !!node.handler?.param && node.handler.param.type !== 'Identifier';
  if (delegations.some((path) => path.some(takesErrorApart)))
    return unsupported('a `yield*` in a `try` whose `catch` has a pattern');
  const needsHelper = delegations.length > 0 || reached.some((path) => path.some(closesIterator));
  return needsHelper ? outOfHelpersReach(around) : undefined;
}

/** A generator that stays suspended runs no clean-up. Makes each clean-up around such a place test `isSuspended`. */
function skipCleanupWhenSuspended(reached: Path[], delegations: Path[], frame: Frame): void {
  const [loops, finalizers, handlers] = [
    new Set<t.ForOfStatement>(),
    new Set<t.BlockStatement>(),
    new Set<t.CatchClause>(),
  ];
  for (const path of [...reached, ...delegations]) {
    path.forEach((node, index) => {
      if (closesIterator(node)) loops.add(node);
      if (node.type !== 'TryStatement') return;
      if (node.finalizer && partOf(path, index) !== 'finalizer') finalizers.add(node.finalizer);
      if (node.handler && partOf(path, index) === 'block' && delegations.includes(path)) handlers.add(node.handler);
    });
  }
  for (const loop of loops) loop.right = frame.wrap(suspendable, loop.right);
  for (const finalizer of finalizers) finalizer.body = [ifElse(unary('!', frame.field('isSuspended')), finalizer.body)];
  // An error from reading the inner iterator's result is thrown in the consumer, so the generator must not catch it.
  for (const handler of handlers) {
    handler.param ??= declarator(createTemporary('error')).id as t.Identifier;
    const rethrow = throws(variableOf(handler.param)!);
    handler.body.body = [ifElse(frame.field('isSuspended'), [rethrow]), block(handler.body.body)];
  }
}

/** Makes an error in the loop's body close the generator like a `return`: `finally` runs, and `catch` does not. */
function closingOnThrow(loopBody: t.Statement, { exit, thrown, done }: Frame): t.Statement {
  const error = createTemporary('error');
  const records = [assign(exit, literal(THROWN)), assign(thrown, reference(error))].map(statement);
  const handler: t.CatchClause = {
    type: 'CatchClause',
    param: setFlags(reference(error), Flag.Binding),
    body: block([...records, breakFrom(done)]),
  };
  return pasted({ type: 'TryStatement', block: block([loopBody]), handler, finalizer: null });
}

/** Rethrows the error of the loop's body once the generator has closed. It wins over any error of the closing. */
function rethrowing(statements: t.Statement[], { exit, thrown }: Frame): t.Statement {
  const finalizer = block([ifElse(binary('===', reference(exit), literal(THROWN)), [throws(thrown)])]);
  return pasted({ type: 'TryStatement', block: block(statements), handler: null, finalizer });
}
