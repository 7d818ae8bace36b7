// Whether a loader that we do not know changes a text. No host tells before it builds that module, so it is tried.
import path from 'node:path';
import { parse } from 'node:querystring';
import { pathToFileURL } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import type { Edit } from '../edits/edit';
import type { Callback, Context, Loader } from './context';

interface LoaderExports {
  default?: LoaderExports;
  pitch?: unknown;
  raw?: boolean;
}

type Run = (this: object, text: string | Buffer) => unknown;

interface Trial {
  editor: Loader;
  text: string;
  /** Undefined if the loader cannot be tried. */
  output: Promise<string | undefined>;
  /** Calls of the methods in `WATCHING`. */
  watched: [method: (typeof WATCHING)[number], file: string][];
}

const WATCHING = ['addDependency', 'addContextDependency', 'addMissingDependency'] as const;

/** By build and file, since a source has many importers. */
const trials = new WeakMap<object, Map<string, Trial[]>>();

/** A loader that may change a text. */
export interface LoaderEdit {
  loader: string;
  /** Undefined if the loader cannot be run outside a real build. */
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
    const { output, watched } = trialOf(context, editor, file, text);
    const after = await output;
    for (const [method, each] of watched) context[method](each);
    if (after !== text)
      edits.push({ loader: editor.loader, edit: after === undefined ? after : { before: text, after } });
  }
  return edits;
}

function trialOf(context: Context, editor: Loader, file: string, text: string): Trial {
  const build = context._compilation ?? context;
  const byFile = trials.get(build) ?? new Map<string, Trial[]>();
  const earlier = byFile.get(file) ?? [];
  const known = earlier.find((each) => each.text === text && isDeepStrictEqual(each.editor, editor));
  if (known) return known;
  const watched: Trial['watched'] = [];
  const watching = WATCHING.map((method) => [method, (each: string) => watched.push([method, each])]);
  const output = tryOut(context, editor, file, text, Object.fromEntries(watching)).catch(() => undefined);
  const trial = { editor, text, output, watched };
  trials.set(build, byFile.set(file, [...earlier, trial]));
  return trial;
}

async function tryOut(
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
  // A pitch may skip the text altogether.
  if (typeof run !== 'function' || [exported, run as LoaderExports].some(({ pitch }) => pitch)) return undefined;
  const input = exported.raw || (run as LoaderExports).raw ? Buffer.from(text) : text;

  return new Promise((resolve) => {
    let isAsync = false;
    const callback: Callback<unknown> = (error, output) => resolve(error ? undefined : String(output));
    const trial = trialContext(context, file, editor.options ?? query, () => resolve(undefined), {
      ...watching,
      callback,
      async: () => ((isAsync = true), callback),
    });
    const returned = (run as Run).call(trial, input);
    Promise.resolve(returned).then((output) => isAsync || callback(null, output), callback);
  });
}

/** The real context as it would be for `file`. A file or a module that it asks for counts as a change. */
function trialContext(context: Context, file: string, options: unknown, giveUp: () => void, members: object): object {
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
