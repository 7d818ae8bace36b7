import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { packageFileOf, readPackage, realPath } from '@inline/core/sources';
import type { Adapter } from '../adapter';
import { EXTERNAL, type Host } from '../host';
import { guess } from '../job';
import { FileCache } from '../prefilter/file-cache';
import { identityOf, type Answer } from './answers';
import type { Context, Locate, Module } from './context';
import { findSourceEditor } from './source-text';
import { webpackLocator } from './factory';
import { chainOf, keepsStaleCopies } from './loaders';
import { resolveOptionsOf, rspackLocator } from './rspack/locate';
import type { LoaderOptions } from './rules';
import { rulesFor, turbopackLocator } from './turbopack';

/** What the loader knows of webpack, Rspack or Turbopack, for one file. */
export class LoaderHost implements Host {
  readonly environment: string;
  staysInFile: boolean;
  tools: NonNullable<Host['tools']> = {};
  readonly answers: Answer[] = [];

  private readonly own: Module;
  private readonly locate: Locate | undefined;
  /** By their real paths. */
  private readonly modules = new Map<string, Module>();
  private readonly editors = new Map<string, Promise<string | undefined>>();
  /** What Next's `optimizePackageImports` reaches. */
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
    // An import that we add may then mean something else in the importer.
    if (!resolvesAlike(issuer, this.own)) this.excuse();
    if (this.settings.rewrittenImports?.some((pattern) => mayMatch(pattern, specifier)))
      return this.external(EXTERNAL + specifier, specifier, from);

    const found = await this.locate(specifier, issuer);
    this.answers.push([specifier, from, identityOf(found), !!found?.mayBeDropped]);
    if (!found) return undefined;
    if (found.id.startsWith(EXTERNAL)) return this.external(found.id, specifier, from);
    if (found.id.includes('?')) return found.id;

    const file = realPath(found.id);
    const known = this.modules.get(file) ?? found;
    // The importer's own loaders may have come with its request.
    if (identityOf(known === this.own ? { ...found, layer: known.layer } : known) !== identityOf(found))
      return this.external(EXTERNAL + identityOf(found), specifier, from);
    this.modules.set(file, known);
    if (this.optimised.has(from) || this.isOptimised(file, specifier)) this.optimised.add(file);
    return found.id;
  };

  readonly editorOf = (file: string): Promise<string | undefined> => {
    if (!this.editors.has(file))
      this.editors.set(file, findSourceEditor(this.context, this.modules.get(file)!, this.own));
    return this.editors.get(file)!;
  };

  /** Whether the config lets the host drop a module when none of its exports is used. */
  readonly mayDropUnused = (file: string): boolean =>
    !!this.modules.get(file)?.mayBeDropped || this.optimised.has(file);

  /** A package, a built-in or an asset would be no source in any build. */
  private external(id: string, specifier: string, from: string): string {
    if (guess(new FileCache(true), this.adapter.listed(), specifier, from)?.length !== 0) this.excuse();
    return id;
  }

  /** The build is the reason that a call may stay, so such a call fails nothing. */
  private excuse(): void {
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

/** Goes by how `pattern` starts. It is written for Rust, and JavaScript may refuse it or backtrack without end. */
function mayMatch(pattern: string, specifier: string): boolean {
  return pattern.split('|').some((choice) => {
    const [start] = choice.replace(/^\^/, '').split(/[\\$?*+.([{]/);
    return start === choice ? specifier === choice : specifier.startsWith(start.slice(0, -1));
  });
}
