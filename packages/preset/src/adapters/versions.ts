import { Messages } from '@inline/core';

/** `version` and `oldest` are like `5.64.1` or `16.0.0-canary.2`. A version that is unknown counts as older. */
export function isOlder(version: string | undefined, oldest: string): boolean {
  return !version || version.localeCompare(oldest, 'en', { numeric: true }) < 0;
}

/** The warning for a host that is older than any that the tests run. Its adapter must then set `staysInFile`. */
export function oldHostWarning(host: string, version: string | undefined, oldest: string): string | undefined {
  if (!isOlder(version, oldest)) return undefined;
  return new Messages().write('OLD_HOST', version ? `${host} ${version}` : `This ${host}`, oldest);
}
