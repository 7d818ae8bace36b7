// What the plugins for esbuild and Bun share.
import path from 'node:path';
import { realPath } from '@inline/core/sources';
import type { Adapter } from './adapter';
import { Defines } from './edits/defines';
import type { Loaders } from './esbuild/loaders';
import { EXTERNAL, type Host } from './host';

interface Resolved {
  path: string;
  external?: boolean;
  namespace?: string;
  suffix?: string;
  sideEffects?: boolean;
  pluginData?: unknown;
  errors?: unknown[];
}

export interface Resolver {
  resolve(specifier: string, options: { importer: string; resolveDir: string; kind: string }): Promise<Resolved>;
}

/** Asks each question once, so make a new one for each build. */
export function hostOf(build: Resolver, adapter: Adapter, loaders: Loaders, define: object = {}): Host {
  const answers = new Map<string, Promise<string | undefined>>();
  const editors = new Map<string, Promise<string | undefined>>();
  const modules = new Map<string, Resolved>();
  const droppable = new Set<string>();
  const ask = async (specifier: string, importer: string): Promise<string | undefined> => {
    const found = await build.resolve(specifier, {
      importer,
      resolveDir: path.dirname(importer),
      kind: 'import-statement',
    });
    if (found.errors?.length) return undefined;
    if (found.external) return EXTERNAL + found.path;
    const id = `${!found.namespace || found.namespace === 'file' ? '' : `${found.namespace}:`}${found.path}${found.suffix ?? ''}`;
    for (const name of id === found.path ? [id, realPath(id)] : [id]) {
      modules.set(name, found);
      if (found.sideEffects === false) droppable.add(name);
    }
    return id;
  };
  return {
    resolve(specifier, from) {
      // A plugin's `onResolve` may answer differently for two files of one folder.
      const key = `${specifier}\0${from}`;
      // The bundler reports a failure when it comes to that import.
      if (!answers.has(key))
        answers.set(
          key,
          ask(specifier, from).catch(() => undefined),
        );
      return answers.get(key)!;
    },
    editorOf(file) {
      const { path: id = file, pluginData } = modules.get(file) ?? {};
      if (!editors.has(file))
        editors.set(file, loaders.editorOf(id, adapter.textOf(file) ?? '', adapter.root, pluginData));
      return editors.get(file)!;
    },
    mayDropUnused: (file) => droppable.has(file),
    // Both define this one by themselves, for a browser.
    defines: new Defines(['process.env.NODE_ENV', ...Object.keys(define)]),
  };
}
