import path from 'node:path';
import type { PluginItem } from '@babel/core';
import { optionError } from '@inline/core';
import { BUNDLER, isPending, isRelative, listSources, realPath, type Bundler } from '@inline/core/sources';
import { checkConstsOptions, type InlineConstsOptions } from 'babel-plugin-inline-consts';
import { checkFunctionsOptions } from 'babel-plugin-inline-functions';
import { shareOut, type PluginOptions, type PresetOptions } from '../options';
import type { Dependencies, Host } from './host';
import { guess, Job, type Listed } from './job';
import { FileCache } from './prefilter/file-cache';
import { ImportFilter } from './prefilter/import-filter';
import { TextFilter } from './prefilter/text-filter';
import { after, attempt, type Soon } from './soon';

export interface Outcome<Result> extends Dependencies {
  result: Result;
  warnings: string[];
}

/** What the engine has been told in one environment, and has built on. */
type Epoch = Map<string, unknown>;

/** So that a bad option fails where the config is read, and not in the first file that has work. */
export function checkOptions(options: PresetOptions): PluginOptions {
  const shared = shareOut(options);
  const { functions, consts } = shared;
  if (functions) checkFunctionsOptions(functions);
  // The plugin itself gives the warnings.
  if (consts) checkConstsOptions(consts, false);
  return shared;
}

/** Babel would take a relative path from its own folder. */
function fromRoot(provide: InlineConstsOptions['provide'] = {}, root: string): InlineConstsOptions['provide'] {
  return Object.fromEntries(
    Object.entries(provide).map(([name, provision]) => {
      const [module, ...members] = [provision].flat();
      return [name, [isRelative(module) ? path.resolve(root, module) : module, ...members]];
    }),
  );
}

/** What all adapters share: it finds out whether a file has work, and gives Babel the plugins that do it. */
export class Adapter {
  readonly options: PluginOptions;
  readonly texts: TextFilter;
  private readonly globs: string[];
  private readonly epochs = new Map<string | undefined, Epoch>();
  private view: { files: FileCache; imports: ImportFilter; listed: Listed } | undefined;
  private plugins: PluginItem[] | undefined;
  private bundler: Bundler | undefined;

  /** `root` is where the globs of `sources` start. */
  constructor(
    options: PresetOptions = {},
    public root = process.cwd(),
  ) {
    this.options = checkOptions(options);
    const { functions, consts } = this.options;

    this.globs = [...new Set([functions, consts].flatMap((own) => (own && own.sources) || []))];
    this.texts = new TextFilter(this.options, () => path.resolve(this.root));
  }

  /** For a host that says when files may have changed: until the next call, each is read once. */
  startBuild(): void {
    this.view = this.look(false);
  }

  textOf(file: string): string | undefined {
    return (this.view ?? this.look(true)).files.textOf(file);
  }

  /** False only if there is surely nothing to do. It asks the bundler nothing. */
  mayApply(text: string, file: string): boolean {
    return this.texts.mayHaveOwnWork(text, file) || this.mayCrossFiles(text, file);
  }

  mayCrossFiles(text: string, file: string): boolean {
    const { files, imports, listed } = this.view ?? this.look(true);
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
   * Has `transform` run Babel with our plugins, as often as it takes, unless there is nothing to do.
   * It must start Babel through `enter`, and synchronously.
   */
  run<Result>(
    text: string,
    file: string,
    host: Host,
    transform: (plugins: PluginItem[], enter: <T>(start: () => T) => T) => Soon<Result>,
  ): Soon<Outcome<Result> | undefined> {
    const { files, imports, listed } = this.view ?? this.look(true);
    const job = new Job(host, imports, files, listed);

    const start = (): Soon<Outcome<Result>> => {
      const warnings: string[] = [];
      const enter = <T>(startBabel: () => T): T => {
        this.bundler = {
          epoch: this.epochOf(job, host),
          keepsImports: !!host.keepsImports,
          tools: { withholdsSources: !!(host.staysInFile || host.isMocked || job.withholds), ...host.tools },
          resolve: (specifier, from) => job.resolve(specifier, from),
          versionOf: (source) => job.versionOf(source),
          leadsTo: (...question) => job.leadsTo(...question),
          mayDropUnused: host.mayDropUnused && ((source) => host.mayDropUnused!(source)),
          widen: () => job.widenFrom(realPath(file), text),
          warn: (message) => void warnings.push(message),
        };
        try {
          return startBabel();
        } finally {
          this.bundler = undefined;
        }
      };
      return attempt(
        () => after(transform(this.loadPlugins(), enter), (result) => ({ ...job.dependencies, result, warnings })),
        (error) => {
          if (isPending(error)) return after(error.pending, start);
          // The remedy may be an edit of a source.
          throw Object.assign(error as Error, { sources: [...job.dependencies.files.keys()] });
        },
      );
    };
    return after(host.staysInFile || job.explore(realPath(file), text), () =>
      job.dependencies.files.size > 0 || this.texts.mayHaveOwnWork(text, file) ? start() : undefined,
    );
  }

  isListed(file: string): boolean {
    return !!(this.view?.listed ?? this.listed())?.has(file);
  }

  listed(): Listed {
    try {
      return this.globs.length > 0 ? listSources(this.globs, path.resolve(this.root)).sources : undefined;
    } catch (error) {
      throw optionError('babel-preset-inline', (error as Error).message);
    }
  }

  private look(isShortLived: boolean): NonNullable<Adapter['view']> {
    const files = new FileCache(isShortLived);
    return { files, imports: new ImportFilter(this.texts, files), listed: this.listed() };
  }

  /** Sources are compiled once for all their importers, for as long as none is told anything else. */
  private epochOf({ facts }: Job, { environment }: Host): Epoch {
    const last = this.epochs.get(environment);
    const holds = last && [...facts].every(([key, fact]) => !last.has(key) || last.get(key) === fact);
    const epoch: Epoch = holds ? last : new Map();
    for (const [key, fact] of facts) epoch.set(key, fact);
    this.epochs.set(environment, epoch);
    return epoch;
  }

  /** The same objects each time, so that Babel makes each plugin once. */
  loadPlugins(): PluginItem[] {
    if (this.plugins) return this.plugins;
    // Loaded only once a file has work, and so not bundled.
    const preset = require(path.join(__dirname, 'index.js')) as (
      api: object,
      options: object,
    ) => { plugins: PluginItem[] };
    const own = Object.entries(this.options).map(([name, options]) => [
      name,
      options && {
        ...options,
        sources: undefined,
        ...('provide' in options && { provide: fromRoot(options.provide, this.root) }),
      },
    ]);
    const pre = (file: Map<string, unknown>): void => void file.set(BUNDLER, this.bundler);
    return (this.plugins = [
      () => ({ name: 'inline-adapter', pre, visitor: {} }),
      ...preset({}, Object.fromEntries(own)).plugins,
    ]);
  }
}
