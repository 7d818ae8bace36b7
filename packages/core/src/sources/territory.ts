import type { Toolchain } from '../compilers/toolchain';
import type { FileVersion } from './freshness/files';

/** What a specifier means in one file. */
export interface Resolution {
  /** The real path, or undefined for a built-in module and for a specifier that only the host understands. */
  readonly file: string | undefined;
  /** Whether anything may be inlined through it. */
  readonly isSource: boolean;
  /** Another file that a bundler could pick. */
  readonly rival?: string;
  /** The path that a relative specifier names, if nothing is there for any host to load. */
  readonly missing?: string;
  /** A config that could make it mean another file, and that the host does not watch. */
  readonly unwatched?: string;
}

/** Which files may be inlined from, and what imports mean: by the option `sources`, or by a bundler's word. */
export interface Territory {
  resolve(specifier: string, from: string): Resolution;
  versionOf(file: string): FileVersion | undefined;
  /** Whether importing `file` runs `importer`, by way of any of the project's files. It reads them all: ask rarely. */
  leadsTo(file: string, importer: string, followsRequire?: boolean): boolean;
  /** Whether the bundler's config lets it drop the module when none of its exports is used, as `sideEffects` does. */
  mayDropUnused?(file: string): boolean;
  /** An adapter shows only the files that offer something. This has the run start again with all that the file leads to. */
  widen?(): void;
}

/** What an adapter hands to the plugins with each file. A method that cannot answer yet throws a `Pending`. */
export interface Bundler extends Territory {
  /** The same object for as long as all the answers are. */
  readonly epoch: object;
  /** The host only watches the files that stay imported. */
  readonly keepsImports: boolean;
  /** What runs outside Babel. */
  readonly tools: Partial<Toolchain>;
  warn(this: void, message: string): void;
}

/** The key of the `Bundler` in the data of Babel's file. */
export const BUNDLER = 'babel-preset-inline/bundler/1';

/** The engine cannot wait. It is stopped by this, and the adapter starts it again once `pending`, which may be a promise, has settled. */
export interface Pending extends Error {
  pending: unknown;
}

export function isPending(error: unknown): error is Pending {
  return typeof error === 'object' && error !== null && 'pending' in error;
}
