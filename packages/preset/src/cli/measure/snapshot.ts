// Finds which files a build writes, by looking at the working folder before and after.
import { lstatSync, readdirSync, type Dirent } from 'node:fs';
import path from 'node:path';

/** Packages, history and the caches of build tools. */
const NEVER_OUTPUT =
  /(^|[\\/])(node_modules|\.git|\.hg|\.cache|\.turbo|\.parcel-cache|\.nx|\.(next|yarn|angular)[\\/]cache)$/;

export interface FileState {
  /** Changes whenever the file is written. */
  stamp: string;
  bytes: number;
  isExecutable: boolean;
}

/** By path from the working folder. */
export type Snapshot = Map<string, FileState>;

export function takeSnapshot(folder = '.', snapshot: Snapshot = new Map()): Snapshot {
  for (const entry of entriesOf(folder)) {
    const file = path.join(folder, entry.name);
    if (NEVER_OUTPUT.test(file)) continue;
    if (entry.isDirectory()) takeSnapshot(file, snapshot);
    const state = entry.isFile() || entry.isSymbolicLink() ? stateOf(file) : undefined;
    if (state) snapshot.set(file, state);
  }
  return snapshot;
}

export function stateOf(file: string): FileState | undefined {
  const stats = lstatSync(file, { bigint: true, throwIfNoEntry: false });
  return (
    stats && {
      stamp: [stats.ino, stats.size, stats.mtimeNs, stats.ctimeNs].join(),
      bytes: Number(stats.size),
      isExecutable: stats.isFile() && (stats.mode & 0o111n) !== 0n,
    }
  );
}

/** The files that were written, made or deleted in between. */
export function touchedBetween(before: Snapshot, after: Snapshot): Set<string> {
  const files = [...before.keys(), ...after.keys()];
  return new Set(files.filter((file) => before.get(file)?.stamp !== after.get(file)?.stamp));
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    // A build cannot write to a folder that is gone or closed to us.
    return [];
  }
}
