import { version } from '../../../package.json';
import { Adapter } from './adapters/adapter';
import type { Host } from './adapters/host';
import { DEPENDENCY, usesReactCompiler } from './adapters/modules';
import { componentPlugins, scriptHook, Transformer, type Context, type Plugin } from './adapters/rollup-hooks';
import { Importers, type DevServer } from './adapters/vite/dev-server';
import { keyModules, Mocks, type VitestContext } from './adapters/vite/vitest';
import type { PresetOptions } from './options';

interface ResolvedConfig {
  root: string;
  command: string;
  plugins: Plugin[];
}

/** The plugins that React Compiler runs in. */
const COMPILES_REACT = /^(vite:react-compiler|vite:react-babel|@rolldown\/plugin-babel|babel-plugin)$/;

function mayHoldComponent(code: string, id: string): boolean {
  return /\.[jt]sx\b/.test(id) || /\buse[A-Z0-9]/.test(code);
}

/** Inlines in Vite and Vitest. It takes the preset's options. */
export function inline(options: PresetOptions = {}): Plugin[] {
  const adapter = new Adapter(options);
  const importers = new Importers();
  let mocks: Mocks | undefined;
  let reactCompiler = false;
  let fastRefresh = false;

  const hostFor = async (context: Context): Promise<Partial<Host>> => ({
    tools: { reactCompiler, reactCompilerFollows: false, fastRefresh },
    isMocked: await mocks?.testIn(context.environment?.name, (specifier, from) =>
      transformer.resolve(context, specifier, from),
    ),
  });
  const transformer: Transformer = new Transformer({
    adapter,
    hostFor,
    note: (id, files) => importers.note(id, files),
  });

  const main = {
    name: 'inline',
    api: { inlineOptions: options },
    // A build bundles each worker with plugins of its own.
    config: () => ({ worker: { plugins: () => inline(options) } }),
    configResolved({ root, command, plugins }: ResolvedConfig) {
      adapter.root = root;
      transformer.reset();
      fastRefresh = command === 'serve' && plugins.some(({ name }) => name.startsWith('vite:react'));
      const compiler = plugins.findLastIndex(({ name }) => COMPILES_REACT.test(name));
      reactCompiler =
        compiler >= 0 && (usesReactCompiler(root) || plugins.some(({ name }) => name === 'vite:react-compiler'));
      // Right after it, wherever the user has listed us: the next plugin drops comments.
      const late = { name: 'inline:after-react-compiler', transform: scriptHook(transformer, mayHoldComponent) };
      if (reactCompiler) plugins.splice(compiler + 1, 0, late);
    },
    configureServer(server: DevServer) {
      importers.server = server;
    },
    configureVitest(context: VitestContext) {
      (mocks ??= new Mocks()).add(context.project.config);
      const key = JSON.stringify([version, options]);
      keyModules(context, ({ id, sourceCode }) => {
        const file = id.split('?')[0];
        return !DEPENDENCY.test(file) && adapter.mayCrossFiles(sourceCode, file) ? false : key;
      });
    },
    buildStart: () => transformer.reset(),
    watchChange(file: string, { event }: { event: string }) {
      transformer.reset();
      // A new file can take over an import.
      const affectsAll = mocks?.read(file) || event !== 'update';
      importers.invalidate(affectsAll ? undefined : file);
    },
    transform: {
      ...scriptHook(transformer, (code, id) => !reactCompiler || !mayHoldComponent(code, id)),
      order: 'pre',
    },
  };
  return [main, ...componentPlugins(transformer, adapter, true)];
}
