import type { Comparison, Timings } from '../runner/compare';
import { RUN_LIMIT_SECONDS, type Outcome } from '../runner/execute';
import { byId, counted, element, prose } from './dom';

/** Browsers coarsen their clock, to as much as a millisecond. */
const SHORTEST_TO_COMPARE_MS = 5;
/** A smaller ratio than this is within the noise of a few runs. */
const SMALLEST_RATIO = 1.2;

const panel = byId('results');

export function showRunHint(text: string): void {
  panel.replaceChildren(element('p', 'hint', ...prose(text)));
}

export function showRunProblem(message: string): void {
  panel.replaceChildren(element('p', 'verdict bad', 'Nothing was run.'), element('pre', '', message));
}

export function showComparison(comparison: Comparison): void {
  const { source, output, timings } = comparison;
  const [tone, headline, hint] = verdictOf(comparison);
  const verdict = element('p', `verdict ${tone}`, headline, ' ', timings && element('span', 'ratio', ratioOf(timings)));
  panel.replaceChildren(
    element(
      'div',
      '',
      verdict,
      hint && element('p', 'hint', ...prose(hint)),
      element(
        'div',
        'logs',
        logOf('Source', source, output, timings?.source),
        logOf('Output', output, source, timings?.output),
      ),
      timings && element('p', 'hint small', methodOf(timings)),
    ),
  );
}

function verdictOf({ verdict, source, output }: Comparison): [tone: string, headline: string, hint?: string] {
  if (verdict === 'stopped') {
    const headline = `The ${output ? 'output' : 'source'} was stopped after ${RUN_LIMIT_SECONDS} seconds.`;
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

function ratioOf({ source, output }: Timings): string {
  if (Math.min(source, output) <= 0 || Math.max(source, output) < SHORTEST_TO_COMPARE_MS)
    return 'Too quick to compare the times.';
  if (source / output >= SMALLEST_RATIO) return `The output is ${(source / output).toFixed(1)}× as fast here.`;
  if (output / source >= SMALLEST_RATIO) return `The output takes ${(output / source).toFixed(1)}× as long here.`;
  return 'They are about as fast here.';
}

function methodOf({ rounds }: Timings): string {
  const method = rounds > 1 ? `Medians of ${rounds} cold runs each, taken in turns` : 'One cold run each';
  return `${method}. This browser’s JIT is not Hermes, and inlines by itself: measure on the engine that you ship to.`;
}

function logOf(title: string, outcome?: Outcome, other?: Outcome, milliseconds?: number): HTMLElement {
  const time = milliseconds !== undefined && element('span', 'time', `${milliseconds.toFixed(1)} ms`);
  const lines = outcome ? linesOf(outcome, other) : [element('div', 'hint', 'Not run')];
  return element('div', 'log', element('h3', '', title, time), element('pre', '', ...lines));
}

function linesOf({ lines, ending }: Outcome, other: Outcome | undefined): (HTMLElement | undefined)[] {
  const unshown = (ending?.lineCount ?? 0) - lines.length;
  return [
    ...lines.map((line, index) => element('div', other?.ending && other.lines[index] !== line ? 'differs' : '', line)),
    unshown > 0 ? element('div', 'hint', `and ${counted(unshown, 'more line')}, compared too`) : undefined,
    ending?.thrown && element('div', 'fails', `Uncaught ${ending.thrown.text}`),
  ];
}
