import { Imports } from './imports';
import { Linker } from './paste/linker';

/** What a plugin with `sources` gets for a file that imports one. */
export interface CrossFile {
  imports: Imports;
  linker: Linker;
}
