// Babel reads a named import straight from a CommonJS module. If the file also has a default or a namespace import of
// that module, Babel reads the name from a one-time copy of the module's own properties.
//
//     import { red } from 'chalk';    works        import chalk, { red } from 'chalk';    finds no `red`
import { isBuiltin } from 'node:module';
import type { Importer } from '../imports';
import { isDefaultOrNamespace, type Import } from '../modules/record';
import { scanKind } from '../modules/scan-kind';

/** The exports of these packages are own properties that never change, so a copy is as good. */
const SURVIVES_COPYING = /^react(-dom|-native)?$/;

/** Whether adding `wanted` to the names that are already imported, `present`, would make Babel use such a copy. */
export function breaksInterop({ file: from, sources }: Importer, wanted: Import, present: Import['name'][]): boolean {
  const { specifier, name } = wanted;
  const isNewMix = isDefaultOrNamespace(name)
    ? present.length > 0 && !present.some(isDefaultOrNamespace)
    : present.some(isDefaultOrNamespace);
  if (!isNewMix || present.includes(name) || isBuiltin(specifier) || SURVIVES_COPYING.test(specifier)) return false;
  const { file } = sources.graph.resolve(specifier, from);
  const kind = file === undefined ? undefined : scanKind(file, sources.graph.host.versionOf(file));
  return !kind?.isModule && !kind?.setsEsModuleFlag;
}
