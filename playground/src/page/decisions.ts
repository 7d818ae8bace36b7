// The marks as a list, for those who cannot hover.
import type { Compilation, Mark, MarkKind } from '../compiler/protocol';
import { button, byId, element } from './dom';
import { badge, explanation } from './explanation';
import { advice } from './settings-form';

const MAX_ROWS = 200;
const COUNTED: MarkKind[] = ['inlined', 'guarded', 'kept'];
const BY_URGENCY: MarkKind[] = ['kept', 'warning', 'guarded', 'note', 'inlined'];

export function showDecisions({ marks, hint }: Compilation, onPick: (mark: Mark) => void): void {
  const tallies = COUNTED.map((kind) => {
    const count = marks.filter((mark) => mark.kind === kind).length;
    return element('span', `badge ${count > 0 ? kind : 'none'}`, `${count} ${kind}`);
  });
  byId('tallies').replaceChildren(...tallies);

  const rows = BY_URGENCY.flatMap((kind) => marks.filter((mark) => mark.kind === kind))
    .slice(0, MAX_ROWS)
    .map((mark) => rowOf(mark, onPick));
  if (marks.length > MAX_ROWS) rows.push(element('li', 'hint', `And ${marks.length - MAX_ROWS} more.`));
  if (hint) rows.push(element('li', 'hint', 'Nothing here is inlined. ', ...advice(hint)));
  byId('decisions').replaceChildren(...rows);
}

export function clearDecisions(): void {
  byId('tallies').replaceChildren();
  byId('decisions').replaceChildren();
}

function rowOf(mark: Mark, onPick: (mark: Mark) => void): HTMLElement {
  const place = element('span', 'line', `line ${mark.line}`);
  const heading = button('decision', () => onPick(mark), badge(mark), element('code', 'name', mark.name), place);
  return element('li', '', heading, mark.kind !== 'inlined' && explanation(mark));
}
