// Counts on disk, for a host that keeps nothing of ours with a compiled file: Turbopack, thread-loader and cache-loader.
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { readIfPossible } from '@inline/core/sources';
import { hashOf } from '../metro/stamp';
import type { Counts } from './counts';

/** The file's path is relative to the folder of records. */
type Stored = [file: string, hashOfText: string, counts: Counts];

export function writeRecord(folder: string, file: string, counts: Counts | undefined): void {
  const name = path.relative(folder, file);
  const record = path.join(folder, hashOf(name));
  try {
    if (!counts) return rmSync(record, { force: true });
    mkdirSync(folder, { recursive: true });
    writeFileSync(record, JSON.stringify([name, hashOf(readIfPossible(file)), counts] satisfies Stored));
  } catch {
    // A folder that cannot be written must not fail the build.
  }
}

/** Leaves out a file that was edited or removed after it was last compiled, since that is no longer in the build. */
export function readRecords(folder: string): Map<string, Counts> {
  const records = new Map<string, Counts>();
  for (const record of existsSync(folder) ? readdirSync(folder) : []) {
    const text = readIfPossible(path.join(folder, record));
    // A record is empty while another build is writing it.
    if (!text) continue;
    const [name, hash, counts] = JSON.parse(text) as Stored;
    const file = path.resolve(folder, name);
    if (hashOf(readIfPossible(file)) === hash) records.set(file, counts);
  }
  return records;
}
