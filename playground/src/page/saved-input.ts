// Keeps what was typed. Each entry of the browser's history holds one input in its link, so Back and reload find it.
import type { Input } from '../input';
import { fromFragment, fromJson, toFragment } from './link';

const OWN_CODE = 'babel-preset-inline:own-code';

/** What the current entry holds. Its draft is never older than its link. */
export function readEntry(): Input | 'broken' | undefined {
  const draft = history.state?.draftKey && attempt(() => sessionStorage.getItem(history.state.draftKey));
  if (draft) return fromJson(draft);
  return location.hash ? (fromFragment(location.hash) ?? 'broken') : undefined;
}

/** Leaves the current entry as it is, for Back to return to. */
export function startEntry(): void {
  attempt(() => history.pushState(null, ''));
}

/** For each key. Browsers limit how often the link may change, and a reload does not wait for a pause in typing. */
export function saveDraft(input: Input): void {
  const isSaved = attempt(() => {
    if (!history.state) history.replaceState(newState(), '');
    sessionStorage.setItem(history.state.draftKey, JSON.stringify(input));
    return true;
  });
  if (isSaved) return;
  attempt(() => sessionStorage.removeItem(history.state.draftKey));
  saveLink(input);
}

export function saveLink(input: Input): void {
  attempt(() => history.replaceState(history.state ?? newState(), '', toFragment(input)));
}

/** The last code that was typed, which outlives the tab. */
export function readOwnCode(): Input | undefined {
  return fromJson(attempt(() => localStorage.getItem(OWN_CODE)) ?? '');
}

export function saveOwnCode(input: Input): void {
  attempt(() => localStorage.setItem(OWN_CODE, JSON.stringify(input)));
}

function newState(): { draftKey: string } {
  return { draftKey: `babel-preset-inline:draft-${Math.random()}` };
}

/** Storage may be full or forbidden, and Safari throws when the history changes too often. */
function attempt<Value>(action: () => Value): Value | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
