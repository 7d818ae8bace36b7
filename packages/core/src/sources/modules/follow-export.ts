import type { Skip } from '../../report/catalogue';
import type { ModuleGraph, Source } from './graph';
import { NAMESPACE, type Import } from './record';

/** A specifier, and the file in which it has its meaning. */
export interface Request {
  readonly from: string;
  readonly specifier: string;
}

/** An export of a source's own, or that source's namespace. */
export interface Export {
  readonly kind: 'export';
  readonly source: Source;
  readonly name: Import['name'];
  /** The last import on the way there. */
  readonly via: Request;
  /** The modules that pass it on, starting with the one that the importer names. */
  readonly barrels: readonly Source[];
  /** Why it may not be relied on. */
  readonly obstacle?: Skip;
}

/** Where an import leads. */
export type Origin =
  | Export
  | { readonly kind: 'outside'; readonly file: string }
  /** To a source that has no such export. */
  | { readonly kind: 'absent' }
  | { readonly kind: 'unreadable'; readonly obstacle: Skip };

const ABSENT: Origin = { kind: 'absent' };

/** Follows an import through re-exports and barrels, as the specification's ResolveExport does. */
export function followImport(graph: ModuleGraph, via: Request, name: Import['name'], seen = new Set<string>()): Origin {
  const { file, isSource, rival, missing } = graph.resolve(via.specifier, via.from);
  if (missing) return unreadable(missing, 'there is no such file.');
  const source = isSource ? graph.load(file!) : undefined;
  if (!source || ('record' in source && isCommonJs(source))) return { kind: 'outside', file: file ?? via.specifier };
  if ('problem' in source) return unreadable(source.file, source.problem);

  const found = followExport(graph, source, via, name, seen);
  const isPassedOn = found.kind === 'export' && found.source !== source;
  const origin = isPassedOn ? { ...found, barrels: [source, ...found.barrels] } : found;
  // Most builds never pick the other.
  if (rival)
    return hindered(
      origin,
      'AMBIGUOUS_IMPORT',
      `"${via.specifier}" means ${file}, but a bundler may pick ${rival}`,
      'warn',
    );
  if (source.writesExports)
    return hindered(origin, 'TIED_TO_FILE', `${file} also writes to \`module.exports\``, 'warn');
  const { directive } = source;
  return directive ? hindered(origin, 'TIED_TO_FILE', `${file} has the directive '${directive}'`) : origin;
}

export function isSameExport(one: Origin, other: Origin): boolean {
  if (one.kind !== 'export' || other.kind !== 'export' || one.source !== other.source) return false;
  const localOf = ({ source, name }: Export) => (name === NAMESPACE ? name : source.record.exports.get(name));
  return localOf(one) === localOf(other);
}

export function unreadable(file: string, problem: string): Origin & { kind: 'unreadable' } {
  return { kind: 'unreadable', obstacle: { code: 'UNREADABLE_SOURCE', detail: `${file}: ${problem}` } };
}

function followExport(
  graph: ModuleGraph,
  source: Source,
  via: Request,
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

  const candidates = source.record.stars.map((specifier) => followImport(graph, { from, specifier }, name, seen));
  return settle(
    candidates.filter(({ kind }) => kind !== 'absent'),
    source,
    name,
  );
}

/** `export *` gives a name only if every module that has it means the same thing by it. */
function settle(candidates: Origin[], barrel: Source, name: string): Origin {
  const broken = candidates.find((origin) => origin.kind === 'unreadable');
  const found = candidates.find((origin) => origin.kind === 'export');
  if (!found) return broken ?? candidates[0] ?? ABSENT;
  if (broken) return { ...found, obstacle: broken.obstacle };

  const other = candidates.find((origin) => !isSameExport(origin, found));
  if (other?.kind !== 'export' && other?.kind !== 'outside') return found;
  const rival =
    other.kind === 'export'
      ? `and from ${other.source.file}`
      : `and may from ${other.file}, which is not in \`sources\``;
  return hindered(
    found,
    'AMBIGUOUS_IMPORT',
    `\`export *\` in ${barrel.file} takes \`${name}\` from ${found.source.file} ${rival}`,
    // A virtual module, such as the mock that a framework puts in the place of a server's file.
    other.kind === 'outside' && other.file.includes('\0') ? 'warn' : undefined,
  );
}

function hindered(origin: Origin, code: Skip['code'], detail: string, atMost?: Skip['atMost']): Origin {
  return origin.kind === 'export' ? { ...origin, obstacle: { code, detail, atMost } } : origin;
}

/** Or a script. Either way its text does not show what it exports. */
function isCommonJs({ record, ast }: Source): boolean {
  return (
    record.exports.size + record.requests.length === 0 &&
    ast.program.body.some(({ type }) => !type.startsWith('Export'))
  );
}
