import { pathToFileURL } from 'node:url';
import type * as BabelCore from '@babel/core';
import { UsageError } from './exit';

export interface Babel extends Pick<typeof BabelCore, 'transformAsync'> {
  loadOptionsAsync(options: BabelCore.TransformOptions): Promise<unknown>;
}

/** The project's own Babel, 7 or 8: its config and its other plugins are written for that one. */
export async function loadBabel(): Promise<Babel> {
  let entry: string;
  try {
    entry = require.resolve('@babel/core', { paths: [process.cwd(), __dirname] });
  } catch {
    throw new UsageError('@babel/core is not installed here. Run: npm install --save-dev @babel/core');
  }
  // Babel 8 is an ES module.
  return import(pathToFileURL(entry).href).catch((error: Error) => {
    throw new UsageError(`@babel/core does not load on Node ${process.versions.node}: ${error.message}`);
  });
}
