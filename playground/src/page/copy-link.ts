import { byId } from './dom';

const CONFIRMATION_MS = 2000;

const button = byId('copy');
const label = button.textContent;

export async function copyLink(): Promise<void> {
  try {
    await navigator.clipboard.writeText(location.href);
    button.textContent = 'Copied';
  } catch {
    // Plain HTTP has no clipboard.
    button.textContent = 'Copy the address';
  }
  setTimeout(() => (button.textContent = label), CONFIRMATION_MS);
}
