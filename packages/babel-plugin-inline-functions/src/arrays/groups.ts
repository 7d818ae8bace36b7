// Loop fusion: decides which steps of a chain share a loop. `xs.map(f).filter(g)` becomes one loop if calling `f` and
// `g` in turns, element by element, cannot change the result.
import type * as t from '@babel/types';
import { conflict, mergeEffects, mustRun, noEffects, typeOf, type Effects } from '@inline/core/analyse';
import { contains, Flag, isLoop, type Variable } from '@inline/core/ast';
import { effectsOfCall, type Callback } from './callbacks';
import type { ObjectList, Step } from './chain';
import { METHODS, type Method } from './methods';
import { givenNumbers, returnsNumber } from './numbers';

/** A step, with its callback and initial value prepared for the loop. */
export interface Link {
  step?: Step;
  method: Method;
  callback: Callback;
  /** The initial value of `reduce` or `reduceRight`. */
  initial?: t.Expression;
}

/** What a loop iterates over: any value, a newly allocated array, the count of `Array.from`, or an object. */
export interface Input {
  kind: 'unknown' | 'allocated' | 'count' | ObjectList;
  isHoley: boolean;
}

/** The steps that share one loop. */
export interface Group {
  links: Link[];
  input: Input;
  /** The effects of the callbacks, and of reading the elements. */
  effects: Effects;
  /** Why it could not be fused with the previous group. */
  notFusedBecause?: string;
  /** It starts with a search whose callback has no effect, and so may as well be called for a hole. */
  mayVisitHoles: boolean;
  /** It ends in a `reduce` that only shares the loop for as long as the elements are numbers. */
  foldsNumbers?: boolean;
}

/** Whether the callback can use its last argument, the array. */
export function usesArrayArgument({ method, callback }: Link): boolean {
  return callback.usedArguments > (method.folds ? 3 : 2);
}

export function unpacksElement({ method, callback }: Link): boolean {
  return callback.fn?.params[method.folds ? 1 : 0]?.type === 'ArrayPattern';
}

/** Splits a chain into loops. `isDeadAfterThrow`: no code can read the variable once the chain has thrown. */
export function groupsOf(
  links: Link[],
  first: Input,
  assumed: number,
  isDeadAfterThrow: (variable: Variable) => boolean,
): Group[] {
  const elementRead: Effects = { ...noEffects(), [assumed & Flag.PlainReads ? 'readsData' : 'opaque']: true };
  const groups: Group[] = [];
  let givesNumbers = false;
  for (const link of links) {
    const group = groups.at(-1);
    const givesPair = (group?.input ?? first).kind === 'entries' && (!group || group.links.every(isFilter));
    const getsNumbers: boolean = givesNumbers && !link.method.visitsHoles && !usesArrayArgument(link);
    const { effects, isNumber } = analyseCall(link, getsNumbers, assumed, givesPair);
    givesNumbers = isFilter(link) ? getsNumbers : link.method === METHODS.get('map') && isNumber;
    if (link.method === METHODS.get('flatMap')) mergeEffects(effects, elementRead);
    const notFusedBecause = group && whyNotFused(group, link, effects, isDeadAfterThrow);
    if (group && (!notFusedBecause || isArithmeticFold(link))) {
      group.links.push(link);
      group.foldsNumbers = !!notFusedBecause;
      mergeEffects(group.effects, effects);
      continue;
    }
    const given: Input = group ? { kind: 'allocated', isHoley: mayGiveHoles(group) } : first;
    // A callback that gets the array may change it in any way.
    const input: Input = usesArrayArgument(link) && link.step ? { kind: 'unknown', isHoley: true } : given;
    const mayVisitHoles = !!link.method.stopsEarly && !mustRun(effects) && !contains(link.callback.fn!, isLoop);
    if (input.kind === 'unknown') mergeEffects(effects, elementRead);
    groups.push({ links: [link], input, notFusedBecause, effects, mayVisitHoles });
  }
  return groups;
}

/** The effects of calling a step's callback, and whether it returns a number. `getsNumbers`: each element is one. */
function analyseCall(
  { method, callback, initial }: Link,
  getsNumbers: boolean,
  assumed: number,
  takesPair: boolean,
): { effects: Effects; isNumber: boolean } {
  const { fn } = callback;
  const areNumbers = [getsNumbers, true];
  if (method.folds) {
    // The accumulator is a number if it starts as one and stays one.
    const startsAsNumber = !!initial && typeOf(initial) === 'number';
    areNumbers.unshift(startsAsNumber && givenNumbers(fn, [true, ...areNumbers], () => returnsNumber(fn)));
  }
  return givenNumbers(fn, areNumbers, () => ({
    effects: effectsOfCall(callback, assumed, takesPair),
    isNumber: returnsNumber(fn),
  }));
}

/** Whether the step is a `reduce` such as `(sum, n) => sum + n`, which does nothing but arithmetic if it gets numbers. */
function isArithmeticFold(link: Link): boolean {
  const { method, callback, initial } = link;
  if (method !== METHODS.get('reduce') || callback.isUnchecked || callback.usedArguments > 2) return false;
  const { effects, isNumber } = analyseCall(link, true, 0, false);
  const isPure = !mustRun(effects) && !effects.reads && !effects.readsShared;
  return isPure && isNumber && !!initial && typeOf(initial) === 'number';
}

function isFilter({ method }: Link): boolean {
  return method === METHODS.get('filter');
}

function mayGiveHoles({ input, links }: Group): boolean {
  return input.isHoley && links.every(({ method }) => method.stage?.keepsLength);
}

function whyNotFused(
  group: Group,
  link: Link,
  effects: Effects,
  isDeadAfterThrow: (variable: Variable) => boolean,
): string | undefined {
  const { method, callback } = link;
  const earlier = group.effects;
  if (!callback.fn || callback.isUnchecked) return 'its callback is not known';
  if (usesArrayArgument(link)) return 'its callback gets the array';
  if (method.isBackwards) return 'it walks backwards';
  if (method.visitsHoles && mayGiveHoles(group)) return 'it visits the holes that `map` leaves';
  if (method.stopsEarly && (earlier.opaque || earlier.throws || earlier.writes))
    return 'it stops early, and the steps before have to see every element';
  const variablesOnly = ({ reads, writes }: Effects): Effects => ({ ...noEffects(), reads, writes });
  // Fusion changes which writes have happened when a callback throws. That only matters if they can still be read.
  const withoutDeadWrites = (each: Effects): Effects =>
    [...(each.writes ?? [])].every(isDeadAfterThrow) ? { ...each, writes: undefined } : each;
  const orderMatters =
    conflict(variablesOnly(earlier), variablesOnly(effects)) ||
    conflict(withoutDeadWrites(earlier), withoutDeadWrites(effects));
  return orderMatters ? 'a call, a write, a getter or a conversion could depend on their order' : undefined;
}
