import type { Settings } from '../options';

/** What the choice of hot sites goes by. Times are instructions on Hermes V1, and sizes are syntax nodes. */
export const COSTS = {
  call: 130,
  guard: 50,
  /** What a loop saves on each element, against an Array method that calls its callback. */
  callback: 280,
  arrayGuard: 300,
  /** What a loop saves against `Object.entries` and its like, on a small object. */
  objectList: 600,
  /** What a loop saves on each iteration of a generator. */
  resume: 400,
  nodesOfCopy: 4,
  nodesOfGuard: 18,
  nodesOfArgument: 4,
  /** How much more of a loop's body may be repeated than was foreseen, as when a generator takes in the yields of others. */
  unplannedRepeat: 200,
  largestBody: 400,
  /**
   * The most weight for each call, that is 1 plus the iterations, at which a guard pays. A pasted loop shares Hermes's
   * property caches with its host, and soon loses more by that than the call cost.
   */
  longestRun: 4.5,
  /** Hermes inlines a function of up to 50 instructions. */
  inlinedByHermes: 80,
  /** V8 inlines a function of up to 460 bytes of bytecode. */
  inlinedByV8: 250,
};

/** A function with less than this share of all entries and loop iterations is cold. */
export const LEAST_SHARE_OF_WEIGHT = 0.0001;

/** The share of its size by which copies may grow the code. */
const GROWTH = 0.07;
/** Code of any size may take in a few small bodies. */
const LEAST_ALLOWANCE = 300;

/** How many nodes a profile may add to code of `size` nodes. */
export function allowanceFor(size: number, { maxSize }: Settings): number {
  return Math.max(LEAST_ALLOWANCE, size * GROWTH, maxSize ?? 0);
}
