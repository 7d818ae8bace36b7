import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { cached, packageFileOf, readPackage, realPath } from '@inline/core/sources';
import type { Adapter } from '../adapter';
import { EXTERNAL, type Host } from '../host';
import { guess } from '../job';
import { FileCache } from '../prefilter/file-cache';
import { findCauseOfChange } from './changed-source';
import type { Context, Locate, Module } from './context';
import { webpackLocator } from './factory';
import { chainOf, keepsStaleCopies } from './loaders';
import { resolveOptionsOf, rspackLocator } from './rspack/locate';
import type { LoaderOptions } from './rules';
import { identityOf, type StoredResolution } from './stored-resolutions';
import { rulesFor, turbopackLocator } from './turbopack';

/** webpack, Rspack or Turbopack, as our loader sees it while one file is compiled. */
export class LoaderHost implements Host {
  readonly environment: string;
  staysInFile: boolean;
  isSummarised = false;
  tools: NonNullable<Host['tools']> = {};
  readonly resolutions: StoredResolution[] = [];

  private readonly own: Module;
  private readonly locate: Locate | undefined;
  /** The modules resolved so far, by their real paths. */
  private readonly modules = new Map<string, Module>();
  private readonly editors = new Map<string, Promise<string | undefined>>();
  /** The files that Next's `optimizePackageImports` applies to, and all that they import. */
  private readonly optimised = new Set<string>();

  constructor(
    private readonly context: Context,
    private readonly adapter: Adapter,
    private readonly settings: LoaderOptions,
  ) {
    const { resourcePath: id, _module: module, _compiler: compiler, _compilation: compilation } = context;
    const { turbopack, staysInFile } = settings;
    this.own = { id, loaders: chainOf(context), layer: module?.layer, resolveOptions: module?.resolveOptions };
    this.modules.set(realPath(id), this.own);
    this.environment = `${compiler?.name} ${module?.layer}`;

    // In thread-loader's workers there is only a resolver, which knows no externals and no plugins.
    const canAsk = !staysInFile && (turbopack || compilation?.params);
    if (canAsk && turbopack) {
      this.own.loaders = rulesFor(id, [...turbopack.before, ...turbopack.after]).flatMap(({ loaders }) => loaders);
      this.locate = turbopackLocator(context, turbopack);
    } else if (canAsk && compiler!.webpack!.rspackVersion) {
      const resolveOptions = resolveOptionsOf(context);
      this.own.resolveOptions = resolveOptions || undefined;
      if (resolveOptions !== false) this.locate = rspackLocator(context);
    } else if (canAsk) this.locate = webpackLocator(compilation!, context);
    this.staysInFile = !this.locate || this.own.loaders.some(keepsStaleCopies);
  }

  readonly resolve = async (specifier: string, from: string): Promise<string | undefined> => {
    // `loader!./file` means what the loader makes of that file.
    if (!this.locate || specifier.includes('!')) return EXTERNAL + specifier;
    const issuer = this.modules.get(from) ?? { ...this.own, id: from };
    // If the source resolves differently from the importer, an import that a pasted body needs may be unreachable.
    if (!resolvesAlike(issuer, this.own)) this.allowSkips();
    if (this.settings.rewrittenImports?.some((pattern) => mayMatch(pattern, specifier)))
      return this.external(EXTERNAL + specifier, specifier, from);

    const found = await this.locate(specifier, issuer);
    this.resolutions.push([specifier, from, identityOf(found), !!found?.mayBeDropped]);
    if (!found) return undefined;
    if (found.id.startsWith(EXTERNAL)) return this.external(found.id, specifier, from);
    if (found.id.includes('?')) return found.id;

    const file = realPath(found.id);
    const known = this.modules.get(file) ?? found;
    // One file may be several modules, with different loaders or layers. Only the first that we meet is a source. For
    // the importer only the layer is compared, since its loaders may have been named in the request for it.
    if (identityOf(known === this.own ? { ...found, layer: known.layer } : known) !== identityOf(found))
      return this.external(EXTERNAL + identityOf(found), specifier, from);
    this.modules.set(file, known);
    if (this.optimised.has(from) || this.isOptimised(file, specifier)) this.optimised.add(file);
    return found.id;
  };

  readonly changedBy = (file: string): Promise<string | undefined> =>
    cached(this.editors, file, () => findCauseOfChange(this.context, this.modules.get(file)!, this.own));

  /** Whether the config lets the host drop a module when none of its exports is used. */
  readonly mayDropUnused = (file: string): boolean =>
    !!this.modules.get(file)?.mayBeDropped || this.optimised.has(file);

  /**
   * Returns `id`. Also calls `allowSkips`, unless the import is a package, a built-in or an asset: those are never
   * sources.
   */
  private external(id: string, specifier: string, from: string): string {
    if (guess(new FileCache(true), this.adapter.listed(), specifier, from)?.length !== 0) this.allowSkips();
    return id;
  }

  /** Makes a marked call only warn, and not fail the build, if the bundler's config keeps it from being inlined. */
  private allowSkips(): void {
    this.tools.withholdsSources = true;
  }

  private isOptimised(file: string, specifier: string): boolean {
    const { optimisedPackages = [] } = this.settings;
    if (optimisedPackages.length === 0) return false;
    const { name } = readPackage(packageFileOf(path.dirname(file)));
    return optimisedPackages.some((each) => each === specifier || each === name);
  }
}

function resolvesAlike(one: Module, other: Module): boolean {
  return (one.layer ?? '') === (other.layer ?? '') && isDeepStrictEqual(one.resolveOptions, other.resolveOptions);
}

/** Compares only the literal start of `pattern`, a Rust regular expression that JavaScript may reject or hang on. */
function mayMatch(pattern: string, specifier: string): boolean {
  return pattern.split('|').some((choice) => {
    const [start] = choice.replace(/^\^/, '').split(/[\\$?*+([{]/);
    const isWhole = start === choice;
    // The last character of a start may be optional. A dot stands for any character, as in `../lib`.
    const required = isWhole ? start : start.slice(0, -1);
    const fits = isWhole ? specifier.length === required.length : specifier.length >= required.length;
    return fits && required.split('').every((character, index) => character === '.' || character === specifier[index]);
  });
}
