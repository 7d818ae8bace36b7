import type { Aliases } from '@inline/core/maps';
import { cached, currentVersion, realPath } from '@inline/core/sources';
import type { Adapter, Outcome } from '../adapter';
import { compile, QUIET, type Output, type Unit } from '../compile';
import { Defines } from '../edits/defines';
import { LaterEdits } from '../edits/later-edits';
import { EXTERNAL, sourcesOf, type Dependencies, type Host } from '../host';
import { DEPENDENCY, usesReactCompiler } from '../modules';
import type { Counts } from '../summary/counts';
import { buildOf, environmentNameOf, type Context, type OtherPlugin } from './context';
import { DryRun } from './dry-run';
import { Environment } from './environment';
import type { Treeshake } from './tree-shaking';

export type Meta = {
  inline?: {
    files: [string, string | undefined][];
    imports: Dependencies['imports'];
    aliases?: Aliases;
    counts?: Counts;
  };
};
type Result = { code: string; map: unknown; meta?: Meta } | undefined;

/** What we need of the config of a build, or of one of its environments. */
export interface Setup {
  plugins: OtherPlugin[];
  /** Whether a plugin is built into the bundler. */
  isBuiltIn?(this: void, name: string): boolean;
  treeshake?: Treeshake;
  /** The names in the bundler's `define`. */
  defined?: string[];
}

export interface Hooks {
  adapter: Adapter;
  setupOf(context: Context): Setup;
  /** What this bundler adds to the `Host` that Rollup, Rolldown and Vite share. */
  hostFor?(context: Context, common: Host): Partial<Host> | Promise<Partial<Host>>;
  /** Whether this is Vite's development server, where a module's map is final and may have several sources. */
  isServing?(): boolean;
  /** Called for each module. Returns true if it watches the module's files, so that the bundler need not. */
  onCompiled?(context: Context, id: string, compiled: Compiled): boolean;
}

export interface Compiled {
  /** The files that the module depends on. */
  files: string[];
  /** Whether the module would now come out differently, or fail. */
  hasChanged(): Promise<boolean>;
}

const UNTOUCHED: Compiled = { files: [], hasChanged: async () => false };

/** A module as it arrives at the `transform` hook of our plugin named `step`. */
export interface Input {
  code: string;
  id: string;
  step: string;
  syntax?: string;
}

const ANY_SCRIPT = /\.(?:[cm]?[jt]s|[jt]sx)(?:\?|$)/;

/** Compiles modules. It caches the bundler's answers until `reset` is called. */
export class Transformer {
  /** The filter of our hooks, with which a native bundler need not call them for each module of a package. */
  readonly scripts = { include: ANY_SCRIPT, exclude: [DEPENDENCY] };
  private environments = new WeakMap<object, Environment>();
  private reactCompilerFollows = false;

  constructor(private readonly hooks: Hooks) {}

  /** Call this once the root is known, and before the build starts. */
  updateFilter(): void {
    this.scripts.exclude = this.hooks.adapter.profile.reachesPackages ? [] : [DEPENDENCY];
  }

  takes(file: string): boolean {
    return this.hooks.adapter.takes(file);
  }

  reset(): void {
    this.environments = new WeakMap();
    this.hooks.adapter.startBuild();
    this.reactCompilerFollows = usesReactCompiler(this.hooks.adapter.root);
  }

  /** Not async, so that the many files with no work cost no promise. */
  transform(context: Context, input: Input): Promise<Result> | undefined {
    if (context.isDryRun) return undefined;
    const file = input.id.split('?')[0];
    if (this.hooks.adapter.mayApply(input.code, file)) return this.compile(context, input, file);
    this.hooks.onCompiled?.(context, input.id, UNTOUCHED);
    return undefined;
  }

  /** Whether a module in `rollup({ cache })` is stale, which no watcher reports. Null leaves that to other plugins. */
  async isOutdated(context: Context, { inline }: Meta): Promise<true | null> {
    if (!inline) return null;
    if (inline.files.some(([file, text]) => currentVersion(file)?.text !== text)) return true;
    const environment = this.environmentFor(context);
    const changes = inline.imports.map(async ({ specifier, from, file }) => {
      const id = await environment.resolve(context, specifier, from);
      return !id || realPath(id) !== file || (await environment.changedBy(context, file)) !== undefined;
    });
    return (await Promise.all(changes)).includes(true) || null;
  }

