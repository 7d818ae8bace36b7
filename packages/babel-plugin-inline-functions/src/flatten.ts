import type * as t from '@babel/types';
import { flagFunctions, rootOf } from '@inline/core/analyse';
import {
  dropComment,
  Flag,
  hasFlag,
  isCall,
  isMember,
  keyOf,
  nameOf,
  setFlags,
  unwrap,
  variableOf,
  walk,
} from '@inline/core/ast';
import { GENERATES } from '@inline/core/steps';
import { FORCED, isArrayCall, stepAt } from './arrays/chain';
import type { FileContext } from './context';
import { FLATTEN, type Marks } from './marks';
import { PLUGIN } from './options';

const BUILT_IN_METHODS = new Set<string | symbol | undefined>(
  [
    Array,
    String,
    Number,
    Map,
    Set,
    Promise,
    RegExp,
    Date,
    Function,
    Object,
    DataView,
    Object.getPrototypeOf(Int8Array) as Function,
  ].flatMap(({ prototype }) => Reflect.ownKeys(prototype as object)),
);

/** Flags the code under `@flatten`, and each chain of Array methods that has an `@inline`. Returns whether there is any. */
export function flagFlattened(program: t.Program, marks: Marks): boolean {
  let found = marks.flattens;
  if (found) flagFunctions(program, 0, (comment) => (FLATTEN.test(comment) ? Flag.Flatten : 0));
  for (const [call, { mark, comments, chain }] of marks.calls) {
    const steps = chain.filter((each) => (each === call ? isArrayCall(each) : stepAt(each)));
    const callee = isCall(call) && unwrap(call.callee);
    const method = callee && isMember(callee) ? callee : undefined;
    if (mark === 'kept') for (const step of steps) setFlags(step, Flag.Decided);
    if (mark === 'kept' || steps.length === 0 || (method && marks.keys.has(keyOf(method)))) continue;
    found = true;
    // A mark before `load().map(f)` or `space.load().map(f)` is on `load`. `map` is flattened, and may stay without an error.
    const isFunction = !method || keyOf(method) === 'call' || (steps[0] !== call && rootOf(method)?.kind === 'import');
    for (const step of steps) setFlags(step, Flag.Flatten);
    if (isFunction) continue;
    walk(steps.at(-1)!, (node) => void setFlags(node, Flag.Flatten));
    for (const step of steps) FORCED.set(step, true);
    if (steps[0] !== call) marks.calls.delete(call);
    comments.forEach(dropComment);
  }
  return found;
}

/** Lists a call under `@flatten` for which no target was found. */
export function reportLeftover({ engine: { report }, settings }: FileContext, node: t.Node): void {
  // A call without a position is one of our own.
  if (!isCall(node) || !node.loc || !hasFlag(node, Flag.Flatten) || hasFlag(node, Flag.Postponed)) return;
  const callee = unwrap(node.callee);
  const subject = { plugin: PLUGIN, name: nameOf(callee), node };
  if (FORCED.of(node)) report.skipped(subject, { code: 'UNKNOWN_FUNCTION' }, 'error', settings.onSkip);
  else if (!isBuiltIn(callee))
    report.skippedOptional(subject, { code: GENERATES.of(node) ? 'GENERATOR' : 'UNKNOWN_TARGET' });
}

function isBuiltIn(callee: t.Node): boolean {
  const root = isMember(callee) ? unwrap(callee.object) : callee;
  return (
    callee.type === 'Super' ||
    variableOf(root)?.kind === 'global' ||
    (isMember(callee) && BUILT_IN_METHODS.has(keyOf(callee)))
  );
}
