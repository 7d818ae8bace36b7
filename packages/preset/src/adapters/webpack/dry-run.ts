// Finds out whether an unknown loader changes a text. No host can tell in advance, so we call the loader ourselves.
import path from 'node:path';
import { parse } from 'node:querystring';
import { pathToFileURL } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { cached } from '@inline/core/sources';
import type { Edit } from '../edits/edit';
import type { Callback, Context, Loader } from './context';

interface LoaderExports {
  default?: LoaderExports;
  pitch?: unknown;
  raw?: boolean;
}

type LoaderFunction = (this: object, text: string | Buffer) => unknown;

interface DryRun {
  editor: Loader;
  text: string;
  /** Undefined if the loader cannot be run outside a real build. */
  output: Promise<string | undefined>;
  /** The loader's calls of the methods in `WATCHING`, to repeat for each importer. */
  watched: [method: (typeof WATCHING)[number], file: string][];
}

const WATCHING = ['addDependency', 'addContextDependency', 'addMissingDependency'] as const;

/** Dry runs are cached by build and file, since a source has many importers. */
const dryRuns = new WeakMap<object, Map<string, DryRun[]>>();

/** A loader that may change a text. */
export interface LoaderEdit {
  loader: string;
  /** Undefined if its output is not known. */
  edit: Edit | undefined;
}

/** Those of `loaders` that may change `text`. The module of `context` then depends on all the files that they read. */
export async function findEdits(
  context: Context,
  loaders: Loader[],
  file: string,
  text: string,
): Promise<LoaderEdit[]> {
  const edits: LoaderEdit[] = [];
  for (const editor of loaders) {
    const { output, watched } = dryRunOf(context, editor, file, text);
    const after = await output;
    for (const [method, each] of watched) context[method](each);
    if (after !== text)
      edits.push({ loader: editor.loader, edit: after === undefined ? after : { before: text, after } });
  }
  return edits;
}

function dryRunOf(context: Context, editor: Loader, file: string, text: string): DryRun {
  const byFile = cached(dryRuns, context._compilation ?? context, () => new Map<string, DryRun[]>());
  const earlier = cached(byFile, file, (): DryRun[] => []);
  const known = earlier.find((each) => each.text === text && isDeepStrictEqual(each.editor, editor));
  if (known) return known;
  const watched: DryRun['watched'] = [];
  const watching = WATCHING.map((method) => [method, (each: string) => watched.push([method, each])]);
  const output = runLoader(context, editor, file, text, Object.fromEntries(watching)).catch(() => undefined);
  const dryRun = { editor, text, output, watched };
  earlier.push(dryRun);
  return dryRun;
}

async function runLoader(
  context: Context,
  editor: Loader,
  file: string,
  text: string,
  watching: object,
): Promise<string | undefined> {
  const [name, query] = editor.loader.split(/\?(.*)/s);
  const imported: LoaderExports = await import(
    pathToFileURL(require.resolve(name, { paths: [context.rootContext] })).href
  );
  const exported = imported.default?.default ? imported.default : imported;
  const run = exported.default;
  // Give up on a loader with a `pitch` function, which may supply a result without reading the text.
  if (typeof run !== 'function' || [exported, run as LoaderExports].some(({ pitch }) => pitch)) return undefined;
  const input = exported.raw || (run as LoaderExports).raw ? Buffer.from(text) : text;

  return new Promise((resolve) => {
    let isAsync = false;
    const callback: Callback<unknown> = (error, output) => resolve(error ? undefined : String(output));
    const fake = dryRunContext(context, file, editor.options ?? query, () => resolve(undefined), {
      ...watching,
      callback,
      async: () => ((isAsync = true), callback),
    });
    const returned = (run as LoaderFunction).call(fake, input);
    Promise.resolve(returned).then((output) => isAsync || callback(null, output), callback);
  });
}

/** The real context, adjusted for `file`. The dry run is given up if the loader emits a file or asks for a module. */
function dryRunContext(context: Context, file: string, options: unknown, giveUp: () => void, members: object): object {
  const isText = typeof options === 'string';
  const withoutEffect = {
    resource: file,
    resourcePath: file,
    resourceQuery: '',
    resourceFragment: '',
    context: path.dirname(file),
    data: {},
    query: isText ? `?${options}` : (options ?? ''),
    getOptions: () => (isText ? (options.startsWith('{') ? JSON.parse(options) : parse(options)) : (options ?? {})),
    emitWarning() {},
    emitError: giveUp,
    emitFile: giveUp,
    loadModule: giveUp,
    importModule: () => (giveUp(), new Promise(() => {})),
    get _module() {
      giveUp();
      return { buildInfo: {}, buildMeta: {} };
    },
    ...members,
  };
  return Object.setPrototypeOf(withoutEffect, context);
}
