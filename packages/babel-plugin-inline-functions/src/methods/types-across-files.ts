import type { Engine } from '@inline/core';
import { isClass, reference, variableOf, variableRead } from '@inline/core/ast';
import { isTypeScript, type Imports, type ReadySource } from '@inline/core/sources';
import { noteDeclaredTypes, typeNamesOf, type TypeNames } from './declared-types';

const namesBySource = new WeakMap<ReadySource, TypeNames>();

function namesOf({ program }: Engine, imports: Imports | undefined): TypeNames {
  return typeNamesOf(program, (local) => {
    const variable = variableOf(local);
    const imported = variable?.references ? imports?.find(reference(variable)) : imports?.findType(local.name);
    const { module, variable: exported } = imported?.foreign ?? {};
    const node = exported?.init && (variableRead(exported.init)?.init ?? exported.init);
    if (!module || !node || !isClass(node)) return undefined;
    if (!namesBySource.has(module)) namesBySource.set(module, namesOf(module.engine, module.imports));
    return { node, names: namesBySource.get(module)! };
  });
}

/** Notes what the annotations of a TypeScript file say of its receivers, with the classes that it imports. */
export function noteTypes(engine: Engine, imports: Imports | undefined): void {
  if (engine.toolchain.isTypeScript || isTypeScript(engine.filename ?? ''))
    noteDeclaredTypes(engine.program, namesOf(engine, imports));
}
