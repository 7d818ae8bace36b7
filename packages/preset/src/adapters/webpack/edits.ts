// Whether a loader that we do not know changes a text. No host tells before it builds that module, so it is tried.
import path from 'node:path';
import { parse } from 'node:querystring';
import { pathToFileURL } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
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
  isUnchanged: Promise<boolean>;
  /** Calls of the methods in `WATCHING`. */
  watched: [method: (typeof WATCHING)[number], file: string][];
}

const WATCHING = ['addDependency', 'addContextDependency', 'addMissingDependency'] as const;

/** By build and file, since a source has many importers. */
const trials = new WeakMap<object, Map<string, Trial[]>>();

/** The first of `editors` that may change `text`. The module of `context` then depends on all that they have read. */
export async function findEditor(
  context: Context,
  editors: Loader[],
  file: string,
  text: string,
): Promise<Loader | undefined> {
  for (const editor of editors) {
    const { isUnchanged, watched } = trialOf(context, editor, file, text);
    const leavesAlone = await isUnchanged;
    for (const [method, each] of watched) context[method](each);
    if (!leavesAlone) return editor;
  }
  return undefined;
}

function trialOf(context: Context, editor: Loader, file: string, text: string): Trial {
  const build = context._compilation ?? context;
  const byFile = trials.get(build) ?? new Map<string, Trial[]>();
  const earlier = byFile.get(file) ?? [];
  const known = earlier.find((each) => each.text === text && isDeepStrictEqual(each.editor, editor));
  if (known) return known;
  const watched: Trial['watched'] = [];
  const watching = WATCHING.map((method) => [method, (each: string) => watched.push([method, each])]);
  const isUnchanged = tryOut(context, editor, file, text, Object.fromEntries(watching)).catch(() => false);
  const trial = { editor, text, isUnchanged, watched };
  trials.set(build, byFile.set(file, [...earlier, trial]));
  return trial;
}

async function tryOut(
  context: Context,
  editor: Loader,
  file: string,
  text: string,
  watching: object,
): Promise<boolean> {
  const [name, query] = editor.loader.split(/\?(.*)/s);
  const imported: LoaderExports = await import(
    pathToFileURL(require.resolve(name, { paths: [context.rootContext] })).href
  );
  const exported = imported.default?.default ? imported.default : imported;
  const run = exported.default;
  // A pitch may skip the text altogether.
  if (typeof run !== 'function' || [exported, run as LoaderExports].some(({ pitch }) => pitch)) return false;
  const input = exported.raw || (run as LoaderExports).raw ? Buffer.from(text) : text;

  return new Promise((resolve) => {
    let isAsync = false;
    const callback: Callback<unknown> = (error, output) => resolve(!error && String(output) === text);
    const trial = trialContext(context, file, editor.options ?? query, () => resolve(false), {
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
