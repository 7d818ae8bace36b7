import type { InliningDecision, InliningMark } from '@inline/core';
import type { Item } from './report';

/** Gathers marks and decisions under their names, in the order in which the names first appear in the file. */
export function groupByName(marks: InliningMark[], decisions: InliningDecision[]): Item[] {
  const items = new Map<string, Item>();
  const entries: (InliningMark | InliningDecision)[] = [...marks, ...decisions];

  for (const entry of entries.sort((a, b) => a.line - b.line || a.column - b.column)) {
    const { plugin, name, line, column } = entry;
    const key = `${plugin} ${name}`;
    const item = items.get(key) ?? { plugin, name, marks: [], inlined: [], skipped: [] };
    items.set(key, item);

    if (!('status' in entry)) item.marks.push({ line, column });
    else if (entry.status === 'inlined') item.inlined.push({ line, column, ...(entry.guarded && { guarded: true }) });
    else
      item.skipped.push({
        line,
        column,
        code: entry.code!,
        message: entry.message!,
        ...(entry.optional && { optional: true }),
      });
  }
  return [...items.values()];
}
