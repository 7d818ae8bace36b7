// The loader that the adapters for webpack, Rspack and Next add. It is no public entry.
import type { TransformOptions } from '@babel/core';
import { Messages, userError } from '@inline/core';
import { Adapter } from './adapters/adapter';
import { compile, type Output } from './adapters/compile';
import { prepareComponent } from './adapters/components';
import type { Held } from './adapters/edits/hold';
import { Touched } from './adapters/edits/touched';
import { sourcesOf } from './adapters/host';
import { isComponentScript, isOwnScript, languageIn } from './adapters/modules';
import { keepAnswers } from './adapters/webpack/answers';
import type { Context } from './adapters/webpack/context';
import { findEdits, type LoaderEdit } from './adapters/webpack/edits';
import { LoaderHost } from './adapters/webpack/host';
import type { LoaderOptions } from './adapters/webpack/rules';
import { isOurTurn, laterEditors } from './adapters/webpack/turn';
import { markAsChanged } from './adapters/webpack/unused-defaults';
import type { PresetOptions } from './options';

type SourceMap = TransformOptions['inputSourceMap'];

const adapters = new Map<string, Adapter>();

/** It also follows loaders whose output may be no text. */
export const raw = true;

export default function inlineLoader(this: Context, input: Buffer, map?: SourceMap, meta?: unknown): void {
  const done = this.async();
  // Unlike `getOptions`, webpack 4 has it too.
  const settings = this.query as LoaderOptions;
  if (!isOurs(this, settings)) return done(null, input, map, meta);
  const text = String(input).replace(/^\uFEFF/, '');
  load(this, settings, text, map).then(
    (output) => (output?.code === undefined ? done(null, text, map, meta) : done(null, output.code, output.map ?? map)),
    (error: unknown) => {
      for (const file of sourcesOf(error)) this.addDependency(file);
      done(Object.assign(error as Error, { hideStack: true }));
    },
  );
}

function isOurs(context: Context, { step }: LoaderOptions): boolean {
  if (step === 'component-text') return true;
  if (context._module?.type?.startsWith('asset')) return false;
  if (step === 'component') return isComponentScript(context.resourceQuery ?? '');
  return isOwnScript(context.resourcePath) && isOurTurn(context);
}

async function load(
  context: Context,
  settings: LoaderOptions,
  text: string,
  map: SourceMap,
): Promise<Output | undefined> {
  const { options, root, step } = settings;
  const { resourcePath: file } = context;
  const adapter = adapterFor(options, root);
  if (step === 'component-text') return { code: await prepareComponent(text, file, adapter) };
  if (!adapter.mayApply(text, file)) return undefined;

  // A loader that is still to come has to find its placeholders, and none in what is pasted.
  const editors = laterEditors(context, settings);
  const edits = await findEdits(context, editors, file, text);
  let editor = edits.at(0);
  if (!editor) {
    const output = await transform(context, settings, adapter, text, map);
    editor = output?.code === undefined ? undefined : (await findEdits(context, editors, file, output.code)).at(0);
    if (!editor) return output;
  }
  if (/@(?:inline|__INLINE__|flatten)/.test(text))
    context.emitWarning(userError(new Messages(undefined, undefined).write('EDITED_LATER', file, editor.loader)));
  const least = adapterFor(leastOf(options, adapter.texts.consts.mayApply(text)), root);
  return transform(context, { ...settings, staysInFile: true }, least, text, map, placeholdersOf(edits, file));
}

/** What later loaders may replace. If one cannot be tried, that is any literal but a key or an argument, which `define` and nofn read. */
function placeholdersOf(found: LoaderEdit[], file: string): Held | undefined {
  const edits = found.flatMap(({ edit }) => edit ?? []);
  if (edits.length === found.length) return new Touched(edits, file).held;
  return (path) => path.isLiteral() && path.key !== 'property' && path.listKey !== 'arguments';
}

function adapterFor(options: PresetOptions, root: string): Adapter {
  const key = JSON.stringify([options, root]);
  if (!adapters.has(key)) adapters.set(key, new Adapter(options, root));
  return adapters.get(key)!;
}

/** Only what `text` cannot run without: nofn, and the names and tags that the options stand for. */
function leastOf(options: PresetOptions, needsConsts: boolean): PresetOptions {
  const consts = options.consts || {};
  return { ...options, functions: false, consts: needsConsts && { ...consts, maxStringLength: 0, onSkip: 'ignore' } };
}

async function transform(
  context: Context,
  settings: LoaderOptions,
  adapter: Adapter,
  text: string,
  map: SourceMap,
  held?: Held,
): Promise<Output | undefined> {
  const { root, step, reactCompiler, reactCompilerFollows } = settings;
  const { resourcePath: file, resourceQuery: query = '', mode, _module: module } = context;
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
  const host = new LoaderHost(context, adapter, settings);
  host.tools = { reactCompilerFollows, fastRefresh: isDevelopment };
  const unit = { text, file, syntax: step === 'script' ? file : `.${languageIn(query) ?? 'js'}`, babel, held };
  const outcome = await compile(adapter, unit, host);
  for (const source of outcome?.files.keys() ?? []) context.addDependency(source);
  for (const warning of outcome?.warnings ?? []) context.emitWarning(userError(warning));
  if (module && outcome?.result.code !== undefined) {
    markAsChanged(module);
    keepAnswers(module, host.answers);
  }
  return outcome?.result;
}
