// What the engine needs to know about other files. The answers come from the option `sources` or from a bundler.
import type { Toolchain } from '../compilers/toolchain';
import type { Profile } from '../profile/profile';
import type { ReachedModule } from './project/flatten-reach';
import type { FileVersion } from './staleness/files';

/** What a specifier means in one file. */
export interface Resolution {
  /** The real path, or undefined for a built-in module and for a specifier that only the host understands. */
  readonly file: string | undefined;
  /** Whether the file may be inlined from. */
  readonly isSource: boolean;
  /** Another file that a bundler could resolve the specifier to. */
  readonly alternative?: string;
  /** The path that a relative specifier names, if nothing is there for any host to load. */
  readonly missing?: string;
  /** A config that decides what the specifier means, and that the host does not watch. */
  readonly unwatched?: string;
}

/** Resolves imports and reads files. */
export interface ModuleHost {
  resolve(specifier: string, from: string): Resolution;
  versionOf(file: string): FileVersion | undefined;
  /** Whether importing `file` runs `importer`, through any of the project's files. Slow: it may read them all. */
  leadsTo(file: string, importer: string, followsRequire?: boolean): boolean;
  /** Set if a `@flatten` in another file may reach `file`, which then hands over what its importers cannot import. */
  flattenedFrom(file: string): ReachedModule | undefined;
  /** Whether the bundler's config lets it drop the module when none of its exports is used, as `sideEffects` does. */
  mayDropUnused?(file: string): boolean;
  /**
   * An adapter counts as sources only the files that seem to have something to inline. This restarts the compilation
   * with every file that the importer reaches as a source.
   */
  widen?(): void;
}

/** What an adapter hands to the plugins with each file. A method that cannot answer yet throws a `Pending`. */
export interface Bundler extends ModuleHost {
  /** What the adapter goes by. Under Metro, that is all that the plugins see of a profile. */
  profile?: Profile;
  /** A cache key: it is replaced by another object whenever one of the answers changes. */
  readonly epoch: object;
  /** The host only watches the files that stay imported. */
  readonly keepsImports: boolean;
  /** The adapter has the option `sources`, which leaves out the other files. */
  readonly listsSources: boolean;
  /** The tools that run outside Babel. */
  readonly tools: Partial<Toolchain>;
  warn(this: void, message: string): void;
  /** Called just before the engine runs on Babel's file. What it returns is called just after. */
  observe?(file: object): () => void;
}

/** The key of the `Bundler` in the data of Babel's file. */
export const BUNDLER = 'babel-preset-inline/bundler/1';

/** The engine is synchronous. This error stops it, and the adapter restarts it once it has awaited `pending`. */
export interface Pending extends Error {
  pending: unknown;
}

export function isPending(error: unknown): error is Pending {
  return typeof error === 'object' && error !== null && 'pending' in error;
}
