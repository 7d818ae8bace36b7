// The loader that the adapters for webpack, Rspack and Next add. It is not a public entry.
import type { TransformOptions } from '@babel/core';
import { Messages, userError } from '@inline/core';
import { cached } from '@inline/core/sources';
import { Adapter, type Outcome } from './adapters/adapter';
import { compile, type Output } from './adapters/compile';
import { prepareComponent } from './adapters/components';
import { LaterEdits } from './adapters/edits/later-edits';
import type { Mask } from './adapters/edits/mask';
import { sourcesOf } from './adapters/host';
import { isComponentScript, languageIn } from './adapters/modules';
import type { Context } from './adapters/webpack/context';
import { findEdits, type LoaderEdit } from './adapters/webpack/dry-run';
import { LoaderHost } from './adapters/webpack/host';
import { isOurTurn, laterEditors } from './adapters/webpack/loader-order';
import { chainOf, readsOwnMaps } from './adapters/webpack/loaders';
import type { LoaderOptions } from './adapters/webpack/rules';
import { storeResolutions } from './adapters/webpack/stored-resolutions';
import { storeCounts } from './adapters/webpack/summary';
import type { AdapterOptions } from './options';

type SourceMap = TransformOptions['inputSourceMap'];

type Loaded = Pick<Outcome<Output>, 'result' | 'counts'> | undefined;

const adapters = new Map<string, Adapter>();

/** Take the input as a Buffer, since this loader also runs after loaders whose output may be binary. */
export const raw = true;

export default function inlineLoader(this: Context, input: Buffer, map?: SourceMap, meta?: unknown): void {
  const done = this.async();
  // webpack 4 has `query`, but not `getOptions`.
  const settings = this.query as LoaderOptions;
  if (!isOurs(this, settings)) return done(null, input, map, meta);
  const text = String(input).replace(/^\uFEFF/, '');
  load(this, settings, text, map).then(
    (outcome) => {
      if (isSummarised(this, settings)) storeCounts(this, settings.records!, outcome?.counts);
      const output = outcome?.result;
      return output?.code === undefined ? done(null, text, map, meta) : done(null, output.code, output.map ?? map);
    },
    (error: unknown) => {
      for (const file of sourcesOf(error)) this.addDependency(file);
      done(Object.assign(error as Error, { hideStack: true }));
    },
  );
}

function isSummarised({ mode }: Context, { records, step }: LoaderOptions): boolean {
  return !!records && mode !== 'development' && step !== 'component-text';
}

function isOurs(context: Context, { step, options, root }: LoaderOptions): boolean {
  if (step === 'component-text') return true;
  if (context._module?.type?.startsWith('asset')) return false;
  if (step === 'component') return isComponentScript(context.resourceQuery ?? '');
  return adapterFor(context, options, root).takes(context.resourcePath) && isOurTurn(context);
}

async function load(context: Context, settings: LoaderOptions, text: string, map: SourceMap): Promise<Loaded> {
  const { options, root, step } = settings;
  const { resourcePath: file } = context;
  const adapter = adapterFor(context, options, root);
  if (step === 'component-text') return { result: { code: await prepareComponent(text, file, adapter) } };
  for (const profile of adapter.profile.watched) context.addDependency(profile);
  if (!adapter.mayApply(text, file)) return undefined;

  // A later loader must still find its placeholders, and must not edit pasted code. If it would change our input or our
  // output, apply only the transforms that the file needs to run: see `minimalOptions`.
  const editors = laterEditors(context, settings);
  const edits = await findEdits(context, editors, file, text);
  let editor = edits.at(0);
  if (!editor) {
    const outcome = await transform(context, settings, adapter, text, map);
    const code = outcome?.result.code;
    editor = code === undefined ? undefined : (await findEdits(context, editors, file, code)).at(0);
    if (!editor) return outcome;
  }
  if (/@(?:inline|__INLINE__|flatten)/.test(text))
    context.emitWarning(userError(new Messages().write('EDITED_LATER', file, editor.loader)));
  // A package needs none of those.
  if (adapter.isProfiledPackage(file)) return undefined;
  const minimal = adapterFor(context, minimalOptions(options, adapter.texts.consts.mayApply(text)), root);
  return transform(context, { ...settings, staysInFile: true }, minimal, text, map, placeholdersOf(edits, file));
}

/** The expressions that later loaders may replace. */
function placeholdersOf(found: LoaderEdit[], file: string): Mask | undefined {
  const edits = found.flatMap(({ edit }) => edit ?? []);
  if (edits.length === found.length) return new LaterEdits(edits, file).mask;
  // A loader's output is unknown, so mask every literal, except the keys and arguments that `define` and nofn read.
  return (path) =>
    (path.isLiteral() || path.isIdentifier({ name: 'undefined' })) &&
    path.key !== 'property' &&
    path.listKey !== 'arguments';
}

function adapterFor({ mode }: Context, options: AdapterOptions, root: string): Adapter {
  return cached(adapters, JSON.stringify([options, root, mode]), () => {
    const adapter = new Adapter(options, root);
    adapter.profile.isDevelopment = mode === 'development';
    return adapter;
  });
}

/** Turns off function inlining. Keeps nofn, and keeps `define`, `provide` and tags if the file uses them. */
function minimalOptions(options: AdapterOptions, needsConsts: boolean): AdapterOptions {
  const consts = options.consts || {};
  return { ...options, functions: false, consts: needsConsts && { ...consts, maxStringLength: 0, onSkip: 'ignore' } };
}

async function transform(
  context: Context,
  settings: LoaderOptions,
  adapter: Adapter,
  text: string,
  map: SourceMap,
  mask?: Mask,
): Promise<Loaded> {
  const { root, step, reactCompiler, reactCompilerFollows } = settings;
  const { resourcePath: file, resourceQuery: query = '', mode, _module: module } = context;
  const isDevelopment = mode === 'development';
  const followsComment = !!settings.turbopack || chainOf(context).some(readsOwnMaps);
  const babel: TransformOptions = {
    sourceMaps: context.sourceMap ?? true,
    // Keep the line numbers, since some loaders, such as esbuild's, drop the source map that they are given.
    retainLines: true,
    inputSourceMap: (typeof map === 'string' && map ? JSON.parse(map) : map) || (followsComment ? undefined : false),
    plugins: reactCompiler && [[require.resolve('babel-plugin-react-compiler', { paths: [root] }), reactCompiler]],
    // Report no skips: in development Vue exposes each variable of a component to its template.
    caller: {
      name: 'inline-adapter',
      inlineExplain: isDevelopment && file.endsWith('.vue'),
    } as TransformOptions['caller'],
  };
  const host = new LoaderHost(context, adapter, settings);
  host.tools = { reactCompilerFollows, fastRefresh: isDevelopment };
  host.isSummarised = isSummarised(context, settings);
  const unit = { text, file, syntax: step === 'script' ? file : `.${languageIn(query) ?? 'js'}`, babel, mask };
  const outcome = await compile(adapter, unit, host);
  for (const source of outcome?.files.keys() ?? []) context.addDependency(source);
  for (const warning of outcome?.warnings ?? []) context.emitWarning(userError(warning));
  if (module && outcome?.result.code !== undefined) storeResolutions(module, host.resolutions);
  // Turbopack finds the map of a module by its `file`, and ignores one that has none.
  if (settings.turbopack && outcome?.result.map) outcome.result.map.file = file;
  return outcome;
}
