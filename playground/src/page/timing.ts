import { describeRatio } from '../../../packages/preset/src/cli/measure/statistics';
import type { NoTiming, Timing } from '../runner/timing';
import { byId, docsLink, element } from './dom';

const NO_TIMING: Record<NoTiming, string> = {
  'same code': 'No measurable difference: the output is the same code as the source.',
  'too quick': 'No measurable difference: both end too quickly to time. Give them more work.',
  stopped: 'The timing was stopped.',
};

export function showTimingProgress(share: number): void {
  // The bar is made once, or a screen reader would announce each step.
  let bar = byId('timing').querySelector('progress');
  if (!bar) byId('timing').replaceChildren(element('label', 'hint', 'Timing… ', (bar = element('progress', ''))));
  bar.value = share;
}

export function showTiming(timing: Timing | NoTiming): void {
  if (typeof timing === 'string') return byId('timing').replaceChildren(element('p', 'ratio', NO_TIMING[timing]));
  const { verdict, medians, rounds } = timing;
  const headline = verdict.startsWith('no') ? 'No measurable difference' : element('b', '', `The output is ${verdict}`);
  const method = `The source takes ${medians.plain.toFixed(1)} ms and the output ${medians.inlined.toFixed(1)} ms, as medians of ${rounds * 2} cold runs each.`;
  const caveat = 'This browser is not Hermes, and inlines by itself. On the engine that you ship to, use';
  byId('timing').replaceChildren(
    element('p', 'ratio', headline, `: ${describeRatio(timing)}.`),
    element('p', 'hint small', `${method} ${caveat} `, docsLink('measure', 'babel-inline measure'), '.'),
  );
}
