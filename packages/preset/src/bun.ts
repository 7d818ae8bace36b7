import path from 'node:path';
import { Adapter, checkOptions } from './adapters/adapter';
import { compileSoon } from './adapters/compile';
import { hostOf, type Resolver } from './adapters/esbuild-hooks';
import { isListener, Loaders } from './adapters/esbuild/loaders';
import type { Plugin } from './adapters/esbuild/plugin';
import type { Host } from './adapters/host';
import { usesReactCompiler } from './adapters/modules';
import { after, type Soon } from './adapters/soon';
import { oldHostWarning } from './adapters/versions';
import type { PresetOptions } from './options';

/** Before this one, a build cannot be asked what an import means. */
const OLDEST_FOR_BUILDS = '1.5.0';
const OLDEST_AT_RUN_TIME = '1.2.0';

declare const Bun: { version: string; resolveSync(specifier: string, folder: string): string };

/** The little that we need of Bun's `PluginBuilder`. At run time it has neither a config nor a resolver. */
interface Build extends Partial<Resolver> {
  config?: { root?: string; entrypoints?: string[]; define?: object; plugins?: Plugin[] };
  onLoad(options: object, callback: (module: { path: string }) => unknown): void;
}

// A run-time plugin has to answer for each file that it is asked about.
const OWN_SCRIPT = /^(?!.*[\\/]node_modules[\\/]).*(?<!\.d)\.(?:[cm]?[jt]s|[jt]sx)$/;

const AS_DATA = /(['"])([^'"\n]+)\1\s*(?:with|assert|,\s*\{\s*with\s*:)\s*\{\s*type\s*:\s*['"](?:text|file)['"]/g;

/** Inlines in `Bun.build`, and at run time through `Bun.plugin`. It takes the preset's options. */
export function inline(options: PresetOptions = {}): Plugin {
  checkOptions(options);
  return {
    name: 'inline',
    setup: (build) => (isListener(build) ? undefined : setUp(build as Build, new Adapter(options))),
  };
}

function setUp(build: Build, adapter: Adapter): Soon<void> {
  const isOneBuild = !!build.config?.entrypoints?.length;
  if (isOneBuild) adapter.startBuild();
  const oldWarning = oldHostWarning('Bun', Bun.version, build.config ? OLDEST_FOR_BUILDS : OLDEST_AT_RUN_TIME);
  // The development server bundles one changed file at a time, and under `bun test` any module may be mocked.
  const couldCrossFiles = build.config ? isOneBuild : process.env.NODE_ENV !== 'test';
  if (oldWarning && couldCrossFiles) console.warn(`${oldWarning}\n`);
  const loaders = new Loaders();
  const host: Host = {
    // `bun --watch` follows imports alone.
    ...(build.config
      ? hostOf(build as Resolver, adapter, loaders, build.config.define)
      : { resolve, keepsImports: true }),
    staysInFile: !couldCrossFiles || !!oldWarning,
    tools: { reactCompilerFollows: usesReactCompiler(adapter.root) },
  };

  const load = (text: string, file: string): Soon<object | undefined> =>
    // Bun reads no source map from a plugin.
    after(compileSoon(adapter, { text, file, babel: { sourceMaps: false, retainLines: true } }, host), (outcome) => {
      for (const warning of outcome?.warnings ?? []) console.warn(`${warning}\n`);
      return answer(outcome?.result.code, text, file);
    });
  const answer = (code: string | undefined, text: string, file: string): object | undefined => {
    const loader = /\.[cm]?ts$/.test(file) ? 'ts' : file.endsWith('.tsx') ? 'tsx' : 'jsx';
    return code === undefined && build.config ? undefined : { contents: code ?? text, loader };
  };
  // Bun tells a plugin nothing of import attributes, and takes whatever it supplies for code.
  const data = new Set<string | undefined>();
  build.onLoad({ filter: OWN_SCRIPT }, ({ path: file }) => {
    if (data.has(file)) return undefined;
    if (!build.config && isWatching()) watch(file);
    const text = adapter.textOf(file) ?? '';
    if (/['"](?:text|file)['"]/.test(text))
      for (const [, , specifier] of text.matchAll(AS_DATA)) data.add(resolve(specifier, file));
    return adapter.mayApply(text, file) ? load(text, file) : answer(undefined, text, file);
  });
  if (build.config && !host.staysInFile) return loaders.listen(build, build.config.plugins);
}

const isWatching = (): boolean => process.execArgv.some((flag) => flag === '--watch' || flag === '--hot');

/** Bun watches only the files that it reads itself, and so none that a plugin supplies. */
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
