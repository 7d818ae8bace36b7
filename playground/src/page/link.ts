import { compressToEncodedURIComponent, decompressFromEncodedURIComponent } from 'lz-string';
import { DEFAULT_SETTINGS, LANGUAGES, type Input, type Settings } from '../input';

const PREFIX = '#code=';
const DEFAULTS: Record<string, unknown> = DEFAULT_SETTINGS;

/** The state goes in the fragment, which no server is sent. */
export function toFragment(input: Input): string {
  const changed = Object.entries(input.settings).filter(([name, value]) => value !== DEFAULTS[name]);
  return PREFIX + compressToEncodedURIComponent(JSON.stringify({ ...input, settings: Object.fromEntries(changed) }));
}

/** Gives nothing for a broken link. */
export function fromFragment(fragment: string): Input | undefined {
  if (!fragment.startsWith(PREFIX)) return undefined;
  try {
    return fromJson(decompressFromEncodedURIComponent(decodeURIComponent(fragment.slice(PREFIX.length))));
  } catch {
    return undefined;
  }
}

/** Anyone can write a link, so only known settings of the right type are taken. */
export function fromJson(json: string): Input | undefined {
  try {
    const { source, language, settings } = JSON.parse(json);
    if (typeof source !== 'string' || !LANGUAGES.includes(language)) return undefined;
    const known = Object.entries(DEFAULTS).map(([name, usual]) => [
      name,
      typeof settings[name] === typeof usual ? settings[name] : usual,
    ]);
    return { source, language, settings: Object.fromEntries(known) as Settings };
  } catch {
    return undefined;
  }
}
