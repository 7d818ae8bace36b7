import path from 'node:path';
import { Adapter, checkOptions } from './adapters/adapter';
import { compile } from './adapters/compile';
import { resolverOf, type Plugin, type Resolver } from './adapters/esbuild-hooks';
import { sourcesOf } from './adapters/host';
import { isOwnScript, SCRIPT, usesReactCompiler } from './adapters/modules';
import type { PresetOptions } from './options';

/** The little that we need of esbuild's `PluginBuild`. */
interface Build extends Resolver {
  initialOptions: {
    absWorkingDir?: string;
    bundle?: boolean;
    splitting?: boolean;
    sourcemap?: unknown;
    loader?: Record<string, string>;
  };
  onStart(callback: () => void): void;
  onLoad(options: object, callback: (module: { path: string; with?: object }) => unknown): void;
  onEnd(callback: (result: { metafile?: { inputs: Record<string, object> } }) => void): void;
}

/** Inlines in esbuild and tsup. It takes the preset's options. List it last: one plugin loads each file. */
export function inline(options: PresetOptions = {}): Plugin {
  checkOptions(options);
  return {
    name: 'inline',
    // tsup runs several builds with one plugin, so each has its own adapter.
    setup: (build) => setUp(build as Build, new Adapter(options, (build as Build).initialOptions.absWorkingDir)),
  };
}

function setUp(build: Build, adapter: Adapter): void {
  const { bundle, sourcemap, loader } = build.initialOptions;
  const tools = {
    reactCompilerFollows: usesReactCompiler(adapter.root),
    ordersByImporters: build.initialOptions.splitting,
  };
  const sources = new Map<string, string | undefined>();
  let resolve = resolverOf(build);
  adapter.startBuild();
  build.onStart(() => {
    adapter.startBuild();
    sources.clear();
    resolve = resolverOf(build);
  });

  const load = async (text: string, file: string): Promise<object | undefined> => {
    const unit = { text, file, babel: { sourceMaps: sourcemap ? ('inline' as const) : false } };
    try {
      const outcome = await compile(adapter, unit, { resolve, tools, staysInFile: !bundle });
      if (!outcome) return undefined;
      for (const [source, read] of outcome.files) sources.set(source, read);
      const warnings = outcome.warnings.map((message) => ({ text: message }));
      const { code: contents } = outcome.result;
      return {
        ...(contents !== undefined && { contents, loader: 'default' }),
        warnings,
        watchFiles: [...outcome.files.keys()],
      };
    } catch (error) {
      // Thrown, it would be shown with the place in our own code.
      return { errors: [{ text: (error as Error).message }], watchFiles: [file, ...sourcesOf(error)] };
    }
  };

  build.onLoad({ filter: SCRIPT, namespace: 'file' }, ({ path: file, with: attributes = {} }) => {
    const isScript = /^[jt]sx?$/.test(loader?.[path.extname(file)] ?? 'js') && Object.keys(attributes).length === 0;
    const text = isScript && isOwnScript(file) ? adapter.textOf(file) : undefined;
    return text !== undefined && adapter.mayApply(text, file) ? load(text, file) : undefined;
  });

  // tsup watches what the metafile lists, and ignores `watchFiles`.
  build.onEnd(({ metafile }) => {
    for (const [file, text = ''] of metafile ? sources : []) {
      metafile!.inputs[path.relative(adapter.root, file).replaceAll(path.sep, '/')] ??= {
        bytes: Buffer.byteLength(text),
        imports: [],
      };
    }
  });
}
