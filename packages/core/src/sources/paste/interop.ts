// Babel reads a named import straight from a CommonJS module. If the file also has a default or a namespace import of
// that module, Babel reads the name from a one-time copy of the module's own properties.
//
//     import { red } from 'chalk';    works        import chalk, { red } from 'chalk';    finds no `red`
import { isBuiltin } from 'node:module';
import type { Importer } from '../imports';
import { isCode, readPackage } from '../modules/configs';
import type { ModuleRequest } from '../modules/follow-export';
import { isDefaultOrNamespace, type Import } from '../modules/record';
import { scanKind } from '../modules/scan-kind';

/** The exports of these packages are own properties that never change, and have no `__esModule` to go by. */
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

/**
 * Whether a source's import may give another value in the importer. The default import of CommonJS with `__esModule` is
 * all its exports in a file that Node takes for an ES module, and their `default` in any other. Bundlers follow that.
 */
export function dependsOnFormat(by: Importer, { specifier, from }: ModuleRequest, name: Import['name']): boolean {
  const { graph } = by.sources;
  if (!isDefaultOrNamespace(name) || isBuiltin(specifier) || SURVIVES_COPYING.test(specifier)) return false;
  const formatOf = (file: string): 'module' | 'disputed' | 'other' => {
    if (!/\.m[jt]s$/.test(file) && readPackage(graph.packageOf(file)).type !== 'module') return 'other';
    // esbuild takes TypeScript and JSX for such modules too, and webpack does not.
    return /\.m?js$/.test(file) ? 'module' : 'disputed';
  };
  if (formatOf(from) === formatOf(by.file)) return false;
  // The flag may come from another file, as in `module.exports = require('./lib')`.
  const { file } = graph.resolve(specifier, from);
  return file === undefined || (isCode(file) && !scanKind(file, graph.host.versionOf(file)).isModule);
}
