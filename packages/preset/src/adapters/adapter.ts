import path from 'node:path';
import type { BabelFile, PluginItem } from '@babel/core';
import { inlineMode, optionError } from '@inline/core';
import {
  BUNDLER,
  cached,
  isInNodeModules,
  isPending,
  isRelative,
  listSources,
  realPath,
  type Bundler,
} from '@inline/core/sources';
import { checkConstsOptions, type InlineConstsOptions } from 'babel-plugin-inline-consts';
import { checkFunctionsOptions } from 'babel-plugin-inline-functions';
import { ADAPTER_RULES, optionsByPlugin, type AdapterOptions, type PluginOptions } from '../options';
import { FlattenedModules } from './flattened';
import type { Dependencies, Host } from './host';
import { guess, Job, type Listed } from './job';
import { andThen, tryCatch, type MaybePromise } from './maybe-promise';
import { isOwnScript } from './modules';
import { FileCache } from './prefilter/file-cache';
import { ImportFilter } from './prefilter/import-filter';
import { ProfileFilter } from './prefilter/profile-filter';
import { TextFilter } from './prefilter/text-filter';
import { ProjectProfile } from './project-profile';
import { startCounting, type Counts } from './summary/counts';

export interface Outcome<Result> extends Dependencies {
  result: Result;
  warnings: string[];
  counts?: Counts;
}

export type Enter = <T>(start: () => T) => T;

/** The texts and resolutions that the engine's compiled sources are based on. A new epoch discards those sources. */
type Epoch = Map<string, unknown>;

/** What is known about the project's files, for one build or for one file. */
interface Snapshot {
  files: FileCache;
  imports: ImportFilter;
  listed: Listed;
  flattened: FlattenedModules;
  profiled: ProfileFilter;
}

/** Called early, so that a bad option fails where the config is read and not in the first file that has work. */
export function checkOptions(options: AdapterOptions): PluginOptions {
  const shared = optionsByPlugin(options, ADAPTER_RULES);
  const isOff = inlineMode() === 'off';
  const { functions, consts } = shared;
  if (functions) checkFunctionsOptions(functions);
  // `false` turns off the warnings, which the plugin gives when it reads the options itself.
  if (consts) checkConstsOptions(consts, false);
  // Without inline-functions, fewer files have to be parsed.
  return isOff ? { ...shared, functions: false } : shared;
}

/** Makes the paths in `provide` absolute. With no config file, Babel would resolve them from the working directory. */
function fromRoot(provide: InlineConstsOptions['provide'] = {}, root: string): InlineConstsOptions['provide'] {
  return Object.fromEntries(
    Object.entries(provide).map(([name, provision]) => {
      const [module, ...members] = [provision].flat();
      return [name, [isRelative(module) ? path.resolve(root, module) : module, ...members]];
    }),
  );
}

/** A package is compiled for the profile alone. The project's `define`, tags, marks and `auto` are not meant for it. */
function optionsForPackages(own: PluginOptions['functions']): PluginOptions {
  const { profile, assume, maxSize } = own || {};
  return { functions: { profile, assume, maxSize, prefix: false, onSkip: 'ignore' }, nofn: false, consts: false };
}

/** The part that all adapters share. It finds out whether a file has work, and gives Babel the plugins that do it. */
export class Adapter {
  readonly options: PluginOptions;
  readonly hasSummary: boolean;
  readonly texts: TextFilter;
  profile: ProjectProfile;
  private readonly isOff = inlineMode() !== 'on';
  private readonly globs: string[];
  private readonly epochs = new Map<string | undefined, Epoch>();
  private readonly projectRoots = new Set<string>();
  private snapshot: Snapshot | undefined;
  private readonly plugins = new Map<string, PluginItem[]>();
  private bundler: Bundler | undefined;

  /** `root` is where the globs of `sources` start. */
  constructor(
    options: AdapterOptions = {},
    public root = process.cwd(),
  ) {
    this.options = checkOptions(options);
    this.hasSummary = options.summary !== false;
    const { functions, consts } = this.options;

    this.globs = [...new Set([functions, consts].flatMap((own) => (own && own.sources) || []))];
    this.texts = new TextFilter(this.options, () => path.resolve(this.root));
    this.profile = new ProjectProfile(functions, () => this.root);
  }

  /** For a host that tells us when files may have changed. Until the next call, each file is read only once. */
  startBuild(): void {
    this.snapshot = this.takeSnapshot(false);
  }

  textOf(file: string): string | undefined {
    return this.currentSnapshot().files.textOf(file);
  }

  /** False only if the file surely has no work. This is decided from texts, without asking the bundler. */
  mayApply(text: string, file: string): boolean {
    return this.profile.takes(file) || this.texts.mayHaveOwnWork(text, file) || this.mayCrossFiles(text, file);
  }

  /** Whether a script is ours to look at: one of the project's own, or a package's that the profile has work in. */
  takes(file: string): boolean {
    return isOwnScript(file) || this.isProfiledPackage(file);
  }

  isProfiledPackage(file: string): boolean {
    return isInNodeModules(file) && this.profile.takes(file);
  }

  mayCrossFiles(text: string, file: string): boolean {
    if (this.isOff) return false;
    const { files, imports, listed, flattened } = this.currentSnapshot();
    if (flattened.get(file)) return true;
    const candidates = (specifier: string, from: string): string[] | undefined => guess(files, listed, specifier, from);
    return imports
      .requestsOf(file, text)
      .some(
        (request) =>
          !request.isExport &&
          ((imports.isForAuto(request) && candidates(request.specifier, file)?.length !== 0) ||
            imports.leadsToOffer(request, file, text, candidates)),
      );
  }

