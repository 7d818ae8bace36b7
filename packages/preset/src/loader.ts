// The loader that the adapters for webpack, Rspack and Next add. It is no public entry.
import type { TransformOptions } from '@babel/core';
import { userError } from '@inline/core';
import { Adapter } from './adapters/adapter';
import { compile } from './adapters/compile';
import { prepareComponent } from './adapters/components';
import { sourcesOf } from './adapters/host';
import { isComponentScript, isOwnScript, languageIn } from './adapters/modules';
import { resolverOf, type ResolvingContext } from './adapters/webpack/resolve';
import type { LoaderOptions } from './adapters/webpack/rules';

interface Context extends ResolvingContext {
  resourcePath: string;
  resourceQuery?: string;
  mode?: string;
  sourceMap?: boolean;

  getOptions(): LoaderOptions;
  emitWarning(warning: Error): void;
  async(): (error: unknown, code?: string, map?: unknown) => void;
}

type SourceMap = TransformOptions['inputSourceMap'];

const adapters = new Map<string, Adapter>();

export default function inlineLoader(this: Context, text: string, map?: SourceMap): void {
  const done = this.async();
  load(this, text, map).then(
    (output) => done(null, output?.code ?? text, output?.map ?? map),
    (error: unknown) => {
      for (const file of sourcesOf(error)) this.addDependency(file);
      done(Object.assign(error as Error, { hideStack: true }));
    },
  );
}

async function load(
  context: Context,
  text: string,
  map: SourceMap,
): Promise<{ code?: string; map?: unknown } | undefined> {
  const { options, root, step, reactCompiler, reactCompilerFollows } = context.getOptions();
  const { resourcePath: file, resourceQuery: query = '', mode, _module: module } = context;

  const key = JSON.stringify([options, root]);
  if (!adapters.has(key)) adapters.set(key, new Adapter(options, root));
  const adapter = adapters.get(key)!;
  if (step === 'component-text') return { code: await prepareComponent(text, file, adapter) };
  if (module?.type?.startsWith('asset') || !(step === 'script' ? isOwnScript(file) : isComponentScript(query)))
    return undefined;
  if (!adapter.mayApply(text, file)) return undefined;

  const isDevelopment = mode === 'development';
  const babel: TransformOptions = {
    sourceMaps: context.sourceMap ?? true,
    // Some loaders, such as esbuild's, drop the map that they are given.
    retainLines: true,
    inputSourceMap: map ? (typeof map === 'string' ? JSON.parse(map) : map) : undefined,
    plugins: reactCompiler && [[require.resolve('babel-plugin-react-compiler', { paths: [root] }), reactCompiler]],
    // In development Vue hands every variable of a component to its template.
    caller: {
      name: 'inline-adapter',
      inlineExplain: isDevelopment && file.endsWith('.vue'),
    } as TransformOptions['caller'],
  };
  const host = {
    resolve: resolverOf(context),
    environment: `${context._compiler?.name} ${module?.layer}`,
    tools: { reactCompilerFollows, fastRefresh: isDevelopment },
  };
  const outcome = await compile(
    adapter,
    { text, file, syntax: step === 'script' ? file : `.${languageIn(query) ?? 'js'}`, babel },
    host,
  );
  for (const source of outcome?.files.keys() ?? []) context.addDependency(source);
  for (const warning of outcome?.warnings ?? []) context.emitWarning(userError(warning));
  return outcome?.result;
}
