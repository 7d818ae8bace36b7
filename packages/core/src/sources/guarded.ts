// Frameworks keep some modules out of a bundle, or replace them with stubs. Inlining from one would bypass that.
import path from 'node:path';
import { packageFileOf, packagesUsedIn } from './modules/configs';

/** A `remote` module is replaced by stubs that call the server. */
export type Side = 'server' | 'client' | 'remote';

/** `db.server.js` and `.server/db.js`, as in React Router, SvelteKit, TanStack Start, Nuxt and Vike. */
const BY_NAME = /\.(server|client|remote|telefunc)(?:\.[^/]+$|\/)|(?:^|\/)lib\/(server)\//;
/** `server.js`, `server/` and `remote.js` are ordinary names, except under the frameworks below. */
const BY_PLAIN_NAME = /(?:^|\/)(server(?=[./])|remote(?=\.))/;
const GUARD_PLAIN_NAMES = ['@sveltejs/kit', 'nuxt'];
/** `server-only`, and `@tanstack/react-start/client-only` */
const MARKER = /(?:^|\/)(server|client)-only$/;

/** The side that a framework may restrict a module to, going by its imports and by its path within its package. */
export function guardedSide(file: string, specifiers: readonly string[]): Side | undefined {
  const marker = specifiers.map((specifier) => MARKER.exec(specifier)?.[1]).find(Boolean);
  if (marker || !/server|client|remote|telefunc/.test(file)) return marker as Side | undefined;
  const folder = path.dirname(file);
  const inPackage = path.relative(path.dirname(packageFileOf(folder) ?? file), file).replaceAll(path.sep, '/');
  const guardsPlainNames = packagesUsedIn(folder).some((name) => GUARD_PLAIN_NAMES.includes(name));
  const match = BY_NAME.exec(inPackage) ?? (guardsPlainNames ? BY_PLAIN_NAME.exec(inPackage) : null);
  const word = match?.[1] ?? match?.[2];
  return word === 'telefunc' ? 'remote' : (word as Side | undefined);
}
