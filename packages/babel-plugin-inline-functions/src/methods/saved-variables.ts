// The top-level variables that guards compare with, and where they are declared.
import type * as t from '@babel/types';
import type { CrossFile, Skip } from '@inline/core';
import { createTemporary, isTypeOnly, variableOf, withoutExport, type Variable } from '@inline/core/ast';
import { DEFAULT_LOCAL, type ResolvedImport } from '@inline/core/sources';

export function createSavedVariable(name: string): Variable {
  return { ...createTemporary(name), unnamed: false, captured: true, removable: true };
}

/** This file's import of a source's variable, if that can be read right after the leading imports. */
export function earlyImportOf(
  variable: Variable,
  from: ResolvedImport,
  { imports, linker }: CrossFile,
): Variable | Skip {
  const { foreign, entry, obstacle } = from;
  const { body } = imports.engine.program;
  if (obstacle) return obstacle;
  // A later import is too late, since not every compiler hoists it.
  if (body.indexOf(entry.declaration) > endOfImports(body)) return { code: 'NOT_INITIALISED' };
  // After `class Vec {} export default Vec`, an importer reaches Vec through the default export's variable.
  const alias = foreign.module.engine.resolution.topLevel.get(DEFAULT_LOCAL);
  const isDefault = !variable.exported && alias?.init && variableOf(alias.init) === variable;
  return linker.earlyVariableFor(isDefault ? alias : variable, foreign, entry);
}

/** The index of the first statement after the imports. */
export function endOfImports(list: t.Statement[]): number {
  const index = list.findIndex((node) => !('source' in node && node.source) && !isTypeOnly(withoutExport(node)));
  return index < 0 ? list.length : index;
}
