import type * as t from '@babel/types';
import { classHeldBy } from '../analyse/plain-classes';
import { runsNoCode, type Allowances } from '../analyse/runs-no-code';
import { Flag, hasFlag, variableOf } from '../ast/annotations';
import { returns } from '../ast/build';
import { isPlainFunction, variableRead } from '../ast/nodes';
import { asConstant } from '../constants/tables';
import type { ConstantValues } from '../constants/values';
import type { Imports } from './imports';

const MAX_CALL_DEPTH = 3;

/**
 * Whether a module's own statements only define things. They must not throw or read anything that can change either,
 * since a module whose import is dropped may run later instead, or not at all.
 */
export function onlyDefines(program: t.Program, values: ConstantValues, imports: Imports): boolean {
  const allowances = allowancesIn(values, imports, 0, true);
  return program.body.every((statement) => runsNoCode(statement, allowances));
}

/**
 * `isOwnModule`: the code is in the module that is loading. Nothing can have changed the classes of that one, whereas a
 * module that loaded earlier may have given an imported class a setter.
 */
function allowancesIn(values: ConstantValues, imports: Imports, depth: number, isOwnModule: boolean): Allowances {
  function isConstantEnum({ id }: t.TSEnumDeclaration): boolean {
    const members = values.ofVariable(variableOf(id)!);
    return members instanceof Map && [...members.values()].every(Boolean);
  }

  /** `createIndex()`, where that function only returns a new literal. */
  function isFactoryCall({ callee, arguments: args }: t.CallExpression): boolean {
    const { foreign, obstacle } = imports.find(callee) ?? {};
    const { init: fn, reassigned } = foreign?.variable ?? variableRead(callee) ?? {};
    if (!fn || !isPlainFunction(fn) || fn.async || fn.generator || reassigned || obstacle) return false;
    if (args.length + fn.params.length > 0 || depth > MAX_CALL_DEPTH || !hasFlag(callee, Flag.Initialised))
      return false;
    const [first] = fn.body.type === 'BlockStatement' ? fn.body.body : [returns(fn.body)];
    const home = foreign?.module ?? { values, imports };
    return (
      first?.type === 'ReturnStatement' &&
      !!first.argument &&
      runsNoCode(first.argument, allowancesIn(home.values, home.imports, depth + 1, isOwnModule && !foreign))
    );
  }

  function isImportedClass(node: t.Node): boolean {
    const { foreign, obstacle } = imports.find(node) ?? {};
    return (
      !!foreign && !obstacle && !!classHeldBy(foreign.variable) && !imports.uses.loadHasSideEffects(foreign.origin)
    );
  }

  return {
    isImportedClass,
    isIntact: () => isOwnModule,
    valueOfConstant: (node) => asConstant(values.of(node)),
    isHarmless: (node) =>
      node.type === 'TSEnumDeclaration' ? isConstantEnum(node) : node.type === 'CallExpression' && isFactoryCall(node),
  };
}
