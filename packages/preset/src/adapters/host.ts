import type { Toolchain } from '@inline/core/steps';
import type { Defines } from './edits/defines';
import type { Soon } from './soon';

/** What an adapter knows of its bundler, for one file. */
export interface Host {
  /** The module that an import means: a path, `EXTERNAL` and the specifier, any other id, or undefined for none. */
  resolve(specifier: string, from: string): Soon<string | undefined>;
  /** Differs between two builds of one process that may resolve differently, such as a client's and a server's. */
  environment?: string;
  /** Nothing is inlined across files, since a copy could go stale. */
  staysInFile?: boolean;
  /** Whether a file may be swapped for another at run time. */
  isMocked?(file: string): boolean;
  /** The name of another plugin that changes or supplies the text of a file that `resolve` has answered. It is no source then. */
  editorOf?(file: string): Soon<string | undefined>;
  /** The names that the host replaces after us. */
  defines?: Defines;
  /** Whether the host's config or plugins let it drop a file that `resolve` has answered, if none of its exports is used. */
  mayDropUnused?(file: string): boolean;
  /** The host only watches the files that stay imported. */
  keepsImports?: boolean;
  tools?: Partial<Toolchain>;
}

/** The sources of a file whose compilation has failed. */
export function sourcesOf(error: unknown): string[] {
  return (error as { sources?: string[] }).sources ?? [];
}

export const EXTERNAL = 'external:';

/** What the output for a file rests on, beside its own text. */
export interface Dependencies {
  /** The sources, with the text that was read. */
  files: Map<string, string | undefined>;
  /** The imports that lead to them. */
  imports: { specifier: string; from: string; file: string }[];
}
