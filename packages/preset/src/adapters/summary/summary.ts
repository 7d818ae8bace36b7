import { existsSync } from 'node:fs';
import { inlineMode } from '@inline/core';
import type { Profile } from '@inline/core/profile';
import { readIfPossible } from '@inline/core/sources';
import { NO_COUNTS, type Counts } from './counts';

/** The lines that no longer match may well be the hottest. */
const STALE_BELOW = 0.9;

/** Adds up the counts of a build's files, for the line that ends the build. */
export class Summary {
  readonly files = new Map<string, Counts>();

  constructor(private readonly project?: { current: Profile | undefined }) {}

  /** A file that is compiled twice, as for a server and a browser, counts once, in whichever order the two arrive. */
  add(id: string, counts: Counts | null | undefined): void {
    if (!counts) return;
    const file = id.split('?')[0];
    const known = this.files.get(file);
    const difference = known ? FIELDS.map((field) => counts[field] - known[field]).find(Boolean) : 1;
    if (difference && difference > 0) this.files.set(file, counts);
  }

  addAll(files: Iterable<[string, Counts]>): void {
    for (const [file, counts] of files) this.add(file, counts);
  }

  /** For a host whose log says which plugin is speaking. */
  get text(): string {
    const mode = inlineMode();
    if (mode === 'record')
      return 'This build counts calls and inlines nothing, since BABEL_INLINE is record. Do not ship it.';
    if (mode !== 'on') return `Nothing inlined, since BABEL_INLINE is ${mode}.`;
    const { calls, guarded, constants, stayed, bytes } = this.total();
    const parts = [
      `${amount(calls, 'call')} inlined (${guarded} guarded)`,
      amount(constants, 'constant'),
      `${amount(stayed, 'marked call')} stayed`,
      `${bytes < 0 ? '' : '+'}${bytes} bytes`,
    ];
    const share = this.project?.current?.match(readIfPossible).matchedShare;
    const matches =
      share === undefined
        ? ''
        : ` ${Math.floor(share * 100)}% of the profile matches${share < STALE_BELOW ? ', so record it again' : ''}.`;
    return `${parts.join(', ')}.${matches} More: npx babel-inline explain ${existsSync('src') ? 'src' : '.'}`;
  }

  get line(): string {
    return `[inline] ${this.text}`;
  }

  /** For a host without a log. Its standard output may be the bundle. */
  print(): void {
    process.stderr.write(`${this.line}\n`);
  }

  private total(): Counts {
    const total = { ...NO_COUNTS };
    for (const counts of this.files.values()) for (const field of FIELDS) total[field] += counts[field];
    return total;
  }
}

const FIELDS = Object.keys(NO_COUNTS) as (keyof Counts)[];

function amount(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
