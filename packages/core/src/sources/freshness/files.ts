import { readFileSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';

/** One version of a file. The same object comes back for as long as the text is the same. */
export interface FileVersion {
  readonly text: string;
}

// Timestamps move in ticks, so a second write within one tick can leave the metadata as it was.
const FINE_TICK_MS = 20;
const COARSE_TICK_MS = 2000;

/** Changes whenever the file or folder does. NaN, which equals nothing, while it is too young to tell. */
export function stampOf(file: string): number {
  let stats;
  try {
    stats = statSync(file, { throwIfNoEntry: false });
  } catch {
    // ENOTDIR or EACCES: as good as missing.
  }
  if (!stats) return 0;
  // Tools can set mtime back, and FAT has no real ctime.
  const { ctimeMs, mtimeMs } = stats;
  return isRecent(ctimeMs) || isRecent(mtimeMs) ? NaN : ctimeMs + mtimeMs;
}

function isRecent(time: number): boolean {
  return Math.abs(Date.now() - time) < (time % 1000 === 0 ? COARSE_TICK_MS : FINE_TICK_MS);
}

const versions = new Map<string, { stamp: number; version: FileVersion | undefined }>();

/** The file as it is now, or undefined if it cannot be read. Costs one `stat` when nothing has changed. */
export function currentVersion(file: string): FileVersion | undefined {
  const stamp = stampOf(file);
  const known = versions.get(file);
  if (known?.stamp === stamp) return known.version;

  const text = readIfPossible(file);
  const version = text === undefined ? undefined : text === known?.version?.text ? known.version : { text };
  versions.set(file, { stamp, version });
  return version;
}

export function readIfPossible(file: string): string | undefined {
  try {
    return readFileSync(file, 'utf8');
  } catch {
    return undefined;
  }
}

/** The resolver gives real paths. Vite's file names can end in a query, and a file need not exist. */
export function realPath(filename: string): string {
  const file = filename.replace(/\?[^/\\]*$/, '');
  try {
    return realpathSync.native(file);
  } catch {
    return file === path.dirname(file) ? file : path.join(realPath(path.dirname(file)), path.basename(file));
  }
}
