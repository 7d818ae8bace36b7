// The switch `BABEL_INLINE`, which holds for a whole run.
import { Messages, userError } from './report/message';

const MODES = ['on', 'off', 'record'] as const;

/** Only `on` inlines. Programs depend on nofn, `define`, tags and `provide`, so those work in every mode. */
export type InlineMode = (typeof MODES)[number];

export function inlineMode(): InlineMode {
  const value = process.env.BABEL_INLINE || 'on';
  const mode = MODES.find((each) => each === value);
  if (!mode) throw userError(new Messages().write('BAD_MODE', 'BABEL_INLINE', JSON.stringify(value)));
  return mode;
}
