import { variableOf } from '../ast/annotations';
import { isClass, variableRead } from '../ast/nodes';
import { reference } from '../ast/build';
import type { Engine } from '../engine';
import type { Imports } from '../sources/imports';
import type { ReadySource } from '../sources/library';
import { isTypeScript } from '../sources/modules/configs';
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
