import path from 'node:path';
import type { SourceMapInput } from '@jridgewell/remapping';
import type { EncodedMap } from './encoded-map';

/** The name for `file` in a map that calls the file `known` by `name`. A URL stays as it is. */
export function nameBeside(name: string, known: string, file: string): string {
  if (file === known || !path.isAbsolute(file)) return file === known ? name : file;
  const relative = path.relative(path.dirname(known), file).replaceAll('\\', '/');
  const [, scheme = '', rest] = /^(\w{2,}:\/*)?(.*)/.exec(name)!;
  return scheme + path.posix.join(path.posix.dirname(rest), relative);
}

/** Follows each source that has a map of its own, given by the source's name, to what it was compiled from. */
export function traceThrough(map: EncodedMap, inputMaps: Map<string, EncodedMap>): EncodedMap {
  const remapping = require('@jridgewell/remapping') as typeof import('@jridgewell/remapping').default;
  // The library normalises the names that it is given, so it gets indexes.
  const indexed = { ...map, sourceRoot: undefined, sources: map.sources.map((_, index) => String(index)) };
  const { sources, sourcesContent, names, mappings } = remapping(indexed as SourceMapInput, (index, context) => {
    if (context.depth > 1) return null;
    const name = map.sources[Number(index)]!;
    context.source = inputMaps.has(name) ? '' : name;
    return inputMaps.get(name) as SourceMapInput | undefined;
  });
  return { ...map, sources, sourcesContent, names, mappings } as EncodedMap;
}
