// How an importer can import what a pasted body needs, without changing the order of modules.
import type * as t from '@babel/types';
import { variableOf } from '../../ast/annotations';
import type { Entry, Importer } from '../imports';
import { isSameExport, type Request } from '../modules/follow-export';
import type { Import } from '../modules/record';
import { specifierFor } from './specifiers';

/** The import behind which a new one runs nothing new. A cycle may have left the entry half loaded. */
export function placeFor(by: Importer, { specifier, from }: Request, entry: Entry): t.ImportDeclaration | undefined {
  const { file: importer, library, entries } = by;
  const { file, isSource } = library.graph.resolve(specifier, from);
  if (file === entry.file || (isSource && library.isSideEffectFree(file!))) return entry.declaration;
  if (!library.graph.leadsTo(entry.file!, importer)) return entry.declaration;
  const runs = ({ importKind, specifiers }: t.ImportDeclaration): boolean =>
    importKind !== 'type' && (specifiers.length === 0 || specifiers.some(({ local }) => variableOf(local)?.references));
  const hasAskedForIt = (each: Entry): boolean =>
    each.file === file ||
    (!!each.file &&
      library.graph.hasRunBefore(file!, importer, each.file) &&
      !library.graph.leadsTo(each.file, importer));
  return file === undefined
    ? undefined
    : entries.find((each) => runs(each.declaration) && hasAskedForIt(each))?.declaration;
}

export function directly(by: Importer, request: Request, name: Import['name']): Import | undefined {
  const { file, library } = by;
  const specifier = specifierFor(file, request, library.graph);
  return specifier === undefined ? undefined : { specifier, name };
}

/** A package's entry point may export the same thing, under any name. */
export function through(by: Importer, entry: Entry, request: Request, name: Import['name']): Import | undefined {
  const { file: from, library } = by;
  const source = library.graph.load(entry.file!);
  const origin = library.follow(request, name);
  const specifier = entry.declaration.source.value;
  const names: Import['name'][] = [name, ...('record' in source ? source.record.exports.keys() : [])];
  const found = names.find((each) => {
    const candidate = library.follow({ from, specifier }, each);
    return isSameExport(candidate, origin) && !('obstacle' in candidate);
  });
  return found === undefined ? undefined : { specifier, name: found };
}
