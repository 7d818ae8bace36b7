import type { Toolchain } from '@inline/core/steps';
import type { Defines } from './edits/defines';
import type { MaybePromise } from './maybe-promise';

/** The bundler, as seen while one file is compiled. */
export interface Host {
  /** The id of an imported module: a path, `EXTERNAL` plus a name, or a virtual id. Undefined if there is none. */
  resolve(specifier: string, from: string): MaybePromise<string | undefined>;
  /** A name, such as client or server, that tells apart builds of one process that may resolve differently. */
  environment?: string;
  /** Inline only within the file, since the host would not compile it again when a source changes. */
  staysInFile?: boolean;
  /** Whether a test may replace a file with a mock at run time. */
  isMocked?(file: string): boolean;
  /** The name of a plugin that changes or supplies the text of a resolved file. Nothing is inlined from such a file. */
  changedBy?(file: string): MaybePromise<string | undefined>;
  /** The names that the host's `define` replaces after our plugins have run. */
  defines?: Defines;
  /** Whether the host's config or plugins let it drop a resolved file when none of its exports is used. */
  mayDropUnused?(file: string): boolean;
  /** Keep imports that become unused, since the host only watches the files that are imported. */
  keepsImports?: boolean;
  /** The build ends with a summary, so the outcome needs its `counts`. */
  isSummarised?: boolean;
  tools?: Partial<Toolchain>;
}

/** The sources that had been read when compiling a file threw `error`. */
export function sourcesOf(error: unknown): string[] {
  return (error as { sources?: string[] }).sources ?? [];
}

/** The id prefix of a module that is not built from a script on disk: an external, an asset or a shared module. */
export const EXTERNAL = 'external:';

/** What the output for a file depends on, besides its own text. */
export interface Dependencies {
  /** The sources, with the text that was read. */
  files: Map<string, string | undefined>;
  /** The imports that lead to them. */
  imports: { specifier: string; from: string; file: string }[];
}
