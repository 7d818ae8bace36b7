import { createHash } from 'node:crypto';
import type { Dependencies } from '../host';
import type { Target } from './channel';

/** What a compiled module rests on. It goes through Metro's cache with the module, so its paths start from the project. */
export interface Stamp extends Target {
  /** Whether it was compiled with other files at hand. */
  crossesFiles: boolean;
  files: [file: string, hash: string][];
  imports: Dependencies['imports'];
}

/** The little that we need of a compiled module. */
export interface Compiled {
  output?: { data: { inlineStamp?: Stamp } }[];
}

export function hashOf(text: string | undefined): string {
  return createHash('sha256')
    .update(text ?? '\0')
    .digest('hex');
}