  /**
   * Calls `transform` to run Babel with our plugins, unless the file has no work. `transform` is called again whenever
   * the engine stops to wait for the bundler. It must start Babel synchronously inside `enter`, which gives the engine
   * access to the bundler.
   */
  run<Result>(
    text: string,
    file: string,
    host: Host,
    transform: (plugins: PluginItem[], enter: Enter) => MaybePromise<Result>,
  ): MaybePromise<Outcome<Result> | undefined> {
    const { files, imports, listed, flattened, profiled } = this.currentSnapshot();
    const isPackage = this.isProfiledPackage(file);
    const job = new Job(host, imports, files, listed, flattened, profiled, isPackage);

    const start = (): MaybePromise<Outcome<Result>> => {
      const warnings: string[] = [];
      let counts: Counts | undefined;
      const observe = (babelFile: BabelFile): (() => void) => {
        const finish = startCounting(babelFile, this.root);
        return () => void (counts = finish());
      };
      const enter = <T>(startBabel: () => T): T => {
        this.bundler = {
          epoch: this.epochOf(job, host),
          profile: this.profile.current,
          keepsImports: !!host.keepsImports,
          listsSources: !!listed,
          tools: { withholdsSources: !!(host.staysInFile || host.isMocked || job.hasExcludedSource), ...host.tools },
          resolve: (specifier, from) => job.resolve(specifier, from),
          versionOf: (source) => job.versionOf(source),
          flattenedFrom: (source) => job.flattenedFrom(source),
          leadsTo: (...question) => job.leadsTo(...question),
          mayDropUnused: host.mayDropUnused && ((source) => host.mayDropUnused!(source)),
          widen: () => job.widenFrom(realPath(file), text),
          warn: (message) => void warnings.push(message),
          observe: host.isSummarised ? observe : undefined,
        };
        try {
          return startBabel();
        } finally {
          this.bundler = undefined;
        }
      };
      return tryCatch(
        () =>
          andThen(transform(this.loadPlugins(isPackage), enter), (result) => ({
            ...job.dependencies,
            result,
            warnings,
            counts,
          })),
        (error) => {
          if (isPending(error)) return andThen(error.pending, start);
          // Attach the sources to the error so that the host watches them, since editing one may fix it.
          throw Object.assign(error as Error, { sources: [...job.dependencies.files.keys()] });
        },
      );
    };
    return andThen(host.staysInFile || this.isOff || job.explore(realPath(file), text), () =>
      job.dependencies.files.size > 0 ||
      job.flattenedFrom(realPath(file)) ||
      this.profile.takes(file) ||
      this.texts.mayHaveOwnWork(text, file)
        ? start()
        : undefined,
    );
  }

  isListed(file: string): boolean {
    return !!(this.snapshot?.listed ?? this.listed())?.has(file);
  }

  listed(): Listed {
    try {
      return this.globs.length > 0 ? listSources(this.globs, path.resolve(this.root)).sources : undefined;
    } catch (error) {
      throw optionError('babel-preset-inline', (error as Error).message);
    }
  }

  private currentSnapshot(): Snapshot {
    return this.snapshot ?? this.takeSnapshot(true);
  }

  private takeSnapshot(isShortLived: boolean): Snapshot {
    const files = new FileCache(isShortLived);
    const listed = this.listed();
    if (this.options.functions) this.projectRoots.add(path.resolve(this.root));
    const flattened = new FlattenedModules(this.projectRoots, !isShortLived);
    const profiled = new ProfileFilter(() => this.profile.current, this.texts, files);
    return { files, imports: new ImportFilter(this.texts, files), listed, flattened, profiled };
  }

  /** Keeps the current epoch, and so its compiled sources, unless this job saw a different text or resolution. */
  private epochOf({ facts }: Job, { environment }: Host): Epoch {
    const last = this.epochs.get(environment);
    const isConsistent = last && [...facts].every(([key, fact]) => !last.has(key) || last.get(key) === fact);
    const epoch: Epoch = isConsistent ? last : new Map();
    for (const [key, fact] of facts) epoch.set(key, fact);
    this.epochs.set(environment, epoch);
    return epoch;
  }

  /** Returns the same objects each time, so that Babel instantiates each plugin once. */
  loadPlugins(isPackage = false): PluginItem[] {
    const profile = this.profile.forPlugin;
    const functions = this.options.functions && { ...this.options.functions, profile };
    const options = isPackage ? optionsForPackages(functions) : { ...this.options, functions };
    return cached(this.plugins, `${isPackage} ${profile}`, () => this.createPlugins(options));
  }

  private createPlugins(given: PluginOptions): PluginItem[] {
    // Not bundled with the adapter, so that a build with no work never loads the engine.
    const preset = require(path.join(__dirname, 'index.js')) as (
      api: object,
      options: object,
    ) => { plugins: PluginItem[] };
    const own = Object.entries(given).map(([name, options]) => [
      name,
      options && {
        ...options,
        sources: undefined,
        ...('provide' in options && { provide: fromRoot(options.provide, this.root) }),
      },
    ]);
    const pre = (file: Map<string, unknown>): void => void file.set(BUNDLER, this.bundler);
    return [() => ({ name: 'inline-adapter', pre, visitor: {} }), ...preset({}, Object.fromEntries(own)).plugins];
  }
}
