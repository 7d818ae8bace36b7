import { readFileSync } from 'node:fs';
import path from 'node:path';
import type * as t from '@babel/types';
import { userError } from '../report/message';
import { byCount, listedIn, type Counts, type FileCounts } from './counts';
import { parseCounts } from './format';
import { moveCounts, type TextOf } from './lines';
import { positionOf, splitTarget } from './position';

export const PROFILE_FILE = 'inline.profile.json';

export interface CallCount {
  count: number;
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

export class Profile {
  readonly path: string;
  /** Of the content, for cache keys. */
  readonly hash: string;
  /** Absolute paths, as are those that the methods here take and return. */
  readonly files: string[];
  private readonly counts: Counts;
  private readonly names: Map<string, string>;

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

  constructor(
    counts: Counts,
    /** From 0 to 1: how much of what the profile lists for the matched files was found. */
    readonly matchedShare: number,
    private readonly absolute: (name: string) => string,
    readonly textOf: TextOf,
  ) {
    this.totalCalls = counts.totalCalls;
    this.totalWeight = counts.totalWeight;
    this.files = new Map([...counts.files].map(([name, file]) => [absolute(name), file]));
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
    return { count: site.count, targets };
  }
}
