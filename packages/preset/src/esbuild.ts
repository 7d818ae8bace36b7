import path from 'node:path';
import { isRelative } from '@inline/core/sources';
import { Adapter, checkOptions } from './adapters/adapter';
import { compile } from './adapters/compile';
import { isDryRun, OtherLoaders } from './adapters/esbuild/dry-run';
import { hostOf, type Resolver } from './adapters/esbuild/host';
import type { Plugin } from './adapters/esbuild/plugin';
import { mergeSourcesOf, type BuildResult } from './adapters/esbuild/source-map';
import { isDevelopment, wantsSummary } from './adapters/esbuild/summary';
import { sourcesOf, type Dependencies, type Host } from './adapters/host';
import { SCRIPT, usesReactCompiler } from './adapters/modules';
import { Summary } from './adapters/summary/summary';
import { oldHostWarning } from './adapters/versions';
import type { AdapterOptions } from './options';

const OLDEST_ESBUILD = '0.14.8';

/** The part of esbuild's `PluginBuild` that we use. */
interface Build extends Resolver {
  initialOptions: {
    absWorkingDir?: string;
    bundle?: boolean;
    logLevel?: string;
    splitting?: boolean;
    sourcemap?: unknown;
    metafile?: boolean;
    loader?: Record<string, string>;
    define?: object;
    plugins?: Plugin[];
  };
  esbuild?: { version: string };
  onStart(callback: () => object): void;
  onDispose?(callback: () => void): void;
  onLoad(options: object, callback: (module: { path: string; with?: object }) => unknown): void;
  onEnd(callback: (result: BuildResult & { errors: unknown[] }) => void): void;
}

/** Inlines in esbuild and tsup. It takes the preset's options. List it last, since only one plugin can load a file. */
export function inline(options: AdapterOptions = {}): Plugin {
  checkOptions(options);
  return {
    name: 'inline',
    // tsup runs several builds with one plugin, so each has its own adapter.
    setup: (build) =>
      isDryRun(build)
        ? undefined
        : setUp(build as Build, new Adapter(options, (build as Build).initialOptions.absWorkingDir)),
  };
}

function setUp(build: Build, adapter: Adapter): Promise<void> {
  const { bundle, splitting, sourcemap, loader } = build.initialOptions;
  const oldWarning = oldHostWarning('esbuild', build.esbuild?.version, OLDEST_ESBUILD);
  const loaders = new OtherLoaders();
  const tools = { reactCompilerFollows: usesReactCompiler(adapter.root), ordersByImporters: splitting };
  const sources = new Map<string, string | undefined>();
  const isSummarised = adapter.hasSummary && wantsSummary(build.initialOptions);
  const summary = new Summary(adapter.profile);
  adapter.profile.isDevelopment = isDevelopment(build.initialOptions);
  const newHost = (): Host => hostOf(build, adapter, loaders, build.initialOptions.define);
  // Old versions start to load before `onStart` has run.
  let host = newHost();
  adapter.startBuild();
  build.onStart(() => {
    adapter.startBuild();
    sources.clear();
    summary.files.clear();
    host = newHost();
    return { warnings: oldWarning && bundle ? [{ text: oldWarning }] : [] };
  });
  build.onDispose?.(() => loaders.dispose());

  const load = async (text: string, file: string): Promise<object | undefined> => {
    const unit = { text, file, babel: { sourceMaps: sourcemap ? ('inline' as const) : false } };
    try {
      const outcome = await compile(adapter, unit, {
        ...host,
        tools,
        isSummarised,
        staysInFile: !bundle || !!oldWarning,
      });
      if (!outcome) return undefined;
      summary.add(file, outcome.counts);
      for (const [source, read] of outcome.files) sources.set(source, read);
      const warnings = outcome.warnings.map((message) => ({ text: message }));
      const { code: contents } = outcome.result;
      return {
        ...(contents !== undefined && { contents, loader: 'default' }),
        warnings,
        watchFiles: [...outcome.files.keys(), ...adapter.profile.watched],
        watchDirs: foldersOf(outcome.imports),
      };
    } catch (error) {
      // Return the error, since esbuild would show a thrown one with a location in our own code.
      return { errors: [{ text: (error as Error).message }], watchFiles: [file, ...sourcesOf(error)] };
    }
  };

  build.onLoad({ filter: SCRIPT, namespace: 'file' }, ({ path: file, with: attributes = {} }) => {
    const isScript = /^[jt]sx?$/.test(loader?.[path.extname(file)] ?? 'js') && Object.keys(attributes).length === 0;
    const text = isScript && adapter.takes(file) ? adapter.textOf(file) : undefined;
    if (text === undefined) return undefined;
    if (adapter.mayApply(text, file)) return load(text, file);
    const { watched } = adapter.profile;
    return watched.length > 0 ? { watchFiles: watched } : undefined;
  });

  if (bundle && sourcemap) {
    // Only the metafile tells which files were written.
    build.initialOptions.metafile = true;
    build.onEnd((result) => (sources.size > 0 ? mergeSourcesOf(result, adapter.root) : undefined));
  }

  // tsup watches what the metafile lists, and ignores `watchFiles`.
  build.onEnd(({ metafile }) => {
    for (const [file, text = ''] of metafile ? sources : []) {
      metafile!.inputs[path.relative(adapter.root, file).replaceAll(path.sep, '/')] ??= {
        bytes: Buffer.byteLength(text),
        imports: [],
      };
    }
  });
  // esbuild does not say whether it is watching, so a rebuild is silent unless it has something new to say.
  let printed: string | undefined;
  build.onEnd(({ errors }) => {
    if (!isSummarised || errors.length > 0 || summary.line === printed) return;
    printed = summary.line;
    summary.print();
  });
  return loaders.record(build, bundle && !oldWarning ? build.initialOptions.plugins : []);
}

/**
 * The folders in which a new file could change what an import resolves to.
 * esbuild stops watching them once the import is gone.
 */
function foldersOf(imports: Dependencies['imports']): string[] {
  const folders = imports.flatMap(({ specifier, from, file }) => [
    path.dirname(file),
    // `k.js` wins over `k/index.js`, and over what `k/package.json` names.
    ...(isRelative(specifier) ? [path.dirname(path.resolve(path.dirname(from), specifier))] : []),
    ...(path.parse(file).name === 'index' ? [path.dirname(path.dirname(file))] : []),
  ]);
  return [...new Set(folders)];
}
