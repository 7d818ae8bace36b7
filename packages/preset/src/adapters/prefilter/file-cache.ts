import { existsSync, realpathSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import {
  cached,
  currentVersion,
  isCode,
  isInNodeModules,
  isRelative,
  namesIn,
  packageFileOf,
  readIfPossible,
  stampOf,
} from '@inline/core/sources';

/** The names in each folder, grouped by their stem: `k.js` and `k.ios.js` under `k`. */
const folders = new Map<string, { stamp: number; stems: Map<string, string[]> }>();

/** The file system as one build sees it: each text and each folder is read once. */
export class FileCache {
  private readonly texts = new Map<string, string | undefined>();
  private readonly stems = new Map<string, Map<string, string[]>>();
  private readonly packages = new Map<string, string | undefined>();
  private readonly installed = new Map<string, boolean>();

  /** `isShortLived`: the cache serves one file, so it reads texts from the process-wide cache, at one `stat` each. */
  constructor(private readonly isShortLived: boolean) {}

  textOf(file: string): string | undefined {
    return cached(this.texts, file, () => (this.isShortLived ? currentVersion(file)?.text : readIfPossible(file)));
  }

  /**
   * The project's scripts that a specifier may resolve to on any platform, or undefined if only the bundler can tell.
   * This only saves asking the bundler about most imports. Nothing is inlined from a guess.
   */
  guess(specifier: string, from: string): string[] | undefined {
    if (/[?\0]/.test(specifier)) return [];
    const folder = path.dirname(from);
    if (!isRelative(specifier)) return isBuiltin(specifier) || this.isInstalled(specifier, folder) ? [] : undefined;
    const wanted = path.join(folder, specifier);
    if (isCode(wanted) && this.textOf(wanted) !== undefined) return [wanted];
    const beside = this.withSameStem(wanted);
    const isFolder = beside.includes(wanted.replace(/[\\/]$/, ''));
    if (isFolder && existsSync(path.join(wanted, 'package.json'))) return undefined;
    const files = [...beside, ...(isFolder ? this.withSameStem(path.join(wanted, 'index')) : [])];
    return files.length > 0 ? files.filter(isCode) : undefined;
  }

  packageOf(file: string): string | undefined {
    const folder = path.dirname(file);
    return cached(this.packages, folder, () => packageFileOf(folder));
  }

  private withSameStem(file: string): string[] {
    const [dir, base] = [path.dirname(file), path.basename(file)];
    const stems = cached(this.stems, dir, () => stemsIn(dir));
    return (stems.get(base.split('.')[0]) ?? []).map((name) => (dir.endsWith(path.sep) ? dir : dir + path.sep) + name);
  }

  /** Whether a package is installed from a registry, and not linked from a workspace. */
  private isInstalled(specifier: string, folder: string): boolean {
    const place = path.join(folder, 'node_modules', /^(@[^/]*\/)?[^/]*/.exec(specifier)![0]);
    return cached(this.installed, place, () => {
      const parent = path.dirname(folder);
      return existsSync(place)
        ? isInNodeModules(realpathSync.native(place))
        : parent !== folder && this.isInstalled(specifier, parent);
    });
  }
}

function stemsIn(folder: string): Map<string, string[]> {
  const stamp = stampOf(folder);
  if (folders.get(folder)?.stamp !== stamp) {
    const stems = new Map<string, string[]>();
    for (const name of namesIn(folder)) stems.set(name.split('.')[0], [...(stems.get(name.split('.')[0]) ?? []), name]);
    folders.set(folder, { stamp, stems });
  }
  return folders.get(folder)!.stems;
}
