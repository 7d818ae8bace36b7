import { StateEffect, StateField, type Extension } from '@codemirror/state';
import {
  activateHover,
  closeHoverTooltips,
  Decoration,
  EditorView,
  hoverTooltip,
  keymap,
  type DecorationSet,
  type Tooltip,
} from '@codemirror/view';
import type { Mark } from '../compiler/protocol';
import { element } from './dom';
import { badge, explanation } from './explanation';

const replace = StateEffect.define<DecorationSet>();

/** The marks move with the text until the next compilation replaces them. */
const decorations = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (current, { effects, changes }) =>
    effects.find((effect) => effect.is(replace))?.value ?? current.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

function tooltipAt(view: EditorView, position: number): Tooltip | null {
  const cards: HTMLElement[] = [];
  const range = { pos: position, end: position };
  view.state.field(decorations).between(position, position, (from, to, { spec }) => {
    for (const mark of (spec.marks ?? []) as Mark[]) {
      cards.push(element('div', 'card', badge(mark), ' ', element('code', 'name', mark.name), explanation(mark)));
      Object.assign(range, { pos: from, end: to });
    }
  });
  return cards.length > 0 ? { ...range, create: () => ({ dom: element('div', 'cards', ...cards) }) } : null;
}

/** The caret shows what hovering does, for a keyboard or a finger. Escape hides it. */
const tooltipAtCaret: Extension = [
  EditorView.updateListener.of(({ view, state, transactions }) => {
    const { empty, head } = state.selection.main;
    if (!empty || !transactions.some((each) => each.isUserEvent('select'))) return;
    activateHover(view, head, 1, { until: ({ selection, docChanged }) => !!selection || docChanged });
  }),
  keymap.of([{ key: 'Escape', run: (view) => (view.dispatch({ effects: closeHoverTooltips }), false) }]),
];

export const sourceMarks: Extension = [
  decorations,
  hoverTooltip(tooltipAt, { hoverTime: 120, hideOnChange: true }),
  tooltipAtCaret,
];

export function showMarks(view: EditorView, marks: Mark[]): void {
  const byStart = new Map<number, Mark[]>();
  const withSteps = marks.flatMap((mark) => [mark, ...mark.steps.map((step) => ({ ...mark, ...step }))]);
  for (const mark of withSteps) byStart.set(mark.from, [...(byStart.get(mark.from) ?? []), mark]);
  const ranges = [...byStart.values()].map((group) => {
    const { kind, from, to } = group.find((mark) => mark.kind === 'kept') ?? group[0];
    return Decoration.mark({ class: `mark ${kind}`, marks: group }).range(from, to);
  });
  view.dispatch({ effects: replace.of(Decoration.set(ranges, true)) });
}

/** Takes the place of all marks. An error at the very end is shown on the last character. */
export function showErrorAt(view: EditorView, position: number | undefined): void {
  const from = Math.min(position ?? -1, view.state.doc.length - 1);
  const ranges = from < 0 ? [] : [Decoration.mark({ class: 'syntax-error' }).range(from, from + 1)];
  view.dispatch({ effects: replace.of(Decoration.set(ranges)) });
}
