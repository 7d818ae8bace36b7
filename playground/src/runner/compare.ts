import type { Programs } from '../compiler/protocol';
import { execute, type Outcome } from './execute';

const MAX_ROUNDS = 5;
const TIMING_BUDGET_MS = 1500;

/** Medians, in milliseconds. */
export interface Timings {
  source: number;
  output: number;
  rounds: number;
}

export interface Comparison {
  /** `unsteady`: the source does not even agree with itself. */
  verdict: 'same' | 'different' | 'unsteady' | 'stopped';
  source: Outcome;
  /** Absent if the source was stopped, which leaves nothing to compare with. */
  output?: Outcome;
  timings?: Timings;
}

export async function compare(programs: Programs): Promise<Comparison> {
  const source = await execute(programs.source);
  if (!source.ending) return { verdict: 'stopped', source };
  const output = await execute(programs.output);
  if (!output.ending) return { verdict: 'stopped', source, output };
  const timings = await time(programs, source, output);
  if (agree(source, output)) return { verdict: 'same', source, output, timings };
  return { verdict: agree(source, await execute(programs.source)) ? 'different' : 'unsteady', source, output, timings };
}

function agree({ ending: a }: Outcome, { ending: b }: Outcome): boolean {
  return a?.lineCount === b?.lineCount && a?.digest === b?.digest && a?.thrown?.kind === b?.thrown?.kind;
}

/** The versions take turns, so that whatever else the machine is doing slows both. */
async function time(programs: Programs, source: Outcome, output: Outcome): Promise<Timings> {
  const runs = { source: [source], output: [output] };
  const deadline = performance.now() + TIMING_BUDGET_MS - durationOf(source) - durationOf(output);
  while (runs.source.length < MAX_ROUNDS && performance.now() < deadline) {
    for (const version of ['source', 'output'] as const) runs[version].push(await execute(programs[version]));
  }
  return { source: median(runs.source), output: median(runs.output), rounds: runs.source.length };
}

function durationOf({ ending }: Outcome): number {
  return ending?.milliseconds ?? Infinity;
}

function median(runs: Outcome[]): number {
  return runs.map(durationOf).sort((a, b) => a - b)[(runs.length - 1) >> 1];
}
