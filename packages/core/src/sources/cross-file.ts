import type { Imports } from './imports';
import type { Linker } from './paste/linker';

/** What a plugin gets for a file that imports a source, which is a file that may be inlined from. */
export interface CrossFile {
  imports: Imports;
  linker: Linker;
}
