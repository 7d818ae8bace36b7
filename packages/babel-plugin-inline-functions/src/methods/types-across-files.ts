// Follows the types that a file imports into their sources, as those are written.
import type * as t from '@babel/types';
import type { Engine } from '@inline/core';
import { isClass, withoutExport } from '@inline/core/ast';
import {
  cached,
  DEFAULT_LOCAL,
  followType,
  isTypeScript,
  typeRecordOf,
  type ModuleGraph,
  type Source,
  type TypeExport,
} from '@inline/core/sources';
import { noteDeclaredTypes, typeNamesOf, type Type, type TypeNames } from './declared-types';

/** Where a file's imports are resolved from. */
export interface TypeContext {
  graph: ModuleGraph;
  file: string;
}

const namesByGraph = new WeakMap<ModuleGraph, Map<Source, TypeNames>>();

/** Sets `RECEIVER` from the annotations of a TypeScript file. */
export function noteTypes({ program, toolchain, filename }: Engine, context: TypeContext | undefined): void {
  if (toolchain.isTypeScript || isTypeScript(filename ?? '')) noteDeclaredTypes(program, namesOf(program, context));
}

function namesOf(program: t.Program, context: TypeContext | undefined, home?: Omit<TypeExport, 'local'>): TypeNames {
  const { record, erased } = typeRecordOf(program);
  const imported = (local: string): Type | undefined => {
    const { specifier, name } = record.imports.get(local) ?? {};
    const found = context && name && followType(context.graph, { from: context.file, specifier: specifier! }, name);
    return found ? typeOfExport(found, context.graph) : undefined;
  };
  return typeNamesOf([program, ...erased], imported, home);
}

function typeOfExport({ source, via, local }: TypeExport, graph: ModuleGraph): Type | undefined {
  const { program } = source.ast;
  const known = cached(namesByGraph, graph, () => new Map<Source, TypeNames>());
  const names = cached(known, source, () => namesOf(program, { graph, file: source.file }, { source, via }));
  if (local !== DEFAULT_LOCAL) return names.lookUp(local);
  // `export default Vec;` or `export default class { … }`
  const value = withoutExport(program.body.find(({ type }) => type === 'ExportDefaultDeclaration') ?? program);
  if (value.type === 'Identifier') return names.lookUp(value.name);
  return isClass(value) ? { node: value, names, home: { source, via, local } } : undefined;
}
