// The source map that a compiled file names in its last comment.
import path from 'node:path';
import { packageFileOf } from '../sources/modules/configs';
import { readIfPossible } from '../sources/staleness/files';
import type { EncodedMap } from './encoded-map';

const COMMENT = /\/[/*][#@]\s*sourceMappingURL=([^\s'"`*]+)(?:\s*\*\/)?\s*$/;

/** Its sources are absolute paths or URLs. A map that cannot be read counts as none, as it does in the hosts. */
export function ownMapOf(file: string, text: string): EncodedMap | undefined {
  const url = COMMENT.exec(text)?.[1];
  if (!url) return undefined;
  try {
    const inline = /^data:[^,]*;base64,(.*)/.exec(url)?.[1];
    const mapFile = inline ? file : path.resolve(path.dirname(file), decodeURI(url));
    // As in Babel, a file may not pull one from outside its package into a bundle's map.
    const home = path.dirname(packageFileOf(path.dirname(file)) ?? file);
    if (!mapFile.startsWith(home + path.sep)) return undefined;
    const json = inline ? Buffer.from(inline, 'base64').toString() : readIfPossible(mapFile);
    const { sourceRoot, ...map } = JSON.parse(json!) as EncodedMap & { sourceRoot?: string };
    if (typeof map.mappings !== 'string') return undefined;
    const absolute = (source: string): string =>
      /^\w{2,}:/.test(source) ? source : path.resolve(path.dirname(mapFile), source);
    const root = sourceRoot ? sourceRoot.replace(/\/?$/, '/') : '';
    return { ...map, sources: map.sources.map((source) => source && absolute(root + source)) };
  } catch {
    return undefined;
  }
}
