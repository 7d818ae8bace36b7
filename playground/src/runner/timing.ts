// Times the two versions by the method of `babel-inline measure`.
import {
  estimate,
  median,
  roundsWithin,
  timeInTurns,
  type ByVersion,
  type Estimate,
} from '../../../packages/preset/src/cli/measure/statistics';
import type { Programs } from '../compiler/protocol';
import { execute } from './execute';

const BUDGET_MS = 4000;
/** About what it takes to start a worker, which is no part of a run's time but is part of the wait. */
const WORKER_START_MS = 20;
/** Browsers coarsen their clock, to as much as a millisecond. */
const CLOCK_STEP_MS = 1;
const SHORTEST_TO_COMPARE_MS = 5;

export interface Timing extends Estimate {
  rounds: number;
  medians: ByVersion<number>;
}

export type NoTiming = 'same code' | 'too quick' | 'stopped';

class Stopped extends Error {}

/** `first` has the times of the runs that compared the logs. They only plan the rounds. */
export async function time(
  { source, output, isSameCode }: Programs,
  first: ByVersion<number>,
  stop: AbortSignal,
  onProgress: (share: number) => void,
): Promise<Timing | NoTiming> {
  if (isSameCode) return 'same code';
  if (isTooQuick(first)) return 'too quick';
  const rounds = roundsWithin(BUDGET_MS, {
    plain: first.plain + WORKER_START_MS,
    inlined: first.inlined + WORKER_START_MS,
  });
  try {
    const times = await timeInTurns(rounds, async (version, round) => {
      onProgress((round - 1) / rounds);
      const { ending } = await execute(version === 'plain' ? source : output, stop);
      if (!ending) throw new Stopped();
      return Math.max(ending.milliseconds, CLOCK_STEP_MS);
    });
    const medians = { plain: median(times.plain), inlined: median(times.inlined) };
    return isTooQuick(medians) ? 'too quick' : { ...estimate(times), rounds, medians };
  } catch (error) {
    if (error instanceof Stopped) return 'stopped';
    throw error;
  }
}

function isTooQuick({ plain, inlined }: ByVersion<number>): boolean {
  return Math.max(plain, inlined) < SHORTEST_TO_COMPARE_MS;
}
