import path from 'node:path';
import { Adapter } from './adapters/adapter';
import { EXTERNAL, type Host } from './adapters/host';
import { DEPENDENCY, usesReactCompiler } from './adapters/modules';
import { environmentNameOf, type Context, type OtherPlugin, type Plugin } from './adapters/rollup/context';
import { cacheHooks, cacheKeyOf, componentPlugins, scriptHook, type InputOptions } from './adapters/rollup/plugins';
import { correctSourceMaps } from './adapters/rollup/source-map';
import { summaryPlugin } from './adapters/rollup/summary';
import { Transformer } from './adapters/rollup/transformer';
import { Summary } from './adapters/summary/summary';
import { oldHostWarning } from './adapters/versions';
import { Importers, type DevServer } from './adapters/vite/dev-server';
import { HotReload, type HotContext } from './adapters/vite/hot-reload';
import { Setups, type ResolvedConfig } from './adapters/vite/setups';
import { keyModules, Mocks, turnOffForCoverage, type VitestContext } from './adapters/vite/vitest';
import type { AdapterOptions } from './options';

const OLDEST_VITE = '5.0.0';

/** The plugins that React Compiler runs in. */
const COMPILES_REACT = /^(vite:react-compiler|vite:react-babel|@rolldown\/plugin-babel|babel-plugin)$/;

function mayHoldComponent(code: string, id: string): boolean {
  return /\.[jt]sx\b/.test(id) || /\buse[A-Z0-9]/.test(code);
}

/** Inlines in Vite and Vitest. It takes the preset's options. */
export function inline(options: AdapterOptions = {}): Plugin[] {
  return pluginsFor(options, new Summary(), false);
}

/** `workers` has the counts of the workers, which are bundled during the build whose summary they are part of. */
function pluginsFor(options: AdapterOptions, workers: Summary, isWorker: boolean): Plugin[] {
  const adapter = new Adapter(options);
  const importers = new Importers();
  const hotReload = new HotReload();
  const setups = new Setups();
  let mocks: Mocks | undefined;
  let reactCompiler = false;
  let fastRefresh = false;
  let oldWarning: string | undefined;

  const isSummarised = (): boolean =>
    adapter.hasSummary && setups.config!.command === 'build' && setups.config!.mode !== 'development';
  const summary = summaryPlugin(adapter.profile, isSummarised, (_, own) => {
    if (isWorker) return workers.addAll(own.files);
    own.addAll(workers.files);
    workers.files.clear();
    setups.config!.logger.info(own.line);
  });

  const hostFor = async (context: Context, common: Host): Promise<Partial<Host>> => {
    const { root, plugins, test } = setups.config!;
    // Vitest calls `configureVitest` only since 3.1.
    if (!mocks && plugins.some(({ name }) => /^vitest\b/.test(name)))
      (mocks = new Mocks()).add({
        root,
        setupFiles: [test?.setupFiles ?? []].flat().map((file) => path.resolve(root, file)),
      });
    const externals = setups.externalsOf(context);
    const isExternal = (specifier: string): boolean => externals.some((name) => `${specifier}/`.startsWith(`${name}/`));
    return {
      resolve: (specifier, from) => (isExternal(specifier) ? EXTERNAL + specifier : common.resolve(specifier, from)),
      staysInFile: !!oldWarning,
      isSummarised: isSummarised(),
      tools: {
        reactCompiler,
        reactCompilerFollows: false,
        fastRefresh,
        ...(externals.length > 0 && { withholdsSources: true }),
      },
      isMocked: await mocks?.isMockedIn(environmentNameOf(context), async (specifier, from) =>
        common.resolve(specifier, from),
      ),
    };
  };
  const transformer = new Transformer({
    adapter,
    setupOf: (context) => setups.of(context),
    hostFor,
    isServing: () => setups.config?.command === 'serve',
    onCompiled({ environment, outputOptions }, id, compiled) {
      importers.note(id, compiled.files);
      // Vitest, a bundling server and Vite 5, which has no environments, go by the files that a plugin watches.
      if (!importers.server || environment?.name !== 'client' || mocks || outputOptions) return false;
      hotReload.note(id, compiled);
      importers.server.watcher.add(compiled.files.filter((file) => !file.startsWith(path.join(adapter.root, '/'))));
      return true;
    },
  });
  const cache = cacheHooks(transformer, adapter);

  const main = {
    name: 'inline',
    api: { inlineOptions: options },
    ...cache.hooks,
    generateBundle: correctSourceMaps,
    async config({ plugins }: { plugins?: unknown }, environment: object) {
      await setups.noteListed(plugins);
      // Vite gives plugins its version only since version 7. `isSsrBuild` came with version 5.
      oldWarning = 'isSsrBuild' in environment ? undefined : oldHostWarning('Vite', undefined, OLDEST_VITE);
      // A build bundles each worker with a separate list of plugins.
      return oldWarning ? undefined : { worker: { plugins: () => pluginsFor(options, workers, true) } };
    },
    configResolved(config: ResolvedConfig) {
      const { root, command, plugins } = (setups.config = config);
      adapter.root = root;
      adapter.profile.isDevelopment = command !== 'build' || config.mode === 'development';
      transformer.updateFilter();
      transformer.reset();
      fastRefresh = command === 'serve' && plugins.some(({ name }) => name.startsWith('vite:react'));
      const compiler = plugins.findLastIndex(({ name }) => COMPILES_REACT.test(name));
      reactCompiler =
        compiler >= 0 && (usesReactCompiler(root) || plugins.some(({ name }) => name === 'vite:react-compiler'));
      // Add a plugin that inlines in components right after React Compiler, wherever the user has listed ours. Any
      // later would be too late, since the next plugin drops comments.
      const name = 'inline:after-react-compiler';
      const late = { name, transform: scriptHook(transformer, name, mayHoldComponent) } as OtherPlugin;
      if (reactCompiler) plugins.splice(compiler + 1, 0, late);
    },
    configureServer(server: DevServer) {
      importers.server = server;
    },
    configureVitest(context: VitestContext) {
      turnOffForCoverage(context);
      (mocks ??= new Mocks()).add(context.project.config);
      const key = cacheKeyOf(adapter);
      keyModules(context, ({ id, sourceCode }) => {
        const file = id.split('?')[0];
        return !DEPENDENCY.test(file) && adapter.mayCrossFiles(sourceCode, file) ? false : key;
      });
    },
    options: {
      order: 'post',
      handler(this: Context, { treeshake }: InputOptions) {
        setups.noteBuild(this, { treeshake });
      },
    },
    buildStart(this: Context, { plugins }: InputOptions = {}) {
      if (oldWarning) this.warn(oldWarning);
      setups.noteBuild(this, { plugins });
      cache.start(this);
      transformer.reset();
    },
    watchChange(file: string, { event }: { event: string }) {
      transformer.reset();
      // A file that is added or removed can change what any import resolves to.
      const affectsAll = mocks?.read(file) || event !== 'update';
      importers.invalidate(affectsAll ? undefined : file);
    },
    hotUpdate(this: HotContext, { file, modules }: { file: string; modules: never[] }) {
      return hotReload.modulesFor(this, file, modules);
    },
    transform: {
      ...scriptHook(transformer, 'inline', (code, id) => !reactCompiler || !mayHoldComponent(code, id)),
      order: 'pre',
    },
  };
  return [main, ...componentPlugins(transformer, adapter, true), summary];
}
