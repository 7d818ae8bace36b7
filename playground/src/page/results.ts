import type { Side } from '../compiler/protocol';
import type { Comparison } from '../runner/compare';
import { RUN_LIMIT_SECONDS, type Outcome } from '../runner/execute';
import { button, byId, counted, element, prose } from './dom';

export type GoToLine = (side: Side, line: number) => void;

const panel = byId('results');

export function showRunHint(text: string): void {
  panel.replaceChildren(element('p', 'hint', ...prose(text)));
}

export function showRunProblem(message: string): void {
  panel.replaceChildren(element('p', 'verdict bad', 'Nothing was run.'), element('pre', '', message));
}

/** Leaves a place for the timing, which takes longer. */
export function showComparison(comparison: Comparison, goToLine: GoToLine): void {
  const { source, output } = comparison;
  const [tone, headline, hint] = verdictOf(comparison);
  panel.replaceChildren(
    element(
      'div',
      '',
      element('p', `verdict ${tone}`, headline),
      hint && element('p', 'hint', ...prose(hint)),
      throwOf('source', source, goToLine),
      throwOf('output', output, goToLine),
      Object.assign(element('div', ''), { id: 'timing' }),
      element('div', 'logs', logOf('Source', source, output), logOf('Output', output, source)),
    ),
  );
}

function verdictOf({ verdict, source, output }: Comparison): [tone: string, headline: string, hint?: string] {
  if (verdict === 'stopped') return ['unsure', 'You stopped the run.'];
  if (verdict === 'too slow') {
    const headline = `The ${output && !output.ending ? 'output' : 'source'} was stopped after ${RUN_LIMIT_SECONDS} seconds.`;
    return ['bad', headline, 'Is there an endless loop, a timer that repeats, or a promise that never settles?'];
  }
  if (verdict === 'unsteady') {
    return [
      'unsure',
      'The source logs something else each time.',
      'So the two cannot be compared. Does it log the time?',
    ];
  }
  if (verdict === 'different') {
    const allowed = 'a false assumption, or a log of a stack, a function’s text or the wording of an engine’s error';
    return ['bad', 'The two versions differ.', `That can come of ${allowed}. Anything else is a bug in the preset.`];
  }
  const { thrown, lineCount } = source.ending!;
  if (thrown) return ['unsure', `Both log the same, and throw ${thrown.kind}.`];
  if (lineCount > 0) return ['good', `Both log the same ${lineCount === 1 ? 'line' : counted(lineCount, 'line')}.`];
  return ['unsure', 'Neither logs anything.', 'Call your functions, and hand the results to `console.log`.'];
}

/** Goes above the logs, at whose end it could be scrolled out of sight. */
function throwOf(side: Side, outcome: Outcome | undefined, goToLine: GoToLine): HTMLElement | undefined {
  const thrown = outcome?.ending?.thrown;
  if (!thrown) return undefined;
  const { line, text } = thrown;
  const place = line ? [' on ', button('link', () => goToLine(side, line), `line ${line}`)] : [];
  return element('p', 'thrown', `The ${side} throws`, ...place, ': ', element('code', 'fails', text));
}

function logOf(title: string, outcome?: Outcome, other?: Outcome): HTMLElement {
  const lines = outcome ? linesOf(outcome, other) : [element('div', 'hint', 'Not run')];
  return element('div', 'log', element('h3', '', title), element('pre', '', ...lines));
}

function linesOf({ lines, ending }: Outcome, other: Outcome | undefined): (HTMLElement | undefined)[] {
  const unshown = (ending?.lineCount ?? 0) - lines.length;
  return [
    ...lines.map(({ text, compared }, index) =>
      element('div', ending && other?.ending && other.lines[index]?.compared !== compared ? 'differs' : '', text),
    ),
    unshown > 0 ? element('div', 'hint', `and ${counted(unshown, 'more line')}, compared too`) : undefined,
    ending?.thrown && element('div', 'fails', `Uncaught ${ending.thrown.text}`),
  ];
}
