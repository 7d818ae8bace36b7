import { cached } from './cached';
import type { Entry, Importer } from './imports';
import type { ModuleRequest } from './modules/follow-export';
import type { Source } from './modules/graph';
import { basesIn } from './modules/scan-imports';

/** A source that has a subclass, with the importer's import that leads to it and the last request on the way. */
export interface Extender {
  source: Source;
  entry: Entry;
  via: ModuleRequest;
}

/** Lists the sources that an importer leads to under the names of the types that they extend or implement. */
export function findExtenders({ file, entries, sources: { graph } }: Importer): Map<string, Extender[]> {
  const extenders = new Map<string, Extender[]>();
  const seen = new Set([file]);
  const pending = entries
    .filter(({ obstacle }) => !obstacle)
    .map((entry) => ({ entry, via: { from: file, specifier: entry.declaration.source.value } }));
  for (const { entry, via } of pending) {
    const next = graph.resolve(via.specifier, via.from);
    const source = next.isSource && seen.size < seen.add(next.file!).size ? graph.load(next.file!) : undefined;
    if (!source || 'problem' in source) continue;
    for (const name of new Set(basesIn(source.text))) cached(extenders, name, () => []).push({ source, entry, via });
    for (const specifier of source.record.requests) pending.push({ entry, via: { from: source.file, specifier } });
  }
  return extenders;
}
