import { createHash } from 'node:crypto';
import type { Aliases } from '@inline/core/maps';
import type { Dependencies } from '../host';
import type { Counts } from '../summary/counts';
import type { Target } from './channel';

/** What a compiled module depends on. It is stored in Metro's cache, so its paths are relative to the project. */
export interface Stamp extends Target {
  /** Whether inlining from other files was on. */
  crossesFiles: boolean;
  /** As in `Build`. */
  objects?: string;
  files: [file: string, hash: string][];
  imports: Dependencies['imports'];
}

/** The part of Metro's compiled module that we use. The files of its aliases are relative to its folder. */
export interface Compiled {
  output?: {
    data: {
      functionMap?: object | null;
      inlineAliases?: Aliases;
      inlineStamp?: Stamp;
      inlineCounts?: Counts;
      /** The positions of the `new`s that were replaced. */
      inlineReplaced?: string[];
    };
  }[];
}

export function hashOf(text: string | undefined): string {
  return createHash('sha256')
    .update(text ?? '\0')
    .digest('hex');
}
