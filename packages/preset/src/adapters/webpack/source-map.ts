// webpack takes a file that code was pasted from for another than the module of that file, and names one of the two
// `./vec.js?572c`. This gives both the plain name.
import type { EncodedMap } from '@inline/core/maps';
import { mergeSources, rewriteMapIn } from '../map-files';

export interface Emitting {
  hooks: {
    processAssets: {
      tap(options: { name: string; stage: number }, run: (assets: Record<string, { source(): unknown }>) => void): void;
    };
  };
  updateAsset(name: string, source: object): void;
}

/** Right after `PROCESS_ASSETS_STAGE_DEV_TOOLING`, in which the maps are written. */
const STAGE = 501;

export function mergeSourcesOf(compilation: Emitting, RawSource: new (text: string) => object): void {
  compilation.hooks.processAssets.tap({ name: 'inline', stage: STAGE }, (assets) => {
    const rewriteAll = (rewrite: (map: EncodedMap) => EncodedMap): void => {
      for (const name of Object.keys(assets)) {
        const text = rewriteMapIn(name, () => String(assets[name].source()), rewrite);
        if (text) compilation.updateAsset(name, new RawSource(text));
      }
    };
    // The two may be in different chunks.
    const texts = new Map<string | null, string | null | undefined>();
    rewriteAll((map) => (map.sources.forEach((source, at) => texts.set(source, map.sourcesContent?.[at])), map));
    const plainName = (source: string | null): string | null => {
      const name = source?.replace(/(\.[cm]?[jt]sx?)\?[\da-f]{4}$/, '$1') ?? null;
      return texts.has(name) && texts.get(name) === texts.get(source) ? name : source;
    };
    const isRenamed = (source: string | null): boolean => plainName(source) !== source;
    if ([...texts.keys()].some(isRenamed))
      rewriteAll((map) =>
        map.sources.some(isRenamed) ? mergeSources({ ...map, sources: map.sources.map(plainName) }) : map,
      );
  });
}
