import type { ModuleRequest } from './follow-export';
import type { ModuleGraph, Source } from './graph';
import type { Import } from './record';

/** An exported class, interface or type alias, in the source that declares it. */
export interface TypeExport {
  readonly source: Source;
  /** The import or re-export that names `source`. */
  readonly via: ModuleRequest;
  /** Its name inside `source`. */
  readonly local: string;
}

/** Like `followImport`, but it also sees types. It compiles no source, since types often import each other in a cycle. */
export function followType(
  graph: ModuleGraph,
  via: ModuleRequest,
  name: Import['name'],
  seen = new Set<string>(),
): TypeExport | undefined {
  // Under a bundler, reading the `file` of anything but a source starts the run again.
  const found = graph.resolve(via.specifier, via.from);
  const file = found.isSource ? found.file : undefined;
  if (!file || typeof name !== 'string' || seen.size === seen.add(`${file}\0${name}`).size) return undefined;
  const source = graph.load(file);
  if ('problem' in source) return undefined;
  const { exports, stars } = source.types.record;
  const follow = (specifier: string, imported: Import['name']): TypeExport | undefined =>
    followType(graph, { from: source.file, specifier }, imported, seen);
  const exported = exports.get(name);
  if (typeof exported === 'string') return { source, via, local: exported };
  if (exported) return follow(exported.specifier, exported.name);
  for (const specifier of stars) {
    const type = follow(specifier, name);
    if (type) return type;
  }
  return undefined;
}
