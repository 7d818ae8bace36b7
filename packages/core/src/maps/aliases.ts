// Babel, Rollup and Metro take all of a module's positions to be in one file. So a position in another file travels
// through them as an alias: the line of the call, and a column far past the end of that line. The finished map is then
// corrected. A map that is never corrected still has the line of the call.
import type * as t from '@babel/types';
import type { SourceMapSegment } from '@jridgewell/trace-mapping';
import type { Place, Position } from '../ast/positions';
import { walk } from '../ast/walk';
import { editedMappings, type EncodedMap } from './encoded-map';

/** What the aliases of one module stand for. It is plain data, since hosts keep it in their caches. */
export interface Aliases {
  /** Null is the module itself. */
  files: (string | null)[];
  /** Three numbers for each alias: an index into `files`, a line from 0, and a column. */
  places: number[];
}

/** No real line is this long. */
const FIRST_ALIAS = 2 ** 27;
/** Babel also maps to the one or two columns before a node's end, for a closing bracket. */
const SPACING = 3;

/** Gives each position that is written elsewhere an alias, if there are any. `undo` restores the tree. */
export function aliasPositions(program: t.Program): { aliases: Aliases; undo(): void } | undefined {
  const aliases: Aliases = { files: [], places: [] };
  const columns = new Map<string, number>();
  const replaced = new Map<t.Node, t.SourceLocation>();
  const columnFor = ({ file, line, column }: Place): number => {
    if (!aliases.files.includes(file ?? null)) aliases.files.push(file ?? null);
    const place = [aliases.files.indexOf(file ?? null), line - 1, column];
    const key = place.join();
    if (!columns.has(key)) {
      columns.set(key, FIRST_ALIAS + (columns.size + 1) * SPACING - 1);
      aliases.places.push(...place);
    }
    return columns.get(key)!;
  };
  const alias = ({ written, ...position }: Position): Position =>
    written ? { ...position, column: columnFor(written) } : position;

  walk(program, (node) => {
    const { loc } = node;
    if (!loc || !((loc.start as Position)?.written || (loc.end as Position)?.written)) return;
    replaced.set(node, loc);
    node.loc = { ...loc, start: alias(loc.start), end: alias(loc.end) };
  });
  return replaced.size > 0 ? { aliases, undo: () => replaced.forEach((loc, node) => (node.loc = loc)) } : undefined;
}

/** For a module that is printed with its positions in many files: makes aliases of those that are not in `own`. */
export function aliasSources(
  mappings: SourceMapSegment[][],
  sources: readonly (string | null)[],
  own: string,
): Aliases | undefined {
  const aliases: Aliases = { files: [...sources], places: [] };
  for (const line of mappings) {
    for (const segment of line) {
      if (segment.length === 1) continue;
      const [, source, sourceLine, column] = segment;
      segment[1] = 0;
      if (sources[source] === own) continue;
      segment[2] = 0;
      segment[3] = FIRST_ALIAS + (aliases.places.push(source, sourceLine, column) / 3) * SPACING - 1;
    }
  }
  return aliases.places.length > 0 ? aliases : undefined;
}

export interface AliasResolver {
  /** The aliases of the module that has this name in the map. */
  aliasesOf(source: string): Aliases | undefined;
  /** The name that the host gives a file in this map. */
  nameOf(file: string): string;
  /** Called for each file that the map did not have. It returns the text for `sourcesContent`. */
  add(file: string, index: number): string | undefined;
}

/** Replaces the aliases in a map. The sources that it has keep their indexes. */
export function resolveAliases<Map extends EncodedMap>(map: Map, resolver: AliasResolver): Map {
  const tables = map.sources.map((source) => (source === null ? undefined : resolver.aliasesOf(source)));
  if (!tables.some(Boolean)) return map;
  const sources = [...map.sources];
  const sourcesContent = map.sourcesContent && [...map.sourcesContent];
  const indexes: Record<string, number> = {};
  const indexOf = (file: string): number => {
    const name = resolver.nameOf(file);
    if (sources.includes(name)) return sources.indexOf(name);
    const text = resolver.add(file, sources.length);
    if (sourcesContent) sourcesContent[sources.length] = text ?? null;
    return sources.push(name) - 1;
  };

  const mappings = editedMappings(map, (segment) => {
    const offset = segment[3] - FIRST_ALIAS;
    if (offset < 0 || !tables[segment[1]]) return;
    const { files, places } = tables[segment[1]]!;
    const at = 3 * Math.floor(offset / SPACING);
    const file = files[places[at]];
    if (file) segment[1] = indexes[file] ??= indexOf(file);
    segment[2] = places[at + 1];
    segment[3] = Math.max(0, places[at + 2] - (SPACING - 1 - (offset % SPACING)));
  });
  return { ...map, sources, sourcesContent, mappings };
}
