// Finds the modules that a `@flatten` in another file may reach. Only those hand their unmarked methods and private
// variables over to importers. A module cannot see its importers, so this searches the text of the project.
//
// A module that is missed costs only speed: its importers' guards fail, and they make the calls.
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { cached } from '../cached';
import { isCode, isInNodeModules, packageFileOf } from '../modules/configs';
import { bindingsOf, mayBeCalled, WHOLE_MODULE } from '../modules/import-clauses';
import { createResolve } from '../modules/resolve';
import { alternativesIn, basesIn, classesIn, requestsIn, requiresIn, type Request } from '../modules/scan-imports';
import { currentVersion, readIfPossible, realPath, stampOf } from '../staleness/files';
import { projectFilesOf } from './project-files';

export interface ReachedModule {
  /** From the project's root. */
  readonly path: string;
  /** The project's files that loading it may load. Undefined if it may be on an import cycle. */
  readonly loads: readonly string[] | undefined;
  /** Those of its classes that a union of types may name, as in `Circle | Square`. */
  readonly alternatives: readonly string[];
  /** Set if only a profile reaches it: the positions of its hot functions, and of those that other files call. */
  readonly hot?: { functions: readonly string[]; called: readonly string[] };
}

export interface FlattenReach {
  /** The files that contain `@flatten`. */
  readonly flattening: readonly string[];
  readonly modules: ReadonlyMap<string, ReachedModule>;
}

interface Search {
  reach: FlattenReach;
  /** Each folder and script that was searched. */
  stamps: Map<string, number>;
  /** Until this time the stamps are not checked again. */
  trustedUntil: number;
}

const searches = new Map<string, Search>();

/** Up to this many stamps are checked on every call. */
const SMALL_PROJECT = 100;
/** In a larger project, checking takes at most this share of a build's time. */
const MAX_SHARE_OF_TIME = 0.02;
const MAX_TRUSTED_MS = 1000;

/** Gives the same object for as long as the answer is the same. `isNewBuild`: files may just have changed. */
export function flattenReachOf(root: string, isNewBuild = false): FlattenReach {
  const known = searches.get(root);
  const start = performance.now();
  if (known && !isNewBuild && known.stamps.size > SMALL_PROJECT && start < known.trustedUntil) return known.reach;

  const isCurrent = known && [...known.stamps].every(([file, stamp]) => stampOf(file) === stamp);
  const search = isCurrent ? known : searchProject(root, known);
  const end = performance.now();
  search.trustedUntil = end + Math.min(MAX_TRUSTED_MS, (end - start) / MAX_SHARE_OF_TIME);
  searches.set(root, search);
  return search.reach;
}

/** Whether the last search of `root` looked at `file`. */
export function wasSearched(root: string, file: string): boolean {
  return !!searches.get(root)?.stamps.has(file);
}

/** Where to search for the importers of a file that the build's root does not hold: its package, or else `folder`. */
export function projectAround(folder: string): string {
  return path.dirname(packageFileOf(folder) ?? path.join(folder, 'package.json'));
}

function searchProject(root: string, last: Search | undefined): Search {
  const { folders, scripts } = projectFilesOf(realPath(root));
  const stamps = new Map([...folders, ...scripts].map((file) => [file, stampOf(file)]));
  const flattening = scripts.filter((file) =>
    last?.stamps.get(file) === stamps.get(file)
      ? last!.reach.flattening.includes(file)
      : readIfPossible(file)?.includes('@flatten'),
  );
  const reach = { flattening, modules: new ImportWalk().modulesReachedFrom(flattening, realPath(root)) };
  const describe = ({ flattening, modules }: FlattenReach): string => JSON.stringify([flattening, [...modules]]);
  return { reach: last && describe(last.reach) === describe(reach) ? last.reach : reach, stamps, trustedUntil: 0 };
}

export class ImportWalk {
  private readonly resolve = createResolve();
  private readonly outlines = new Map<string, { text: string; requests: Request[] }>();
  private readonly loaded = new Map<string, (string | undefined)[]>();
  private readonly asked = new Set<string>();
  private readonly reached = new Set<string>();

  modulesReachedFrom(flattening: string[], root: string): Map<string, ReachedModule> {
    for (const file of flattening) this.followImports(file);
    // A set's iterator also visits the entries that are added on the way.
    for (const file of this.reached) this.followImports(file);
    const inUnions = this.alternativesIn([...flattening, ...this.reached]);
    return new Map([...this.reached].sort().map((file) => [file, this.describe(file, root, inUnions)]));
  }

  alternativesIn(files: string[]): Set<string> {
    return new Set(files.flatMap((file) => alternativesIn(this.outlineOf(file).text)));
  }

  describe(file: string, root: string, inUnions: Set<string>): ReachedModule {
    return {
      path: path.relative(root, file).replaceAll(path.sep, '/'),
      // A package's own imports are not followed.
      loads: isInNodeModules(file) ? undefined : this.loadedBy(file),
      alternatives: classesIn(this.outlineOf(file).text).filter((name) => inUnions.has(name)),
    };
  }

  private followImports(file: string): void {
    const { text, requests } = this.outlineOf(file);
    for (const request of requests.filter((each) => !each.isExport && mayBeCalled(each, text)))
      for (const [imported] of bindingsOf(request)) this.follow(request, file, imported);
  }

  /** Follows one name through barrels, so that their other modules stay as they are, unless they extend that name. */
  private follow({ specifier }: Request, from: string, name: string): void {
    const { file } = this.resolve(specifier, from);
    if (!isOwnScript(file) || this.asked.size === this.asked.add(`${file}\0${name}`).size) return;
    const { text, requests } = this.outlineOf(file);
    if (name === WHOLE_MODULE || text.includes(name)) this.reached.add(file);
    for (const request of requests.filter(({ isExport }) => isExport)) {
      if (request.clause.trim() === WHOLE_MODULE || this.extends(request, file, name)) this.follow(request, file, name);
      else
        for (const [imported, exported] of bindingsOf(request))
          if (name === WHOLE_MODULE || name === exported) this.follow(request, file, imported);
    }
  }

  private extends({ specifier }: Request, from: string, name: string): boolean {
    const { file } = this.resolve(specifier, from);
    return isOwnScript(file) && basesIn(this.outlineOf(file).text).includes(name);
  }

  private loadedBy(start: string): string[] | undefined {
    const files = new Set(this.directlyLoadedBy(start));
    for (const file of files) {
      if (file === start || file === undefined) return undefined;
      for (const next of this.directlyLoadedBy(file)) files.add(next);
    }
    return [...files] as string[];
  }

  /** Undefined stands for a specifier that only the bundler can resolve. */
  private directlyLoadedBy(file: string): (string | undefined)[] {
    return cached(this.loaded, file, () => {
      const { text, requests } = this.outlineOf(file);
      return [...requests.flatMap(({ isType, specifier }) => (isType ? [] : specifier)), ...requiresIn(text)]
        .filter((specifier) => !isBuiltin(specifier))
        .map((specifier) => this.resolve(specifier, file).file)
        .filter((found) => found === undefined || isOwnScript(found));
    });
  }

  private outlineOf(file: string): { text: string; requests: Request[] } {
    return cached(this.outlines, file, () => {
      const text = currentVersion(file)?.text ?? '';
      return { text, requests: requestsIn(text, true) };
    });
  }
}

function isOwnScript(file: string | undefined): file is string {
  return file !== undefined && isCode(file) && !isInNodeModules(file);
}
