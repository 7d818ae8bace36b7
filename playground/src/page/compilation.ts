import type { Compilation, Result } from '../compiler/protocol';
import { clearDecisions, showDecisions } from './decisions';
import { byId, element } from './dom';
import type { Editor } from './editor';
import { advice } from './settings-form';
import { showErrorAt, showMarks } from './source-marks';

const FAILS_BUILD =
  'A real build would fail, since a call that has to be inlined is kept. To let it pass, set `onSkip` under More options to `warn`.';

/** After a problem the last good output stays, dimmed, so that the page does not flash at each key. */
export function showCompilation({ value, problem }: Result<Compilation>, source: Editor, output: Editor): void {
  byId('output').classList.toggle('stale', !!problem);
  const banner = byId('problem');
  banner.hidden = !problem && !value.failsBuild;
  if (problem) {
    banner.replaceChildren(element('pre', '', problem.message));
    showErrorAt(source.view, problem.at);
    clearDecisions();
    return;
  }
  banner.replaceChildren(element('p', '', ...advice(value.failsBuild ? FAILS_BUILD : '')));
  output.text = value.output;
  showMarks(source.view, value.marks);
  showDecisions(value, ({ from, to }) => source.select(from, to));
}
