import { readFileSync } from 'node:fs';
import path from 'node:path';
import type * as t from '@babel/types';
import { userError } from '../report/message';
import { byCount, listedIn, weigher, type Counts, type FileCounts } from './counts';
import { parseCounts } from './format';
import { moveCounts, SourceLines, type TextOf } from './lines';
import { positionOf, splitTarget } from './position';

export const PROFILE_FILE = 'inline.profile.json';

/** A site with less than this share of all calls is cold. */
export const LEAST_SHARE_OF_CALLS = 0.0003;

export interface CallCount {
  count: number;
  /** The entries and loop iterations of the functions that it reached. */
  weight: number;
  /** The functions that the call reached directly, commonest first. Their counts may add up to less than `count`. */
  targets: { file: string; position: string; count: number }[];
}

/** How a profile in `folder` names `file`. */
export function pathInProfile(folder: string, file: string): string {
  return path.relative(folder, file).split(path.sep).join('/');
}

export function hashOfProfile(text: string): string {
  const { createHash } = require('node:crypto') as typeof import('node:crypto');
  return createHash('sha1').update(text).digest('hex').slice(0, 16);
}

export function readProfile(file: string): Profile {
  let text: string;
  try {
    text = readFileSync(file, 'utf8');
  } catch (error) {
    throw userError(`The profile ${file} cannot be read (${(error as NodeJS.ErrnoException).code}).`);
  }
  return new Profile(path.resolve(file), text);
}

/** The hot calls that go from one file into another. */
export interface Crossing {
  /** With those whose call has no known target. */
  callers: Set<string>;
  /** For each file that is called into: the files that call, and the positions that they reach. */
  callees: Map<string, { callers: Set<string>; positions: Set<string> }>;
}

export class Profile {
  readonly path: string;
  /** Of the content, for cache keys. */
  readonly hash: string;
  /** Absolute paths, as are those that the methods here take and return. */
  readonly files: string[];
  private readonly counts: Counts;
  private readonly names: Map<string, string>;
  private crossing: Crossing | undefined;

  constructor(file: string, text: string) {
    this.path = file;
    this.hash = hashOfProfile(text);
    this.counts = parseCounts(text, file);
    this.names = new Map([...this.counts.files.keys()].map((name) => [this.absolute(name), name]));
    this.files = [...this.names.keys()];
  }

  has(file: string): boolean {
    return this.names.has(file);
  }

  get acrossFiles(): Crossing {
    if (this.crossing) return this.crossing;
    const { callers, callees }: Crossing = { callers: new Set(), callees: new Map() };
    for (const [name, { calls }] of this.counts.files) {
      const from = this.absolute(name);
      for (const { count, targets } of calls.values()) {
        if (count < this.counts.totalCalls * LEAST_SHARE_OF_CALLS) continue;
        const others = [...targets.keys()].map(splitTarget).filter(([home]) => home !== name);
        if (others.length > 0 || targets.size === 0) callers.add(from);
        for (const [home, position] of others) {
          const callee = callees.get(this.absolute(home)) ?? { callers: new Set(), positions: new Set() };
          callees.set(this.absolute(home), callee);
          callee.callers.add(from);
          callee.positions.add(position);
        }
      }
    }
    return (this.crossing = { callers, callees });
  }

  /** Today's positions of the functions that are listed for a file, and of those that hot calls of other files reach. */
  hotFunctionsIn(file: string, text: string | undefined): { functions: string[]; called: string[] } {
    const { lines, functions } = this.counts.files.get(this.names.get(file)!)!;
    const called = [...(this.acrossFiles.callees.get(file)?.positions ?? [])];
    const today = new SourceLines(text);
    const found = today.find(lines);
    const move = (position: string): string[] => [today.move(position, lines, found) ?? []].flat();
    return { functions: [...new Set([...functions.keys(), ...called])].flatMap(move), called: called.flatMap(move) };
  }

  /** Finds the sites in today's text: those of all files, or of `only`. `textOf` is also asked for their targets' files. */
  match(textOf: TextOf, only: string[] = this.files): MatchedProfile {
    const names = [...new Set(only)].flatMap((file) => this.names.get(file) ?? []);
    const moved = moveCounts(this.counts, (name) => textOf(this.absolute(name)), names);
    const listed = ({ files }: Counts): number => {
      const { calls, weight } = listedIn(names.flatMap((name) => files.get(name) ?? []));
      return calls + weight;
    };
    const recorded = listed(this.counts);
    return new MatchedProfile(
      moved,
      recorded > 0 ? listed(moved) / recorded : 1,
      (name) => this.absolute(name),
      textOf,
      (file) => this.match(textOf, [file]),
    );
  }

  private absolute(name: string): string {
    return path.resolve(path.dirname(this.path), name);
  }
}

/** A profile whose positions are those of today's text. */
export class MatchedProfile {
  readonly totalCalls: number;
  readonly totalWeight: number;
  private readonly files: Map<string, FileCounts>;
  private readonly weigh: ReturnType<typeof weigher>;
  private readonly targets = new Set<string>();

  constructor(
    counts: Counts,
    /** From 0 to 1: how much of what the profile lists for the matched files was found. */
    readonly matchedShare: number,
    private readonly absolute: (name: string) => string,
    readonly textOf: TextOf,
    /** Matches another file, for a profile that was matched with only some. */
    readonly matchFile: (file: string) => MatchedProfile,
  ) {
    this.totalCalls = counts.totalCalls;
    this.totalWeight = counts.totalWeight;
    this.files = new Map([...counts.files].map(([name, file]) => [absolute(name), file]));
    this.weigh = weigher(counts);
    const named = [...counts.files.values()].flatMap(({ calls }) =>
      [...calls.values()].flatMap(({ targets }) => [...targets.keys()]),
    );
    for (const [name, position] of [...new Set(named)].map(splitTarget))
      this.targets.add(`${absolute(name)}:${position}`);
  }

  /** Whether the function has a weight, or a call reached it. */
  lists(file: string, fn: t.Node): boolean {
    return this.weightOf(file, fn) > 0 || this.targets.has(`${file}:${positionOf(fn)}`);
  }

  weightOf(file: string, fn: t.Node): number {
    return this.files.get(file)?.functions.get(positionOf(fn) ?? '') ?? 0;
  }

  callAt(file: string, call: t.Node): CallCount | undefined {
    const site = this.files.get(file)?.calls.get(positionOf(call) ?? '');
    if (!site) return undefined;
    const targets = byCount(site.targets).map(([target, count]) => {
      const [name, position] = splitTarget(target);
      return { file: this.absolute(name), position, count };
    });
    return { count: site.count, weight: this.weigh(site.targets), targets };
  }
}
