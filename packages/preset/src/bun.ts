import path from 'node:path';
import { Adapter, checkOptions } from './adapters/adapter';
import { applyMaps, type Compiled } from './adapters/bun-source-map';
import { compile } from './adapters/compile';
import { isDryRun, OtherLoaders } from './adapters/esbuild/dry-run';
import { hostOf, type Resolver } from './adapters/esbuild/host';
import type { Plugin } from './adapters/esbuild/plugin';
import { isDevelopment, wantsSummary } from './adapters/esbuild/summary';
import type { Host } from './adapters/host';
import { andThen, type MaybePromise } from './adapters/maybe-promise';
import { SCRIPT, usesReactCompiler } from './adapters/modules';
import { Summary } from './adapters/summary/summary';
import { oldHostWarning } from './adapters/versions';
import type { AdapterOptions } from './options';

/** Before this version, a build has no `resolve`. */
const OLDEST_FOR_BUILDS = '1.5.0';
const OLDEST_AT_RUN_TIME = '1.2.0';

declare const Bun: { version: string; resolveSync(specifier: string, folder: string): string };

/** The part of Bun's `PluginBuilder` that we use. At run time it has neither a config nor a resolver. */
interface Build extends Partial<Resolver> {
  config?: {
    root?: string;
    entrypoints?: string[];
    outdir?: string;
    sourcemap?: unknown;
    define?: object;
    plugins?: Plugin[];
  };
  onLoad(options: object, callback: (module: { path: string }) => unknown): void;
  onEnd?(callback: (result: { success: boolean; outputs: { path: string }[] }) => void): void;
}

// The filter has to be exact, since a run-time plugin must return contents for each file that matches.
const OWN_SCRIPT = /^(?!.*[\\/]node_modules[\\/]).*(?<!\.d)\.(?:[cm]?[jt]s|[jt]sx)$/;

/** An import with `type: 'text'` or `type: 'file'`. */
const AS_DATA = /(['"])([^'"\n]+)\1\s*(?:with|assert|,\s*\{\s*with\s*:)\s*\{\s*type\s*:\s*['"](?:text|file)['"]/g;

/** Inlines in `Bun.build`, and at run time through `Bun.plugin`. It takes the preset's options. */
export function inline(options: AdapterOptions = {}): Plugin {
  checkOptions(options);
  return {
    name: 'inline',
    setup: (build) => (isDryRun(build) ? undefined : setUp(build as Build, new Adapter(options))),
  };
}

function setUp(build: Build, adapter: Adapter): MaybePromise<void> {
  const isOneBuild = !!build.config?.entrypoints?.length;
  if (isOneBuild) adapter.startBuild();
  const oldWarning = oldHostWarning('Bun', Bun.version, build.config ? OLDEST_FOR_BUILDS : OLDEST_AT_RUN_TIME);
  // Stay within the file in the development server, which bundles one changed file at a time, and under `bun test`,
  // where any module may be mocked.
  const couldCrossFiles = build.config ? isOneBuild : process.env.NODE_ENV !== 'test';
  if (oldWarning && couldCrossFiles) console.warn(`${oldWarning}\n`);
  const loaders = new OtherLoaders();
  // An old Bun has `onEnd`, but crashes if it is called.
  const isSummarised = isOneBuild && !oldWarning && adapter.hasSummary && wantsSummary(build.config!);
  const summary = new Summary(adapter.profile);
  adapter.profile.isDevelopment = !!build.config && (!isOneBuild || isDevelopment(build.config));
  if (isSummarised)
    build.onEnd!(({ success }) => {
      if (success) summary.print();
    });
  const host: Host = {
    // `bun --watch` only watches the files that are imported.
    ...(build.config
      ? hostOf(build as Resolver, adapter, loaders, build.config.define)
      : { resolve, keepsImports: true }),
    staysInFile: !couldCrossFiles || !!oldWarning,
    isSummarised,
    tools: { reactCompilerFollows: usesReactCompiler(adapter.root) },
  };

  const { outdir, sourcemap } = build.config ?? {};
  const sourceMaps = !!outdir && !!sourcemap && sourcemap !== 'none';
  // Lines are kept, for where no map is written to a file that we could correct.
  const babel = { sourceMaps, retainLines: true, inputSourceMap: false as never };
  const compiled: Compiled = new Map();
  if (sourceMaps) build.onEnd?.(({ outputs }) => applyMaps(outputs, compiled));

  const load = (text: string, file: string): MaybePromise<object | undefined> =>
    andThen(compile(adapter, { text, file, babel }, host), (outcome) => {
      const { code, map } = outcome?.result ?? {};
      if (code && map) compiled.set(code, { file, map });
      for (const warning of outcome?.warnings ?? []) console.warn(`${warning}\n`);
      summary.add(file, outcome?.counts);
      return resultOf(code, text, file);
    });
  const resultOf = (code: string | undefined, text: string, file: string): object | undefined => {
    const loader = /\.[cm]?ts$/.test(file) ? 'ts' : file.endsWith('.tsx') ? 'tsx' : 'jsx';
    return code === undefined && build.config ? undefined : { contents: code ?? text, loader };
  };
  // The files imported as text or as a file, which we must not load. Bun passes no import attributes to a plugin, and
  // treats whatever a plugin loads as code.
  const dataFiles = new Set<string | undefined>();
  // At run time, Bun takes whatever a plugin loads for an ES module, which a package's file may not be.
  const filter = build.config && adapter.profile.reachesPackages ? SCRIPT : OWN_SCRIPT;
  build.onLoad({ filter }, ({ path: file }) => {
    if (dataFiles.has(file) || (filter === SCRIPT && !adapter.takes(file))) return undefined;
    if (!build.config && isWatching()) watch(file);
    const text = adapter.textOf(file) ?? '';
    if (/['"](?:text|file)['"]/.test(text))
      for (const [, , specifier] of text.matchAll(AS_DATA)) dataFiles.add(resolve(specifier, file));
    return adapter.mayApply(text, file) ? load(text, file) : resultOf(undefined, text, file);
  });
  if (build.config && !host.staysInFile) return loaders.record(build, build.config.plugins);
}

const isWatching = (): boolean => process.execArgv.some((flag) => flag === '--watch' || flag === '--hot');

/** Bun watches only the files that it reads itself, so have it read each one that we load, as text. */
function watch(file: string): void {
  import(`${file}?watched`, { with: { type: 'text' } }).catch(() => {});
}

function resolve(specifier: string, from: string): string | undefined {
  try {
    return Bun.resolveSync(specifier, path.dirname(from));
  } catch {
    return undefined;
  }
}
