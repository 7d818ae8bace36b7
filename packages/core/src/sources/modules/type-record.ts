// What a source said about types before they were erased. An annotation can show which class a method's receiver has.
import type * as t from '@babel/types';
import { annotation } from '../../ast/annotations';
import { isTypeOnly, withoutExport } from '../../ast/nodes';
import { recordOf, type ModuleRecord } from './record';

export interface TypeRecord {
  /** With the imports and exports of types. */
  readonly record: ModuleRecord;
  /** The top-level interfaces, type aliases and import specifiers that are gone from the tree. */
  readonly erased: readonly t.Node[];
}

const TYPE_RECORD = annotation<TypeRecord>('typeRecord');

/** Call before the types are erased. */
export function keepTypeRecord(program: t.Program): void {
  const erased = program.body.map(withoutExport).flatMap((node): t.Node[] => {
    if (node.type !== 'ImportDeclaration') return isTypeOnly(node) ? [node] : [];
    return node.specifiers.filter((specifier) => isTypeOnly(node) || isTypeOnly(specifier));
  });
  TYPE_RECORD.set(program, { record: recordOf(program), erased });
}

export function typeRecordOf(program: t.Program): TypeRecord {
  return TYPE_RECORD.of(program) ?? { record: recordOf(program), erased: [] };
}
