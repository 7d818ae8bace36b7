import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import {
  addCounts,
  emptyCounts,
  formatCounts,
  moveCounts,
  parseCounts,
  PROFILE_FILE,
  prune,
} from '@inline/core/profile';
import { EXIT, UsageError } from '../exit';

export interface RecordOptions {
  from: string[];
  out?: string;
}

export function record({ from, out = PROFILE_FILE }: RecordOptions): number {
  const textOf = (name: string): string | undefined => {
    const file = path.resolve(path.dirname(out), name);
    return existsSync(file) ? readFileSync(file, 'utf8') : undefined;
  };
  const sum = emptyCounts();
  for (const file of from) {
    try {
      addCounts(sum, moveCounts(parseCounts(readFileSync(file, 'utf8'), file), textOf));
    } catch (error) {
      throw new UsageError((error as Error).message);
    }
  }
  writeFileSync(out, formatCounts(prune(sum)));
  return EXIT.ok;
}
