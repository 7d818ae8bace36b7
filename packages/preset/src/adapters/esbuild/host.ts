// What the plugins for esbuild and Bun share.
import path from 'node:path';
import { cached, realPath } from '@inline/core/sources';
import type { Adapter } from '../adapter';
import { Defines } from '../edits/defines';
import { EXTERNAL, type Host } from '../host';
import type { OtherLoaders } from './dry-run';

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

/** The host caches its answers, so make a new one for each build. */
export function hostOf(build: Resolver, adapter: Adapter, loaders: OtherLoaders, define: object = {}): Host {
  const resolutions = new Map<string, Promise<string | undefined>>();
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
      // Ignore a failure. The bundler reports it when it resolves that import itself.
      return cached(resolutions, key, () => ask(specifier, from).catch(() => undefined));
    },
    changedBy(file) {
      const { path: id = file, pluginData } = modules.get(file) ?? {};
      return cached(editors, file, () => loaders.changedBy(id, adapter.textOf(file) ?? '', adapter.root, pluginData));
    },
    mayDropUnused: (file) => droppable.has(file),
    // esbuild and Bun define `process.env.NODE_ENV` by themselves in a build for browsers.
    defines: new Defines(['process.env.NODE_ENV', ...Object.keys(define)]),
  };
}
