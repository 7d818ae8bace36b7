import type { DecodedSourceMap, SourceMapInput, SourceMapSegment } from '@jridgewell/trace-mapping';

/** A source map, with whatever other fields its host has added. */
export interface EncodedMap {
  sources: (string | null)[];
  sourcesContent?: (string | null)[];
  mappings: string;
}

/** A generated column, then an index into `sources`, a line from 0 and a column. */
type Segment = Exclude<SourceMapSegment, [number]>;

/** The map's `mappings`, after `edit` has changed each segment that has a source. */
export function editedMappings(map: EncodedMap, edit: (segment: Segment) => void): string {
  const { TraceMap, decodedMappings, encodedMappings } =
    require('@jridgewell/trace-mapping') as typeof import('@jridgewell/trace-mapping');
  const mappings = decodedMappings(new TraceMap(map as unknown as SourceMapInput)) as SourceMapSegment[][];
  for (const line of mappings) for (const segment of line) if (segment.length !== 1) edit(segment);
  const decoded: DecodedSourceMap = { version: 3, names: [], sources: [], mappings };
  return encodedMappings(new TraceMap(decoded));
}
