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
import { containsOwn, sizeOf } from '../ast/walk';
import type { GrowthLimit } from '../decide/growth';
import { outOfHelpersReach } from '../expand/helpers';
import { deliver } from '../place/deliver';
import type { Skip } from '../report/catalogue';
import {
  closesIterator,
  disposes,
  isWatched,
  partOf,
  pathsTo,
  reachedWhileClosing,
  resumersOf,
  type Path,
} from './closing';
import type { Frame } from './frame';
import { suspendable } from './protocol';
import { canBeRepeated, roundOf, THROWN } from './round';
import { yieldIn, yieldsAsStatements, type Place } from './yields';

export interface Fusion {
  loop: t.ForOfStatement;
  labels: Variable[];
  around: Surroundings;
  frame: Frame;
  place: Place;
  growth: GrowthLimit;
}

const unsupported = (detail: string): Skip => ({ code: 'UNSUPPORTED_BODY', detail });

/**
 * Puts a loop's body at each yield of a pasted generator. The loop is only changed once nothing can go wrong.
 *
 *     for (const n of (yield a, yield b)) use(n);    →    { const n = a; use(n); } { const n = b; use(n); }
 */
export function fuseLoop(generator: t.Statement[], fusion: Fusion): t.Statement[] | Skip {
  const { loop, labels, frame } = fusion;
  const spelledOut = yieldsAsStatements(generator, frame, fusion.place);
  if (!spelledOut) return unsupported('a `yield` where no statement can go');
  const body = [block(deliver(spelledOut, { kind: 'discard' }))];
  const yields = pathsTo(body, (node) => yieldIn(node, frame));
  const isDeferred = yields.some((path) => resumersOf(path).length > 0);
  const reached = reachedWhileClosing(yields);
  const delegations = pathsTo(body, (node) => frame.suspensions.has(node));
  const skip = refusal(fusion, yields.length, isDeferred) ?? suspensionRefusal(fusion, [...reached], delegations);
  if (skip) return skip;

  suspendAt([...reached], delegations, frame);
  const round = roundOf(loop, labels, frame, Math.max(yields.length, 1), isDeferred);
  const replacements = new Map(
    yields.map((path) => {
      const own = round.at(variableRead(yieldIn(path.at(-1)!, frame)!.argument!)!);
      const suspend = [statement(assign(frame.field('isSuspended'), literal(true))), breakFrom(frame.done)];
      const stop = reached.has(path) ? [ifElse(binary('!==', reference(frame.exit), literal(0)), suspend)] : [];
      return [path.at(-1)!, [...stop, isWatched(path) || isDeferred ? closingOnThrow(own, frame) : own]];
    }),
  );
  let fused = mapLists(body, (list) =>
    list.flatMap((node) => (replacements.has(node) ? replacing(node, replacements.get(node)!) : node)),
  );
  // Folding keeps what dead code declares.
  if (yields.length === 0) fused.push(ifElse(literal(false), [round.at(createTemporary('value'))]));
  if (isDeferred || yields.some(isWatched)) fused = [rethrowing(fused, frame)];
  return [...frame.declarations(), ...round.before, labelled(frame.done, fused), ...round.after];
}

function refusal(
  { loop, around: { activation }, growth }: Fusion,
  count: number,
  isDeferred: boolean,
): Skip | undefined {
  // The consumer can be closed in turn, or awaits what it returns, and neither can be put off.
  const isAsyncGenerator = 'generator' in activation && activation.generator && activation.async;
  const pauses = [loop.left, loop.body].some((part) => containsOwn(part, ({ type }) => type === 'YieldExpression'));
  if (isDeferred && (pauses || isAsyncGenerator))
    return unsupported('a `try` that lets it go on once it is closed, and is consumed by another generator');
  if (count < 2) return undefined;
  if (!canBeRepeated(loop)) return unsupported("several yields, and the loop's body cannot be repeated");
  return growth.spend(sizeOf(loop.body) * (count - 1), false);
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

/** Turns off the clean-up around the places where the generator may stay suspended. */
function suspendAt(reached: Path[], delegations: Path[], frame: Frame): void {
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
  for (const loop of loops) loop.right = frame.through(suspendable, loop.right);
  for (const finalizer of finalizers) finalizer.body = [ifElse(unary('!', frame.field('isSuspended')), finalizer.body)];
  // An error in reading the inner iterator's result is the consumer's.
  for (const handler of handlers) {
    handler.param ??= declarator(createTemporary('error')).id as t.Identifier;
    const rethrow = pasted<t.Statement>({ type: 'ThrowStatement', argument: reference(variableOf(handler.param)!) });
    handler.body.body = [ifElse(frame.field('isSuspended'), [rethrow]), block(handler.body.body)];
  }
}

/** The consumer's error closes the generator as a `return` would: its `finally` runs, and its `catch` does not. */
function closingOnThrow(round: t.Statement, { exit, thrown, done }: Frame): t.Statement {
  const error = createTemporary('error');
  const notes = [assign(exit, literal(THROWN)), assign(thrown, reference(error))].map(statement);
  const handler: t.CatchClause = {
    type: 'CatchClause',
    param: setFlags(reference(error), Flag.Binding),
    body: block([...notes, breakFrom(done)]),
  };
  return pasted({ type: 'TryStatement', block: block([round]), handler, finalizer: null });
}

/** That error also wins over any that the closing throws. */
function rethrowing(statements: t.Statement[], { exit, thrown }: Frame): t.Statement {
  const rethrow = pasted<t.Statement>({ type: 'ThrowStatement', argument: reference(thrown) });
  const finalizer = block([ifElse(binary('===', reference(exit), literal(THROWN)), [rethrow])]);
  return pasted({ type: 'TryStatement', block: block(statements), handler: null, finalizer });
}
