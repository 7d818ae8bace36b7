// The Array methods that can become loops, and how each differs from the plain loop of core's tables.
import { flatMap, SINKS, STAGES, type Entry, type Sink, type StageEntry } from '@inline/core/loops';

export interface Method {
  /** A stage gives a new array, and a sink ends the chain. */
  stage?: StageEntry;
  sink?: Entry<Sink>;
  /** Like `reduce`: the callback gets an accumulator first, and the second argument is the initial value. */
  folds?: boolean;
  isBackwards?: boolean;
  visitsHoles?: boolean;
  stopsEarly?: boolean;
}

const search = { visitsHoles: true, stopsEarly: true };

export const METHODS = new Map<string | undefined, Method>(
  Object.entries<Method>({
    map: { stage: STAGES.map },
    filter: { stage: STAGES.filter },
    flatMap: { stage: flatMap({ skipsHoles: true }) },
    forEach: { sink: SINKS.forEach },
    reduce: { sink: SINKS.reduce, folds: true },
    reduceRight: { sink: SINKS.reduce, folds: true, isBackwards: true },
    some: { sink: SINKS.some, stopsEarly: true },
    every: { sink: SINKS.every, stopsEarly: true },
    find: { sink: SINKS.find, ...search },
    findIndex: { sink: SINKS.findIndex, ...search },
    findLast: { sink: SINKS.find, ...search, isBackwards: true },
    findLastIndex: { sink: SINKS.findIndex, ...search, isBackwards: true },
  }),
);

/**
 * Whether the loop tests `i <= length - 1` and not `i < Math.trunc(length)`. Both round a length down as the method
 * does, but the first saves Hermes a call.
 */
export function comparesWithLastIndex({ stage, isBackwards }: Method): boolean {
  return !stage && !isBackwards;
}
