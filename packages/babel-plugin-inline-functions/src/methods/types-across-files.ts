import type { Engine } from '@inline/core';
import { isClass, reference, variableOf, variableRead } from '@inline/core/ast';
import { cached, isTypeScript, type CompiledSource, type Imports } from '@inline/core/sources';
import { noteDeclaredTypes, typeNamesOf, type TypeNames } from './declared-types';

const namesBySource = new WeakMap<CompiledSource, TypeNames>();

function namesOf({ program }: Engine, imports: Imports | undefined): TypeNames {
  return typeNamesOf(program, (local) => {
    const variable = variableOf(local);
    const imported = variable?.references ? imports?.find(reference(variable)) : imports?.findType(local.name);
    const { module, variable: exported } = imported?.foreign ?? {};
    const node = exported?.init && (variableRead(exported.init)?.init ?? exported.init);
    if (!module || !node || !isClass(node)) return undefined;
    return { node, names: cached(namesBySource, module, () => namesOf(module.engine, module.imports)) };
  });
}

/** Sets `RECEIVER` from the annotations of a TypeScript file, following imported classes into their sources. */
export function noteTypes(engine: Engine, imports: Imports | undefined): void {
  if (engine.toolchain.isTypeScript || isTypeScript(engine.filename ?? ''))
    noteDeclaredTypes(engine.program, namesOf(engine, imports));
}
