// Rollup takes only one source from the map of a `transform` hook, so the others are put into the finished map.
import path from 'node:path';
import { resolveAliases, type Aliases, type EncodedMap } from '@inline/core/maps';
import { currentVersion } from '@inline/core/sources';
import { rewriteMapIn } from '../map-files';
import type { Meta } from './transformer';

interface ChunkMap extends EncodedMap {
  x_google_ignoreList?: number[];
}

/** The part of a chunk or an asset that we use. */
interface Output {
  fileName: string;
  sourcemapFileName?: string | null;
  modules?: object;
  code: string;
  map?: ChunkMap | null;
  source?: string;
}

interface OutputOptions {
  dir?: string;
  file?: string;
  sourcemap?: unknown;
  sourcemapFile?: string;
  sourcemapIgnoreList?: unknown;
  sourcemapPathTransform?: (source: string, mapFile: string) => string;
}

interface OutputContext {
  getModuleInfo(id: string): { meta?: Meta } | null;
}

/** The `generateBundle` hook. It runs first, since other plugins read the maps there. */
export const correctSourceMaps = {
  order: 'pre',
  handler(this: OutputContext, options: OutputOptions, bundle: Record<string, Output>): void {
    for (const chunk of options.sourcemap ? Object.values(bundle) : []) {
      const modules = Object.keys(chunk.modules ?? {}).flatMap((id): [string, Aliases][] => {
        const aliases = this.getModuleInfo(id)?.meta?.inline?.aliases;
        return aliases ? [[id, aliases]] : [];
      });
      if (modules.length === 0) continue;
      const correct = correctorFor(chunk, new Map(modules), options);
      if (options.sourcemap === 'inline') chunk.code = rewriteMapIn('.js', () => chunk.code, correct) ?? chunk.code;
      const asset = bundle[chunk.sourcemapFileName ?? `${chunk.fileName}.map`];
      if (asset) asset.source = rewriteMapIn('.map', () => asset.source!, correct) ?? asset.source;
      // Rolldown only notices an assignment, and Rollup's map has methods.
      if (chunk.map) chunk.map = Object.assign(chunk.map, correct(chunk.map));
    }
  },
};

function correctorFor(
  { fileName }: Output,
  modules: Map<string, Aliases>,
  { dir = '', file, sourcemapFile, sourcemapIgnoreList, sourcemapPathTransform }: OutputOptions,
): (map: ChunkMap) => ChunkMap {
  const output = path.resolve(sourcemapFile || file || path.join(dir, fileName));
  const relative = (id: string): string => path.relative(path.dirname(output), id);
  const nameOf = (id: string): string =>
    (sourcemapPathTransform?.(relative(id), `${output}.map`) ?? relative(id)).replaceAll('\\', '/');
  const isIgnored = (id: string): boolean =>
    typeof sourcemapIgnoreList === 'function'
      ? sourcemapIgnoreList(relative(id), `${output}.map`)
      : sourcemapIgnoreList !== false && id.includes('node_modules');
  const aliases = new Map([...modules].map(([id, table]) => [nameOf(id), table]));
  return (map) => {
    const ignored = [...(map.x_google_ignoreList ?? [])];
    const resolved = resolveAliases(map, {
      aliasesOf: (source) => aliases.get(source),
      nameOf,
      add(source, index) {
        if (isIgnored(source)) ignored.push(index);
        return currentVersion(source)?.text;
      },
    });
    return ignored.length > 0 ? { ...resolved, x_google_ignoreList: ignored } : resolved;
  };
}
