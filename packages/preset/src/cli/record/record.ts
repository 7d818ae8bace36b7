// Turns what was recorded into the profile: moves it onto today's text, sums it, and drops what is cold.
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { profilePath } from '@inline/core';
import {
  addCounts,
  emptyCounts,
  formatCounts,
  listedIn,
  moveCounts,
  parseCounts,
  pathInProfile,
  prune,
  splitTarget,
  type Counts,
} from '@inline/core/profile';
import { currentVersion, realPath } from '@inline/core/sources';
import { loadBabel } from '../../load-babel';
import { UsageError } from '../exit';
import { rootHint } from '../root-hint';
import { countsOfSamples } from './sampled-counts';
import { Locator } from './locator';
import { runRecording } from './run-command';
import { framesIn } from './samples';

export interface RecordOptions {
  from?: string[];
  map?: string[];
  merge?: boolean;
  weight?: number;
  out?: string;
}

const NOTHING_RAN = `No code that was built for recording ran under Node, so the profile is not written.
The command has to build the program as well as run it. Put it in quotes if it has \`&&\`.
The build needs our adapter or preset: see docs/adapters.md. For a browser or a device, see docs/profile.md.`;

/** Returns what to tell the user. */
export async function record(command: string[], options: RecordOptions): Promise<string> {
  const out = profilePath(options.out, '.');
  const folder = path.dirname(out);
  if (!existsSync(folder)) throw new UsageError(`There is no folder ${folder}.`);
  // Read first, so that a damaged profile does not waste a run.
  const sum = options.merge && existsSync(out) ? ontoToday(parseCounts(read(out), out), folder) : emptyCounts();

  const add = async (file: string): Promise<number> => {
    const counts = ontoToday(await readCounts(file, folder, options.map ?? []), folder);
    addCounts(sum, counts, options.weight);
    return counts.files.size;
  };
  for (const file of options.from ?? []) {
    if ((await add(file)) === 0)
      throw new UsageError(
        `Nothing in ${file} matches a source file here. The profile of a bundle needs its \`--map\`.`,
      );
  }
  if (!options.from) {
    const scratch = mkdtempSync(path.join(os.tmpdir(), 'babel-inline-record-'));
    try {
      await runRecording(command, scratch);
      let files = 0;
      for (const name of readdirSync(scratch).sort()) files += await add(path.join(scratch, name));
      if (files === 0) throw new UsageError(NOTHING_RAN + rootHint());
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
  }

  const hot = prune(sum);
  writeFileSync(out, formatCounts(hot));
  const sites = [...hot.files.values()].reduce((count, { calls }) => count + calls.size, 0);
  const plural = (count: number, noun: string): string =>
    `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
  return `Wrote ${path.relative('.', out)}: ${plural(sites, 'hot call')} in ${plural(hot.files.size, 'file')}. Build again to use it.${options.out ? '' : rootHint()}\n`;
}

function read(file: string): string {
  return readFileSync(file, 'utf8');
}

/** With paths that start from `folder`. */
async function readCounts(file: string, folder: string, maps: string[]): Promise<Counts> {
  const text = read(file);
  const frames = framesIn(text, file);
  if (frames) return countsOfSamples(frames, new Locator(frames, maps, folder), folder, await loadBabel(process.cwd()));

  // The paths start from the folder of the profile that the build was given, which `--out` may not be in.
  const counts = parseCounts(text, file, 'Save the whole text that `inlineProfile()` returns again.');
  const found = (base: string): number =>
    [...counts.files.keys()].filter((name) => existsSync(path.join(base, name))).length;
  const bases = [folder, realPath('.'), realPath(path.resolve(path.dirname(file)))];
  const base = bases.reduce((best, each) => (found(each) > found(best) ? each : best));
  return renamed(counts, (name) => pathInProfile(folder, path.join(base, name)));
}

function renamed(counts: Counts, rename: (name: string) => string): Counts {
  for (const { calls } of counts.files.values()) {
    for (const site of calls.values()) {
      const targets = [...site.targets].map(([target, count]) => {
        const [name, position] = splitTarget(target);
        return [`${rename(name)}:${position}`, count] as const;
      });
      site.targets = new Map(targets);
    }
  }
  return { ...counts, files: new Map([...counts.files].map(([name, file]) => [rename(name), file])) };
}

/** The entries whose lines are gone leave the totals too, or each merge would make the rest look colder. */
function ontoToday(counts: Counts, folder: string): Counts {
  const moved = moveCounts(counts, (name) => currentVersion(path.join(folder, name))?.text);
  const [before, after] = [listedIn(counts.files.values()), listedIn(moved.files.values())];
  return {
    files: moved.files,
    totalCalls: Math.max(after.calls, counts.totalCalls - before.calls + after.calls),
    totalWeight: Math.max(after.weight, counts.totalWeight - before.weight + after.weight),
  };
}
