// Finds where in the project's sources a frame of a sampled profile is.
import { existsSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { AnyMap, originalPositionFor, sourceContentFor, type TraceMap } from '@jridgewell/trace-mapping';
import { cached, readIfPossible, realPath } from '@inline/core/sources';
import { UsageError } from '../exit';
import type { Frame } from './samples';

export interface SourcePlace {
  file: string;
  /** The file as it was built, if the map has that. */
  text: string;
  line: number;
  column: number;
}

interface MapFile {
  path: string;
  map: TraceMap;
}

export class Locator {
  private readonly maps = new Map<string, MapFile | undefined>();
  private readonly files = new Map<string, string | undefined>();
  private readonly texts = new Map<string, string>();

  /** A map belongs to the script that it is named after. Failing that, a single map belongs to the busiest script. */
  constructor(
    frames: Frame[],
    mapPaths: string[],
    private readonly root: string,
  ) {
    const times = new Map<string, number>();
    for (const { place, microseconds } of frames) {
      if (place && !place.script.startsWith('node:'))
        times.set(place.script, (times.get(place.script) ?? 0) + microseconds);
    }
    // Among scripts with names, bytecode is a function for which Hermes kept no lines, and no map of a script fits it.
    if (times.size > 1 && times.has('') && frames.every(({ place, isTopLevel }) => !isTopLevel || place?.script !== ''))
      times.delete('');
    const scripts = [...times.keys()].sort((a, b) => times.get(b)! - times.get(a)!);
    for (const given of mapPaths.map(readMap)) {
      const names = [path.basename(given.path, '.map'), path.basename(given.map.file ?? given.path)];
      const named = scripts.filter((script) => names.includes(path.basename(pathOf(script))));
      for (const script of named.length > 0 || mapPaths.length > 1 ? named : scripts.slice(0, 1))
        this.maps.set(script, given);
    }
  }

  locate({ script, line, column }: NonNullable<Frame['place']>): SourcePlace | undefined {
    if (script.startsWith('node:')) return undefined;
    const built = this.find(script, this.root);
    const mapFile = cached(this.maps, script, () =>
      built && existsSync(`${built}.map`) ? readMap(`${built}.map`) : undefined,
    );
    if (!mapFile) return built ? { file: built, text: this.textOf(built), line, column } : undefined;

    const original = originalPositionFor(mapFile.map, { line, column });
    if (typeof original.source !== 'string') return undefined;
    const file = this.find(original.source, path.dirname(mapFile.path));
    if (!file) return undefined;
    const text = this.textOf(file, sourceContentFor(mapFile.map, original.source));
    return { file, text, line: original.line, column: original.column };
  }

  private textOf(file: string, inMap?: string | null): string {
    return cached(this.texts, file, () => inMap ?? readIfPossible(file) ?? '');
  }

  /** `webpack://app/./src/a.js`, or a path of another machine, is the file in the project that has its longest end. */
  private find(url: string, base: string): string | undefined {
    return cached(this.files, `${base}\0${url}`, () => {
      const name = pathOf(url);
      const parts = name.split(/[\\/]/);
      // A package's `index.js` is not the project's.
      const last = parts.includes('node_modules') ? parts.lastIndexOf('node_modules') : parts.length - 1;
      const ends = parts.slice(0, last + 1).map((_, index) => path.join(this.root, ...parts.slice(index)));
      const file = [path.resolve(base, name), ...ends].find((each) => existsSync(each) && statSync(each).isFile());
      return file && realPath(file);
    });
  }
}

function pathOf(url: string): string {
  try {
    if (url.startsWith('file:')) return fileURLToPath(url);
    return /^[\w-]{2,}:\/\//.test(url) ? decodeURIComponent(url.replace(/^[\w-]+:\/\/|[?#].*/g, '')) : url;
  } catch {
    return url;
  }
}

function readMap(file: string): MapFile {
  const text = readFileSync(file, 'utf8');
  try {
    const map = new AnyMap(text);
    // Decodes the mappings, so that a fault in them shows here.
    originalPositionFor(map, { line: 1, column: 0 });
    return { path: path.resolve(file), map };
  } catch {
    throw new UsageError(`${file} is not a source map.`);
  }
}
