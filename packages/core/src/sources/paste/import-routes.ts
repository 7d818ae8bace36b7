// How an importer can import what a pasted body needs, without changing the order of modules.
import type * as t from '@babel/types';
import { variableOf } from '../../ast/annotations';
import type { Entry, Importer } from '../imports';
import { followImport, isSameExport, type ModuleRequest } from '../modules/follow-export';
import type { Import } from '../modules/record';
import { specifierFor } from './specifiers';

/**
 * Finds the import after which a new import of the requested module can go without changing the load order. Usually
 * that is `entry`. On a cycle `entry` may be only half loaded, so another import must have loaded the module.
 */
export function importToFollow(
  by: Importer,
  { specifier, from }: ModuleRequest,
  entry: Entry,
): t.ImportDeclaration | undefined {
  const { file: importer, sources, entries } = by;
  const { file, isSource } = sources.graph.resolve(specifier, from);
  if (file === entry.file || (isSource && sources.isSideEffectFree(file!))) return entry.declaration;
  if (!sources.graph.leadsTo(entry.file!, importer)) return entry.declaration;
  const isLoaded = ({ importKind, specifiers }: t.ImportDeclaration): boolean =>
    importKind !== 'type' && (specifiers.length === 0 || specifiers.some(({ local }) => variableOf(local)?.references));
  const hasLoadedModule = (each: Entry): boolean =>
    each.file === file ||
    (!!each.file &&
      sources.graph.hasRunBefore(file!, importer, each.file) &&
      !sources.graph.leadsTo(each.file, importer));
  return file === undefined
    ? undefined
    : entries.find((each) => isLoaded(each.declaration) && hasLoadedModule(each))?.declaration;
}

/** Imports the variable from the same module as the source does. */
export function directImport(by: Importer, request: ModuleRequest, name: Import['name']): Import | undefined {
  const { file, sources } = by;
  const specifier = specifierFor(file, request, sources.graph);
  return specifier === undefined ? undefined : { specifier, name };
}

/** Imports the variable from the module that `entry` names, such as a package's index, which may export it under any name. */
export function importThroughEntry(
  by: Importer,
  entry: Entry,
  request: ModuleRequest,
  name: Import['name'],
): Import | undefined {
  const { file: from, sources } = by;
  const source = sources.graph.load(entry.file!);
  const origin = followImport(sources.graph, request, name);
  const specifier = entry.declaration.source.value;
  const names: Import['name'][] = [name, ...('record' in source ? source.record.exports.keys() : [])];
  const found = names.find((each) => {
    const candidate = followImport(sources.graph, { from, specifier }, each);
    return isSameExport(candidate, origin) && !('obstacle' in candidate);
  });
  return found === undefined ? undefined : { specifier, name: found };
}
