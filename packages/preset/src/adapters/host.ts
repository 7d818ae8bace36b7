import type { Toolchain } from '@inline/core/steps';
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
