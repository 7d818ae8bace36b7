import type { ModuleGraph, Source } from './graph';
import { type Import, NAMESPACE } from './record';

/** Where an import leads. */
export type Origin =
  | { readonly kind: 'binding'; readonly source: Source; readonly local: string }
  | { readonly kind: 'namespace'; readonly source: Source }
  /** Out of the sources. */
  | { readonly kind: 'outside'; readonly file: string }
  /** To a source that has no such export. */
  | { readonly kind: 'absent' }
  | { readonly kind: 'unreadable' | 'ambiguous'; readonly file: string; readonly detail: string };

const ABSENT: Origin = { kind: 'absent' };

/** Follows an import through re-exports and barrels, as the specification's ResolveExport does. */
export function followImport(graph: ModuleGraph, importer: string, wanted: Import, seen = new Set<string>()): Origin {
  const { specifier, name } = wanted;
  const { file, rival, missing } = graph.resolve(specifier, importer);
  if (missing) return { kind: 'unreadable', file: missing, detail: 'there is no such file' };

  const source = graph.load(file);
  if (!source) return { kind: 'outside', file: file ?? specifier };
  if ('problem' in source) return { kind: 'unreadable', file: source.file, detail: source.problem };
  if (rival) return { kind: 'ambiguous', file: source.file, detail: `on some platforms "${specifier}" means ${rival}` };
  return name === NAMESPACE ? { kind: 'namespace', source } : followExport(graph, source, name, seen);
}

export function followExport(graph: ModuleGraph, source: Source, name: string, seen = new Set<string>()): Origin {
  const visit = `${source.file}\0${name}`;
  if (seen.has(visit)) return ABSENT;
  seen.add(visit);

  const own = source.record.exports.get(name);
  if (typeof own === 'string') return { kind: 'binding', source, local: own };
  if (own) return followImport(graph, source.file, own, seen);
  if (name === 'default') return ABSENT;

  const candidates = source.record.stars
    .map((specifier) => followImport(graph, source.file, { specifier, name }, seen))
    .filter((origin) => origin.kind !== 'absent');
  return settle(candidates, source, name);
}

/** `export *` gives a name only if every module that has it means the same thing by it. */
function settle(candidates: Origin[], barrel: Source, name: string): Origin {
  const trouble = candidates.find((origin) => 'detail' in origin);
  if (trouble) return trouble;
  const found = candidates.find((origin) => 'source' in origin);
  if (!found) return candidates[0] ?? ABSENT;

  const other = candidates.find((origin) => !isSameOrigin(origin, found));
  if (!other) return found;
  const detail =
    'source' in other
      ? `its \`export *\` takes \`${name}\` from both ${found.source.file} and ${other.source.file}`
      : `its \`export *\` may also take \`${name}\` from ${'file' in other && other.file}, which is not among the sources`;
  return { kind: 'ambiguous', file: barrel.file, detail };
}

export function isSameOrigin(one: Origin, other: Origin): boolean {
  if (one.kind === 'binding' && other.kind === 'binding')
    return one.source === other.source && one.local === other.local;
  return one.kind === 'namespace' && other.kind === 'namespace' && one.source === other.source;
}
