// Tells whether one version of a program is faster than another. The playground and the benchmarks use this file too,
// so it imports nothing.

export const VERSIONS = ['plain', 'inlined'] as const;
export type Version = (typeof VERSIONS)[number];
export type ByVersion<Value> = Record<Version, Value>;

export const CONFIDENCE = 0.99;
/** With fewer than 8 rounds, even a version that wins them all may have been lucky. */
export const ROUNDS = { min: 8, usualMax: 30, max: 1000 };

export interface Estimate {
  /** The inlined version's time over the plain one's. */
  ratio: number;
  interval: [low: number, high: number];
  verdict: 'faster' | 'slower' | 'no measurable difference';
}

/** How many rounds fit in the budget, given the time of one run of each version. */
export function roundsWithin(budgetMs: number, { plain, inlined }: ByVersion<number>): number {
  return Math.max(ROUNDS.min, Math.min(ROUNDS.usualMax, Math.floor(budgetMs / (2 * (plain + inlined)))));
}

/**
 * A round is four runs, as A B B A, so that a steady drift or a cost of going first falls on both versions alike.
 * Chance decides which is A. Two equal versions then win a round equally often, whatever else the machine is doing.
 */
export async function timeInTurns(
  rounds: number,
  time: (version: Version, round: number) => Promise<number>,
  random = Math.random,
): Promise<ByVersion<number[]>> {
  const times: ByVersion<number[]> = { plain: [], inlined: [] };
  for (let round = 1; round <= rounds; round++) {
    const [a, b] = random() < 0.5 ? VERSIONS : VERSIONS.toReversed();
    for (const version of [a, b, b, a]) times[version].push(await time(version, round));
  }
  return times;
}

/** The median of the rounds' ratios, with the interval of the sign test, which assumes nothing about the noise. */
export function estimate({ plain, inlined }: ByVersion<number[]>): Estimate {
  const ratios = roundRatios(inlined, plain).sort((a, b) => a - b);
  const trimmed = luckyRounds(ratios.length);
  const [low, high] = trimmed < 0 ? [0, Infinity] : [ratios[trimmed], ratios.at(-1 - trimmed)!];
  const verdict = high < 1 ? 'faster' : low > 1 ? 'slower' : 'no measurable difference';
  return { ratio: median(ratios), interval: [low, high], verdict };
}

/** Each two times in a list make a round: one from going first, and one from going second. */
export function roundRatios(times: number[], baseTimes: number[]): number[] {
  const byTwos = (list: number[]) => list.flatMap((time, run) => (run % 2 === 0 ? time + (list[run + 1] ?? 0) : []));
  const base = byTwos(baseTimes);
  return byTwos(times).map((time, round) => (time === base[round] ? 1 : time / base[round]));
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

/** How many rounds a version may lose and still count as the faster, or -1 if winning them all is not enough. */
function luckyRounds(rounds: number): number {
  let chanceOfExactly = 0.5 ** rounds;
  let chanceOfAtMost = 0;
  for (let lost = 0; ; lost++) {
    chanceOfAtMost += chanceOfExactly;
    if (2 * chanceOfAtMost > 1 - CONFIDENCE) return lost - 1;
    chanceOfExactly *= (rounds - lost) / (lost + 1);
  }
}

/** As `0.81 of the time (99% confidence interval: 0.78 to 0.84)`. */
export function describeRatio({ ratio, interval: [low, high] }: Estimate): string {
  // A bound of 0.998 must not read as 1.00 beside the word "faster".
  const digits = [low, high].some((bound) => bound.toFixed(2) === '1.00') ? 3 : 2;
  const interval = `${CONFIDENCE * 100}% confidence interval: ${low.toFixed(digits)} to ${high.toFixed(digits)}`;
  return `${ratio.toFixed(digits)} ${ratio > 1 ? 'times' : 'of'} the time (${interval})`;
}
