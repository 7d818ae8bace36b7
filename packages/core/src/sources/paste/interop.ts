// Babel reads a named import straight from a CommonJS module. Beside a default or a namespace import of the same
// module, it reads it from a copy of the own properties, made once.
//
//     import { red } from 'chalk';    works        import chalk, { red } from 'chalk';    finds no `red`
import { isBuiltin } from 'node:module';
import type { Importer } from '../imports';
import { isWhole, type Import } from '../modules/record';

/** Their exports are their own properties, and never change. */
const SURVIVES_COPYING = /^react(-dom|-native)?$/;
const ES_MODULE = /^\s*(import|export)\s|\b__esModule\b/m;

/** Whether `wanted`, beside the names that are `present`, would have a named import read from such a copy. */
export function upsetsInterop({ file: from, library }: Importer, wanted: Import, present: Import['name'][]): boolean {
  const { specifier, name } = wanted;
  const isNewMix = isWhole(name) ? present.length > 0 && !present.some(isWhole) : present.some(isWhole);
  if (!isNewMix || present.includes(name) || isBuiltin(specifier) || SURVIVES_COPYING.test(specifier)) return false;
  const { file } = library.graph.resolve(specifier, from);
  return !ES_MODULE.test((file && library.graph.territory.versionOf(file)?.text) ?? '');
}
