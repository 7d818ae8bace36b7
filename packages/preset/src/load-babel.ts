import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import type * as BabelCore from '@babel/core';
import { userError } from '@inline/core';
import { cached } from '@inline/core/sources';
import type { MaybePromise } from './adapters/maybe-promise';

export type Babel = typeof BabelCore & { loadOptionsAsync(options: BabelCore.TransformOptions): Promise<unknown> };

const loaded = new Map<string, MaybePromise<Babel>>();

/** The project's own Babel, 7 or 8: its config and its other plugins are written for that one. */
export function loadBabel(root: string): MaybePromise<Babel> {
  return cached(loaded, root, () => load(root));
}

type Generate = (node: object, options: object) => { code: string };

const generators = new Map<string, Generate>();

/** The code generator of that Babel. */
export function loadGenerator(root: string): Generate {
  return cached(generators, root, () => createRequire(entryOf(root))('@babel/generator').default);
}

function entryOf(root: string): string {
  try {
    return require.resolve('@babel/core', { paths: [root, __dirname] });
  } catch {
    throw userError('@babel/core is not installed here. Run: npm install --save-dev @babel/core');
  }
}

function load(root: string): MaybePromise<Babel> {
  const entry = entryOf(root);
  try {
    return require(entry);
  } catch {
    // Babel 8 is an ES module.
    return import(pathToFileURL(entry).href).catch((error: Error) => {
      throw userError(`@babel/core does not load on Node ${process.versions.node}: ${error.message}`);
    });
  }
}
