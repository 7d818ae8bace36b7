import path from 'node:path';
import { Adapter, checkOptions } from './adapters/adapter';
import { compileSoon } from './adapters/compile';
import { resolverOf, type Plugin, type Resolver } from './adapters/esbuild-hooks';
import type { Host } from './adapters/host';
import { usesReactCompiler } from './adapters/modules';
import { after, type Soon } from './adapters/soon';
import type { PresetOptions } from './options';

declare const Bun: { resolveSync(specifier: string, folder: string): string };

/** The little that we need of Bun's `PluginBuilder`. At run time it has neither a config nor a resolver. */
interface Build extends Partial<Resolver> {
  config?: { root?: string; entrypoints?: string[] };
  onLoad(options: object, callback: (module: { path: string }) => unknown): void;
}

// A run-time plugin has to answer for each file that it is asked about.
const OWN_SCRIPT = /^(?!.*[\\/]node_modules[\\/]).*(?<!\.d)\.(?:[cm]?[jt]s|[jt]sx)$/;

const AS_DATA = /(['"])([^'"\n]+)\1\s*(?:with|assert|,\s*\{\s*with\s*:)\s*\{\s*type\s*:\s*['"](?:text|file)['"]/g;

/** Inlines in `Bun.build`, and at run time through `Bun.plugin`. It takes the preset's options. */
export function inline(options: PresetOptions = {}): Plugin {
  checkOptions(options);
  return { name: 'inline', setup: (build) => setUp(build as Build, new Adapter(options)) };
}

function setUp(build: Build, adapter: Adapter): void {
  const isOneBuild = !!build.config?.entrypoints?.length;
  if (isOneBuild) adapter.startBuild();
  const host: Host = { ...hostOf(build, isOneBuild), tools: { reactCompilerFollows: usesReactCompiler(adapter.root) } };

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

function hostOf(build: Build, isOneBuild: boolean): Host {
  // The development server bundles one changed file at a time, and old versions cannot be asked.
  if (build.config) return { resolve: resolverOf(build as Resolver), staysInFile: !isOneBuild || !build.resolve };
  // `bun --watch` follows imports alone, and under `bun test` any module may be mocked.
  return { resolve, keepsImports: true, staysInFile: process.env.NODE_ENV === 'test' };
}
