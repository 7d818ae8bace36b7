import type { Mark } from '../compiler/protocol';
import { docsLink, element, prose } from './dom';
import { advice } from './settings-form';

const CONSEQUENCES = { fails: 'A real build fails here.', warns: 'A real build warns of this.' };

export function badge({ kind }: Mark): HTMLElement {
  return element('span', `badge ${kind}`, kind);
}

export function explanation(mark: Mark): HTMLElement {
  const { reason, code, consequence } = mark;
  return element(
    'div',
    'explanation',
    element(
      'p',
      '',
      ...prose(reason),
      ' ',
      code && element('span', 'code', docsLink(`skip-codes#${code.toLowerCase()}`, code)),
    ),
    mark.advice && element('p', 'advice', ...advice(mark.advice)),
    consequence && element('p', consequence, CONSEQUENCES[consequence]),
  );
}
