import { readFileSync, realpathSync, statSync, type Stats } from 'node:fs';
import path from 'node:path';

/** One version of a file. The same object comes back for as long as the text is the same. */
export interface FileVersion {
  readonly text: string;
}

// Timestamps move in ticks, so a second write within one tick can leave the metadata as it was.
const FINE_TICK_MS = 20;
const COARSE_TICK_MS = 2000;

/** Changes whenever the file or folder does. Within a tick of the last change it is NaN, which equals nothing. */
export function stampOf(file: string): number {
  const stats = statIfPossible(file);
  if (!stats) return 0;
  // Tools can set mtime back, and FAT has no real ctime.
  const { ctimeMs, mtimeMs } = stats;
  return isRecent(ctimeMs) || isRecent(mtimeMs) ? NaN : ctimeMs + mtimeMs;
}

export function statIfPossible(file: string): Stats | undefined {
  try {
    return statSync(file, { throwIfNoEntry: false });
  } catch {
    // ENOTDIR or EACCES: as good as missing.
    return undefined;
  }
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

/** The path as the resolver would give it. Vite's file names can end in a query, and the file need not exist. */
export function realPath(filename: string): string {
  const file = filename.replace(/\?[^/\\]*$/, '');
  try {
    return realpathSync.native(file);
  } catch {
    return file === path.dirname(file) ? file : path.join(realPath(path.dirname(file)), path.basename(file));
  }
}
