import { stripVTControlCharacters } from 'node:util';
import type { Item, Place } from './report';

interface Mark extends Place {
  plugin: string;
  name: string;
}

interface Decision extends Mark {
  status: 'inlined' | 'skipped';
  code?: string;
  message?: string;
}

export interface InliningMetadata {
  inlining?: Decision[];
  inliningMarks?: Mark[];
}

/** Gathers marks and decisions under their names, in the order in which the names first appear in the file. */
export function groupByName(marks: Mark[], decisions: Decision[]): Item[] {
  const items = new Map<string, Item>();
  const entries: (Mark | Decision)[] = [...marks, ...decisions];

  for (const entry of entries.sort((a, b) => a.line - b.line || a.column - b.column)) {
    const { plugin, name, line, column } = entry;
    const key = `${plugin} ${name}`;
    const item = items.get(key) ?? { plugin, name, marks: [], inlined: [], skipped: [] };
    items.set(key, item);

    if (!('status' in entry)) item.marks.push({ line, column });
    else if (entry.status === 'inlined') item.inlined.push({ line, column });
    else item.skipped.push({ line, column, code: entry.code!, message: stripVTControlCharacters(entry.message!) });
  }
  return [...items.values()];
}
