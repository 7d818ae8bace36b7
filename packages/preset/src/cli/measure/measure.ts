import type { CommandLine } from '../command-line';
import { UsageError } from '../exit';
import type { Progress } from '../progress';
import { buildBoth, type Builds } from './builds';
import { compareOutput } from './compare-output';
import { STREAMS, type Launcher, type Run, type Stream } from './launcher';
import { LABELS, type Failure, type Measurement } from './report';
import { CONFIDENCE, estimate, roundsWithin, timeInTurns, type ByVersion, type Version } from './statistics';
import { assertNothingParked, Swap } from './swap';

const TIMING_BUDGET_MS = 30_000;

const WARNINGS = {
  noBuild: `No build was run, so the two differ only if the command compiles your code as it runs.
If it runs files that were built before, name the build with --build.`,
  noCode: `The build wrote no code below this folder, so both versions may have run the same files.
Run \`measure\` in a folder that holds the build's output, or clean that output first.`,
  sameCode: `Both builds wrote the same code. Either nothing was inlined, which \`babel-inline explain\` shows,
or a task runner replayed its cache, and has to be told that BABEL_INLINE is an input.`,
  varies: (lines: number) =>
    `The output changes from run to run on ${lines === 1 ? 'one line' : `${lines} lines`}. The words that change were not compared.`,
};

export interface Plan {
  command: CommandLine;
  build: string | undefined;
  rounds: number | undefined;
}

export interface Tools {
  launcher: Launcher;
  progress: Progress;
  scratchFolder: string;
}

export class Failed extends Error {
  readonly failure: Failure;

  constructor(step: Failure['step'], version: Version, { status, stdout, stderr }: Run) {
    super(`The ${step} failed.`);
    this.failure = { step, version, status, stdout, stderr };
  }
}

export async function measure(plan: Plan, tools: Tools): Promise<Measurement> {
  assertNothingParked();
  const builds = plan.build === undefined ? undefined : await build(plan.build, tools);
  const swap = new Swap(builds?.differing ?? []);
  try {
    return summarise(await runInTurns(plan, swap, tools), builds);
  } finally {
    tools.progress.clear();
    const parked = swap.restore();
    if (parked)
      console.error(`Files that were changed meanwhile are left as they are. ${parked} has their last build.`);
  }
}

async function build(command: string, { launcher, scratchFolder }: Tools): Promise<Builds> {
  return buildBoth(async (version) => {
    console.error(`Building ${LABELS[version]}: ${command}`);
    try {
      const run = await launcher.run(command, version);
      if (run.status !== 0) throw new Failed('build', version, run);
    } catch (error) {
      console.error('The build did not finish, so its output may be partial or not inlined. Build again before use.');
      throw error;
    }
  }, scratchFolder);
}

interface Runs {
  times: ByVersion<number[]>;
  printed: Record<Stream, ByVersion<Set<string>>>;
}

async function runInTurns(plan: Plan, swap: Swap, { launcher, progress }: Tools): Promise<Runs> {
  const printed: Runs['printed'] = {
    stdout: { plain: new Set(), inlined: new Set() },
    stderr: { plain: new Set(), inlined: new Set() },
  };
  const run = async (version: Version): Promise<Run> => {
    const [changed] = swap.show(version);
    if (changed) throw new UsageError(`${changed} was changed while it was being measured. Is a watcher running?`);
    return launcher.run(plan.command, version);
  };
  const timeOf = (result: Run, version: Version): number => {
    if (result.status !== 0) throw new Failed('run', version, result);
    for (const stream of STREAMS) printed[stream][version].add(result[stream]);
    return result.milliseconds;
  };

  // The first runs fill caches, and are not counted. Inlining is blamed for a failure only if the plain run passes.
  console.error(`Running both in turn: ${[plan.command].flat().join(' ')}`);
  const [inlined, plain] = [await run('inlined'), await run('plain')];
  const first = { plain: timeOf(plain, 'plain'), inlined: timeOf(inlined, 'inlined') };
  const rounds = plan.rounds ?? roundsWithin(TIMING_BUDGET_MS, first);
  const start = performance.now();
  const times = await timeInTurns(rounds, async (version, round) => {
    const roundMs = round > 1 ? (performance.now() - start) / (round - 0.5) : 2 * (first.plain + first.inlined);
    progress.update(
      `Round ${round} of ${rounds}, about ${Math.ceil(((rounds - round + 0.5) * roundMs) / 1000)} s left`,
    );
    return timeOf(await run(version), version);
  });
  return { times, printed };
}

function summarise({ times, printed }: Runs, builds: Builds | undefined): Measurement {
  // A command that compiles as it runs has our own warnings on standard error.
  const streams = builds ? STREAMS : (['stdout'] as const);
  const comparisons = streams.map((stream) => ({ stream, ...compareOutput(printed[stream]) }));
  const [difference] = comparisons.flatMap(({ stream, difference }) => (difference ? { stream, ...difference } : []));
  const varyingLines = comparisons.reduce((sum, { varyingLines }) => sum + varyingLines, 0);
  return {
    status: difference ? 'different' : 'same',
    time: { ...estimate(times), confidence: CONFIDENCE, rounds: times.plain.length / 2, milliseconds: times },
    size: builds?.bytes && { ...builds.bytes, ratio: builds.bytes.inlined / builds.bytes.plain },
    difference,
    warnings: [...warningsAbout(builds), ...(varyingLines > 0 ? [WARNINGS.varies(varyingLines)] : [])],
  };
}

function warningsAbout(builds: Builds | undefined): string[] {
  if (!builds) return [WARNINGS.noBuild];
  if (builds.differing.some(({ isCode }) => isCode)) return [];
  return [builds.bytes ? WARNINGS.sameCode : WARNINGS.noCode];
}
