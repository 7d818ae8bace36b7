// Bun reads no source map from a plugin, so ours are applied to the maps that a build has written.
import { nameBeside, traceThrough, type EncodedMap } from '@inline/core/maps';
import { rewriteMapInFile } from './map-files';

/** Our output's map and file, by the text of the output. That text is the source's content in Bun's map. */
export type Compiled = Map<string, { file: string; map: EncodedMap }>;

export function applyMaps(outputs: { path: string }[], compiled: Compiled): void {
  const apply = (bundleMap: EncodedMap): EncodedMap => {
    const inputMaps = new Map<string, EncodedMap>();
    bundleMap.sources.forEach((name, index) => {
      const { file, map } = compiled.get(bundleMap.sourcesContent?.[index] ?? '') ?? {};
      if (map) inputMaps.set(name!, { ...map, sources: map.sources.map((each) => nameBeside(name!, file!, each!)) });
    });
    return inputMaps.size > 0 ? traceThrough(bundleMap, inputMaps) : bundleMap;
  };
  for (const { path } of outputs) rewriteMapInFile(path, apply);
}