  private environmentFor(context: Context): Environment {
    const { adapter } = this.hooks;
    return cached(this.environments, buildOf(context), () => {
      const { plugins, isBuiltIn, treeshake } = this.hooks.setupOf(context);
      return new Environment(adapter, new DryRun(plugins, adapter.root, isBuiltIn), treeshake);
    });
  }

  private async compile(context: Context, input: Input, file: string): Promise<Result> {
    const outcome = await this.inline(context, input, file).catch((error: unknown) => {
      for (const source of sourcesOf(error)) context.addWatchFile(source);
      throw error;
    });
    const files = [...(outcome?.files.keys() ?? [])];
    const hasChanged = (): Promise<boolean> =>
      this.inline(context, input, file).then(
        (now) => now?.result.code !== outcome?.result.code,
        () => true,
      );
    if (!this.hooks.onCompiled?.(context, input.id, { files, hasChanged }))
      for (const source of files) context.addWatchFile(source);
    if (!outcome) return undefined;
    for (const warning of outcome.warnings) context.warn(warning);
    const { code = input.code, map = null, aliases } = outcome.result;
    const { imports, counts } = outcome;
    return { code, map, meta: { inline: { files: [...outcome.files], imports, aliases, counts } } };
  }

  private async inline(context: Context, input: Input, file: string): Promise<Outcome<Output> | undefined> {
    const { code: text, id, step, syntax } = input;
    const environment = this.environmentFor(context);
    const laterEditsOf = async (code: string): Promise<LaterEdits> =>
      new LaterEdits(await environment.dryRun.editsAfter(context, id, code, step), syntax ?? file);
    // Counting folds nothing, so it does not matter what later plugins make of a package.
    const { adapter } = this.hooks;
    const isOnlyCounted = adapter.profile.isRecording && adapter.isProfiledPackage(file);
    const later = isOnlyCounted ? new LaterEdits([], file) : await laterEditsOf(text);
    const host = await this.hostFor(context, environment, later, file);
    // Report no skips for a Vue component in development, since they say nothing about the production build. There Vue
    // exposes each variable to the template, and may drop a `@noinline`.
    const isQuiet = file.endsWith('.vue') && context.environment?.mode === 'dev';
    const usesAliases = !this.hooks.isServing?.();
    // A build does not read the map that a file names, and would take its lines for those of the file.
    const babel = { ...(isQuiet && QUIET), ...(usesAliases && { inputSourceMap: false as never }) };
    const unit: Unit = { text, file, syntax, babel, mask: later.mask, usesAliases };

    const outcome = await compile(this.hooks.adapter, unit, host);
    if (outcome?.result.code === undefined || outcome.files.size === 0) return outcome;
    // If a later plugin would edit code that was pasted from a source, compile again without inlining across files.
    const { removed } = await laterEditsOf(outcome.result.code);
    const editsPastedCode = [...removed].some((token) => !later.removed.has(token) && /[\w"]/.test(token));
    return editsPastedCode ? compile(this.hooks.adapter, unit, { ...host, staysInFile: true }) : outcome;
  }

  private async hostFor(
    context: Context,
    environment: Environment,
    later: LaterEdits,
    importer: string,
  ): Promise<Host> {
    const common: Host = {
      resolve: (specifier, from) => environment.resolve(context, specifier, from),
      environment: environmentNameOf(context),
      changedBy: (file) => environment.changedBy(context, file),
      defines: new Defines(this.hooks.setupOf(context).defined ?? []),
      mayDropUnused: (file) => environment.mayDropUnused(file),
    };
    const extra = await this.hooks.hostFor?.(context, common);
    const host = { ...common, ...extra, tools: { reactCompilerFollows: this.reactCompilerFollows, ...extra?.tools } };
    if (!later.rewritesImports) return host;
    const isRewritten = (specifier: string, from: string): boolean =>
      later.rewritesImportOf(specifier) && from === realPath(importer);
    return {
      ...host,
      resolve: (specifier, from) =>
        isRewritten(specifier, from) ? EXTERNAL + specifier : host.resolve(specifier, from),
      tools: { ...host.tools, withholdsSources: true },
    };
  }
}
