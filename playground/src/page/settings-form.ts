import { DEFAULT_SETTINGS, type Settings } from '../input';
import { button, byId, element, prose, type Child } from './dom';

const form = byId<HTMLFormElement>('settings');
const more = byId<HTMLDetailsElement>('more');
const NAMES = Object.keys(DEFAULT_SETTINGS) as (keyof Settings)[];

export function controlOf(name: keyof Settings): HTMLInputElement {
  return form.elements.namedItem(name) as HTMLInputElement;
}

export function readSettings(): Settings {
  const entries = NAMES.map((name) => {
    const { type, checked, value } = controlOf(name);
    return [name, type === 'checkbox' ? checked : value];
  });
  return Object.fromEntries(entries) as Settings;
}

export function showSettings(settings: Settings): void {
  for (const name of NAMES) {
    const value = settings[name];
    if (typeof value === 'boolean') controlOf(name).checked = value;
    else controlOf(name).value = value;
  }
  // An option that shapes the output must not be out of sight.
  more.open = NAMES.some((name) => settings[name] !== DEFAULT_SETTINGS[name] && more.contains(controlOf(name)));
}

/** As `prose`, but a setting's name leads to its control, which may be folded away. */
export function advice(text: string): Child[] {
  return prose(text, (code) => {
    const name = NAMES.find((each) => each === code);
    return name ? button('link', () => reveal(name), element('code', '', name)) : element('code', '', code);
  });
}

function reveal(name: keyof Settings): void {
  more.open ||= more.contains(controlOf(name));
  controlOf(name).focus();
}

export function onSettingsChange(listener: () => void): void {
  form.addEventListener('input', listener);
  form.addEventListener('submit', (event) => event.preventDefault());
}
