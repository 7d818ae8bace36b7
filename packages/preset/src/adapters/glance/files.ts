import { existsSync, realpathSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import {
  currentVersion,
  isCode,
  isInNodeModules,
  isRelative,
  namesIn,
  packageFileOf,
  readIfPossible,
  stampOf,
} from '@inline/core/sources';

const folders = new Map<string, { stamp: number; stems: Map<string, string[]> }>();

/** The file system as one build glances at it. It remembers what it has seen. */
export class Files {
  private readonly texts = new Map<string, string | undefined>();
  private readonly stems = new Map<string, Map<string, string[]>>();
  private readonly packages = new Map<string, string | undefined>();
  private readonly installed = new Map<string, boolean>();

  /** One that is made for each file asks the process's cache, which costs a `stat`. One for a whole build just reads. */
  constructor(private readonly isShortLived: boolean) {}

  textOf(file: string): string | undefined {
    if (!this.texts.has(file))
      this.texts.set(file, this.isShortLived ? currentVersion(file)?.text : readIfPossible(file));
    return this.texts.get(file);
  }

  /**
   * The files that a specifier may mean, on any platform, or undefined if only the bundler can tell.
   * It only spares questions: what is inlined always comes from the bundler's answer.
   */
  guess(specifier: string, from: string): string[] | undefined {
    if (/[?\0]/.test(specifier)) return [];
    const folder = path.dirname(from);
    if (!isRelative(specifier)) return isBuiltin(specifier) || this.isInstalled(specifier, folder) ? [] : undefined;
    const wanted = path.join(folder, specifier);
    if (isCode(wanted) && this.textOf(wanted) !== undefined) return [wanted];
    const beside = this.namedLike(wanted);
    const isFolder = beside.includes(wanted.replace(/[\\/]$/, ''));
    if (isFolder && existsSync(path.join(wanted, 'package.json'))) return undefined;
    const files = [...beside, ...(isFolder ? this.namedLike(path.join(wanted, 'index')) : [])];
    return files.length > 0 ? files.filter(isCode) : undefined;
  }

  packageOf(file: string): string | undefined {
    const folder = path.dirname(file);
    if (!this.packages.has(folder)) this.packages.set(folder, packageFileOf(folder));
    return this.packages.get(folder);
  }

  private namedLike(file: string): string[] {
    const [dir, base] = [path.dirname(file), path.basename(file)];
    if (!this.stems.has(dir)) this.stems.set(dir, stemsIn(dir));
    return (this.stems.get(dir)!.get(base.split('.')[0]) ?? []).map(
      (name) => (dir.endsWith(path.sep) ? dir : dir + path.sep) + name,
    );
  }

  /** From a registry, and not linked from a workspace. */
  private isInstalled(specifier: string, folder: string): boolean {
    const place = path.join(folder, 'node_modules', /^(@[^/]*\/)?[^/]*/.exec(specifier)![0]);
    if (!this.installed.has(place)) {
      const parent = path.dirname(folder);
      const found = existsSync(place)
        ? isInNodeModules(realpathSync.native(place))
        : parent !== folder && this.isInstalled(specifier, parent);
      this.installed.set(place, found);
    }
    return this.installed.get(place)!;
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
