import type { Mark } from '../compiler/protocol';
import { element, prose } from './dom';

const CONSEQUENCES = { fails: 'A real build fails here.', warns: 'A real build warns of this.' };

export function badge({ kind }: Mark): HTMLElement {
  return element('span', `badge ${kind}`, kind);
}

export function explanation({ reason, advice, code, consequence }: Mark): HTMLElement {
  return element(
    'div',
    'explanation',
    element('p', '', ...prose(reason), ' ', code && element('span', 'code', code)),
    advice && element('p', 'advice', ...prose(advice)),
    consequence && element('p', consequence, CONSEQUENCES[consequence]),
  );
}
