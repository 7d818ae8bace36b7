// esbuild lists the sources of each module by themselves, so a file would be there once more for each importer.
import path from 'node:path';
import { mergeSources, rewriteMapIn, rewriteMapInFile } from '../map-files';

/** The part of esbuild's result that we use. It has the files only if they are not written. */
export interface BuildResult {
  metafile?: { inputs: Record<string, object>; outputs: Record<string, object> };
  outputFiles?: { path: string; contents: Uint8Array }[];
}

export function mergeSourcesOf({ metafile, outputFiles }: BuildResult, root: string): void {
  for (const output of outputFiles ?? []) {
    const merged = rewriteMapIn(output.path, () => Buffer.from(output.contents).toString(), mergeSources);
    if (merged) output.contents = Buffer.from(merged);
  }
  for (const name of outputFiles ? [] : Object.keys(metafile?.outputs ?? {}))
    rewriteMapInFile(path.resolve(root, name), mergeSources);
}
