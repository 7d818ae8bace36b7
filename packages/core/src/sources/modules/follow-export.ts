import type { Skip } from '../../report/catalogue';
import { cached } from '../cached';
import type { ModuleGraph, Source } from './graph';
import { NAMESPACE, type Import } from './record';

/** A specifier, and the file that it is resolved from. */
export interface ModuleRequest {
  readonly from: string;
  readonly specifier: string;
}

/** An export that a source defines itself, or that source's namespace. */
export interface Export {
  readonly kind: 'export';
  readonly source: Source;
  readonly name: Import['name'];
  /** The last import or re-export on the way, which is the one that names `source`. */
  readonly via: ModuleRequest;
  /** The modules that re-export it, starting with the one that the importer names. */
  readonly barrels: readonly Source[];
  /** Why it may not be inlined. */
  readonly obstacle?: Skip;
}

/** Where an import leads. */
export type Origin =
  | Export
  /** To a file whose exports are not known: one that is no source, or no ES module. */
  | { readonly kind: 'outside'; readonly file: string }
  /** To a source that has no such export. */
  | { readonly kind: 'absent' }
  | { readonly kind: 'unreadable'; readonly obstacle: Skip };

/** Which `export *` of a barrel may give a name. The numbers are positions in `ModuleRecord.stars`. */
interface StarIndex {
  readonly byName: Map<string, number[]>;
  /** Those whose names are not all known. They are followed for every name. */
  readonly unknown: number[];
}

const ABSENT: Origin = { kind: 'absent' };

const starIndexes = new WeakMap<ModuleGraph, Map<Source, StarIndex>>();

/** Follows an import through re-exports and barrels, as the specification's ResolveExport does. */
export function followImport(
  graph: ModuleGraph,
  via: ModuleRequest,
  name: Import['name'],
  seen = new Set<string>(),
): Origin {
  const { file, isSource, alternative, missing } = graph.resolve(via.specifier, via.from);
  if (missing) return unreadable(missing, 'there is no such file.');
  const source = isSource ? graph.load(file!) : undefined;
  if (source && 'problem' in source) return unreadable(source.file, source.problem);
  if (!source || !declaresItsExports(source)) return { kind: 'outside', file: file ?? via.specifier };

  const found = followExport(graph, source, via, name, seen);
  const isReexported = found.kind === 'export' && found.source !== source;
  const origin = isReexported ? { ...found, barrels: [source, ...found.barrels] } : found;
  // Only a warning, since most builds never pick the other file.
  if (alternative) {
    const detail = `"${via.specifier}" means ${file}, but a bundler may pick ${alternative}`;
    return withObstacle(origin, 'AMBIGUOUS_IMPORT', detail, 'warn');
  }
  if (source.writesExports)
    return withObstacle(origin, 'TIED_TO_FILE', `${file} also writes to \`module.exports\``, 'warn');
  const { directive } = source;
  return directive ? withObstacle(origin, 'TIED_TO_FILE', `${file} has the directive '${directive}'`) : origin;
}

export function isSameExport(one: Origin, other: Origin): boolean {
  if (one.kind !== 'export' || other.kind !== 'export' || one.source !== other.source) return false;
  const localOf = ({ source, name }: Export) => (name === NAMESPACE ? name : source.record.exports.get(name));
  return localOf(one) === localOf(other);
}

export function unreadable(file: string, problem: string): Origin & { kind: 'unreadable' } {
  return { kind: 'unreadable', obstacle: { code: 'UNREADABLE_SOURCE', detail: `${file}: ${problem}` } };
}

/** Whether a source's exports are known: it is an ES module, or empty. A file of only types is empty by now. */
function declaresItsExports({ kind, ast }: Source): boolean {
  return kind === 'module' || ast.program.body.length === 0;
}

function followExport(
  graph: ModuleGraph,
  source: Source,
  via: ModuleRequest,
  name: Import['name'],
  seen: Set<string>,
): Origin {
  const own = name === NAMESPACE ? '' : source.record.exports.get(name);
  if (name === NAMESPACE || typeof own === 'string') return { kind: 'export', source, name, via, barrels: [] };

  const visit = `${source.file}\0${name}`;
  if (seen.has(visit)) return ABSENT;
  seen.add(visit);
  const from = source.file;
  if (own?.hasAttributes) return { kind: 'outside', file: own.specifier };
  if (own) return followImport(graph, { from, specifier: own.specifier }, own.name, seen);
  if (name === 'default') return ABSENT;

  const { byName, unknown } = starIndexOf(graph, source);
  const candidates = [...(byName.get(name) ?? []), ...unknown]
    .sort((a, b) => a - b)
    .map((position) => followImport(graph, { from, specifier: source.record.stars[position] }, name, seen))
    .filter(({ kind }) => kind !== 'absent');
  return chooseAmongStars(candidates, source, name);
}

/** Indexes a barrel's `export *`s by name, to avoid searching them all. `outer` has the barrels being indexed. */
function starIndexOf(graph: ModuleGraph, barrel: Source, outer: Source[] = []): StarIndex {
  const namesOf = (specifier: string): string[] | undefined => {
    const { file, isSource } = graph.resolve(specifier, barrel.file);
    const source = isSource ? graph.load(file!) : undefined;
    if (!source || 'problem' in source || !declaresItsExports(source) || outer.includes(source)) return undefined;
    const { byName, unknown } = starIndexOf(graph, source, [...outer, barrel]);
    return unknown.length > 0 ? undefined : [...source.record.exports.keys(), ...byName.keys()];
  };
  const indexes = cached(starIndexes, graph, () => new Map<Source, StarIndex>());
  return cached(indexes, barrel, () => {
    const index: StarIndex = { byName: new Map(), unknown: [] };
    barrel.record.stars.forEach((specifier, position) => {
      const names = namesOf(specifier);
      if (!names) index.unknown.push(position);
      for (const name of new Set(names)) cached(index.byName, name, () => []).push(position);
    });
    return index;
  });
}

/** `export *` gives a name only if every module that has that name means the same variable by it. */
function chooseAmongStars(candidates: Origin[], barrel: Source, name: string): Origin {
  const broken = candidates.find((origin) => origin.kind === 'unreadable');
  const found = candidates.find((origin) => origin.kind === 'export');
  if (!found) return broken ?? candidates[0] ?? ABSENT;
  if (broken) return { ...found, obstacle: broken.obstacle };

  const other = candidates.find((origin) => !isSameExport(origin, found));
  if (other?.kind !== 'export' && other?.kind !== 'outside') return found;
  const alsoFrom =
    other.kind === 'export'
      ? `and from ${other.source.file}`
      : `and may from ${other.file}, which is not in \`sources\``;
  return withObstacle(
    found,
    'AMBIGUOUS_IMPORT',
    `\`export *\` in ${barrel.file} takes \`${name}\` from ${found.source.file} ${alsoFrom}`,
    // A null character marks a virtual module, such as the stub that a framework substitutes for a server's file.
    other.kind === 'outside' && other.file.includes('\0') ? 'warn' : undefined,
  );
}

function withObstacle(origin: Origin, code: Skip['code'], detail: string, atMost?: Skip['atMost']): Origin {
  return origin.kind === 'export' ? { ...origin, obstacle: { code, detail, atMost } } : origin;
}
