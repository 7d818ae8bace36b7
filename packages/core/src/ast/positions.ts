// Where pasted code comes from, for source maps.
import type * as t from '@babel/types';
import { annotation } from './annotations';
import { walk } from './walk';

/** Where a token is written. Lines count from 1 and columns from 0. The file being compiled has no name. */
export interface Place {
  file?: string;
  line: number;
  column: number;
}

/**
 * Messages and other plugins take a `loc` to be in the file being compiled. So code from another file has the position
 * of its call, and its own in `written`. That is part of the `loc`, which survives when another plugin rebuilds a node.
 */
export type Position = t.SourceLocation['start'] & { written?: Place };

/** What a node maps to, if that is not its `loc`. The `loc` is what messages point at, until the last step. */
export const MAPS_TO = annotation<t.SourceLocation>('mapsTo');

/** The `loc` of a copy of a function in the same file stays the function's own, and `call` is that of the call. */
export type Loc = t.SourceLocation & { call?: t.SourceLocation };

export function placeAt(position: Position): Place {
  return position.written ?? position;
}

/** The `loc` for code that is written at `loc`, in `file`, and stands in the place of `call`. */
export function pastedLoc(loc: t.SourceLocation, call: t.SourceLocation, file: string | undefined): t.SourceLocation {
  const move = ({ line, column, written }: Position, to: Position): Position => ({
    line: to.line,
    column: to.column,
    index: to.index,
    written: written ?? { file, line, column },
  });
  return {
    start: move(loc.start, call.start),
    end: move(loc.end, call.end),
    filename: call.filename,
    identifierName: loc.identifierName,
  };
}

export function mappedLoc(node: t.Node): Loc | undefined {
  return MAPS_TO.of(node) ?? node.loc ?? undefined;
}

/** Has the nodes that we made, such as temporaries and guards, map to their site, and tells the others their `call`. */
export function mapToSite<N extends t.Node>(replacement: N, site: t.Node): N {
  const siteLoc = mappedLoc(site);
  if (!siteLoc) return replacement;
  const call = siteLoc.call ?? siteLoc;
  const withCall = (loc: Loc): Loc => {
    const { start, end } = loc.call ?? loc;
    return start.line < call.start.line || end.line > call.end.line ? { ...loc, call } : loc;
  };
  walk(replacement, (node) => {
    const mapped = MAPS_TO.of(node);
    node.loc &&= withCall(node.loc);
    if (mapped || !node.loc) MAPS_TO.set(node, mapped ? withCall(mapped) : siteLoc);
  });
  return replacement;
}

/** Has a value that is substituted for a variable map to that read of the variable. */
export function mapToRead<N extends t.Node>(value: N, read: t.Node): N {
  const loc = mappedLoc(read);
  return loc ? MAPS_TO.set(value, loc) : value;
}
