// The marks as a list, for those who cannot hover.
import type { Mark, MarkKind } from '../compiler/protocol';
import { byId, element, prose } from './dom';
import { badge, explanation } from './explanation';

const MAX_ROWS = 200;
const COUNTED: MarkKind[] = ['inlined', 'guarded', 'kept'];
const BY_URGENCY: MarkKind[] = ['kept', 'warning', 'guarded', 'note', 'inlined'];
const NOTHING_MARKED =
  'Nothing here is inlined. Put `/** @inline */` before a helper or `/** @flatten */` before its caller, or switch on `auto`.';

export function showDecisions(marks: Mark[], onPick: (mark: Mark) => void): void {
  const tallies = COUNTED.map((kind) => {
    const count = marks.filter((mark) => mark.kind === kind).length;
    return element('span', `badge ${count > 0 ? kind : 'none'}`, `${count} ${kind}`);
  });
  byId('tallies').replaceChildren(...tallies);

  const rows = BY_URGENCY.flatMap((kind) => marks.filter((mark) => mark.kind === kind))
    .slice(0, MAX_ROWS)
    .map((mark) => rowOf(mark, onPick));
  if (marks.length > MAX_ROWS) rows.push(element('li', 'hint', `And ${marks.length - MAX_ROWS} more.`));
  if (marks.length === 0) rows.push(element('li', 'hint', ...prose(NOTHING_MARKED)));
  byId('decisions').replaceChildren(...rows);
}

export function clearDecisions(): void {
  byId('tallies').replaceChildren();
  byId('decisions').replaceChildren();
}

function rowOf(mark: Mark, onPick: (mark: Mark) => void): HTMLElement {
  const place = element('span', 'line', `line ${mark.line}`);
  const button = element('button', '', badge(mark), element('code', 'name', mark.name), place);
  button.addEventListener('click', () => onPick(mark));
  return element('li', '', button, mark.kind !== 'inlined' && explanation(mark));
}
