import { DEFAULT_SETTINGS, type Settings } from '../input';
import { byId } from './dom';

const form = byId<HTMLFormElement>('settings');
const more = byId<HTMLDetailsElement>('more');
const NAMES = Object.keys(DEFAULT_SETTINGS) as (keyof Settings)[];

function controlOf(name: keyof Settings): HTMLInputElement {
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

export function onSettingsChange(listener: () => void): void {
  form.addEventListener('input', listener);
  form.addEventListener('submit', (event) => event.preventDefault());
}
