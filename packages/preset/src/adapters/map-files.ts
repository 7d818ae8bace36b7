// The source maps in what a bundler has written.
import { writeFileSync } from 'node:fs';
import { editedMappings, type EncodedMap } from '@inline/core/maps';
import { cached, readIfPossible } from '@inline/core/sources';

const COMMENT = '//# sourceMappingURL=';
/** A debug id may follow the map. */
const INLINE_MAP = /^(.*?=data:application\/json;\S*?base64,)([\w+/=]+)(\s*(?:\/\/.*\s*)?)$/;

/** The new text of a script's `.map` file, or of a script that ends in its map. Undefined if nothing changes. */
export function rewriteMapIn(
  name: string,
  read: () => string,
  rewrite: (map: EncodedMap) => EncodedMap,
): string | undefined {
  const rewritten = (json: string): string | undefined => {
    const map = tryToParse(json);
    const result = map && rewrite(map);
    return result === map ? undefined : JSON.stringify(result);
  };
  if (/\.map(?:\?|$)/.test(name)) return rewritten(read());
  const code = /\.[cm]?js(?:\?|$)/.test(name) ? read() : '';
  const start = code.lastIndexOf(COMMENT);
  const [, before, encoded, after] = (start >= 0 && INLINE_MAP.exec(code.slice(start))) || [];
  const json = encoded && rewritten(Buffer.from(encoded, 'base64').toString());
  return json && code.slice(0, start) + before + Buffer.from(json).toString('base64') + after;
}

export function rewriteMapInFile(file: string, rewrite: (map: EncodedMap) => EncodedMap): void {
  const text = rewriteMapIn(file, () => readIfPossible(file) ?? '', rewrite);
  if (text) writeFileSync(file, text);
}

/** An asset may be named `.map` and be something else. */
function tryToParse(json: string): EncodedMap | undefined {
  try {
    const map = JSON.parse(json) as EncodedMap;
    return typeof map.mappings === 'string' && Array.isArray(map.sources) ? map : undefined;
  } catch {
    return undefined;
  }
}

interface MapWithLists extends EncodedMap {
  ignoreList?: number[];
  x_google_ignoreList?: number[];
}

/** Lists once each source that is there several times with the same text. Returns the map itself if none is. */
export function mergeSources(map: MapWithLists): MapWithLists {
  const firsts = new Map<string | null, number>();
  const isFirst: boolean[] = [];
  const indexes: number[] = [];
  let count = 0;
  map.sources.forEach((source, index) => {
    const first = cached(firsts, source, () => index);
    isFirst[index] = first === index || map.sourcesContent?.[first] !== map.sourcesContent?.[index];
    indexes[index] = isFirst[index] ? count++ : indexes[first];
  });
  if (count === indexes.length) return map;
  const renumbered = (list?: number[]): number[] | undefined => list && [...new Set(list.map((at) => indexes[at]))];
  return {
    ...map,
    sources: map.sources.filter((_, index) => isFirst[index]),
    sourcesContent: map.sourcesContent?.filter((_, index) => isFirst[index]),
    mappings: editedMappings(map, (segment) => (segment[1] = indexes[segment[1]])),
    ignoreList: renumbered(map.ignoreList),
    x_google_ignoreList: renumbered(map.x_google_ignoreList),
  };
}
