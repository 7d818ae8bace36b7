// Decides what a module hands over with each export. It runs on the module as it was written, both when that is
// compiled and when an importer reads it as a source, so the two agree.
import type * as t from '@babel/types';
import type { Engine } from '@inline/core';
import { frozenLiteral, isLiteral, rootOf } from '@inline/core/analyse';
import {
  annotation,
  contains,
  eachChild,
  hashOfNode,
  isClass,
  isFunction,
  isJsx,
  isMember,
  isTypeOnly,
  literal,
  NO_SIDE_EFFECTS,
  plainAssignment,
  soleDeclarator,
  targetsOf,
  variableOf,
  withoutExport,
  type Variable,
} from '@inline/core/ast';
import { positionOf } from '@inline/core/profile';
import { cached, DEFAULT_LOCAL, type ReachedModule } from '@inline/core/sources';
import { DeadCode } from '@inline/core/steps';
import { functionOf } from '../functions/local';
import { bundleHelpers, MAX_SIZE_WITH_HELPERS } from '../imports/private-helpers';
import { box, findBoxable } from './boxes';
import { canBeNamed, nameDefaultObject } from './default-object';

/** What is handed over with one export. Variables are given by their declaring identifiers, which outlive an engine. */
export interface Table {
  id: string;
  /** The export. */
  owner: t.Node;
  /** The owner and the private variables that it leads to, with their names as written. */
  names: Map<t.Node, string>;
  /** The positions of the only methods that are handed over, if not all are. The same for each table of a module. */
  methods: readonly string[] | undefined;
}

export function hasMethod({ methods }: Pick<Table, 'methods'>, method: t.Node): boolean {
  return methods?.includes(positionOf(method)!) ?? true;
}

/** On the program of a module that hands something over. */
export const TABLES = annotation<Table[]>('handoverTables');

interface Declaration {
  id: t.Node;
  statement: t.Statement;
  /** The code that gives the variable its value and its members. */
  parts: t.Node[];
}

/** Sets `TABLES`, and boxes the variables in them that are assigned. Returns the tables. */
export function planTables(engine: Engine, { loads, hot }: ReachedModule): Table[] {
  const { program, toolchain, resolution } = engine;
  // These tools read a module's exports or variables as they are written.
  const isReadByTool = toolchain.fastRefresh || toolchain.runes || program.directives.some(isBoundary);
  if (!engine.isModule || isReadByTool || resolution.hasDirectEval || engine.uses.isSplit) return [];

  const defaultObject = nameDefaultObject(engine);
  const nameOf = (variable: Variable): string =>
    variable === defaultObject?.variable || variable.name === DEFAULT_LOCAL ? 'default' : variable.name;
  const declarations = declarationsIn(program);
  const boxable = findBoxable(program);
  const deadCode = new DeadCode(program);
  if (boxable.size > 0) for (const flag of possibleFlagsIn(engine, declarations, deadCode)) boxable.delete(flag);
  const used = new Map<Variable, Variable[]>();
  const privatesUsedBy = (variable: Variable): Variable[] =>
    cached(used, variable, () =>
      variablesIn(declarations.get(variable)!.parts, deadCode).filter(
        (each) => declarations.has(each) && !each.exported,
      ),
    );
  // A marked function is pasted, and so is a constant.
  const isHandedOver = (variable: Variable): boolean =>
    variable.reassigned ? boxable.has(variable) : !variable.removable && !(variable.init && isLiteral(variable.init));
  const hasMethods = (variable: Variable): boolean => {
    const { parts } = declarations.get(variable)!;
    const value = valueOf(variable);
    return !!value && (isClass(value) || parts.length > 1 || (isObject(value) && contains(value, isOrNamesFunction)));
  };
  const isCalled = (node: t.Node): boolean => isFunction(node) && hot!.called.includes(positionOf(node)!);
  const isCalledFromOutside = (variable: Variable): boolean =>
    declarations.get(variable)!.parts.some((part) => contains(part, isCalled));
  /** A copy takes along a few small functions, and then needs no table. */
  const needsOnlyHelpers = ([owner, ...others]: Variable[]): boolean => {
    const isHelper = (each: Variable): boolean => !each.reassigned && !hasMethods(each) && !!functionOf(each);
    const whole =
      [owner, ...others].every(isHelper) && bundleHelpers(functionOf(owner)!, (each) => others.includes(each));
    return !!whole && whole.size <= MAX_SIZE_WITH_HELPERS;
  };

  const tables = exportedVariablesOf(program).flatMap((owner): Table[] => {
    const declaration = declarations.get(owner);
    // The export becomes a `const`. On a cycle, an importer may read a function before that is initialised.
    if (!declaration || !canOwnTable(owner, declaration, engine) || (owner.kind === 'function' && !loads)) return [];
    const reached = new Set([owner]);
    for (const variable of reached) for (const next of privatesUsedBy(variable)) reached.add(next);
    const variables = [...reached].filter((each) => each === owner || isHandedOver(each));
    // A table would keep the parts of an export that a bundler finds unused, and with them their imports.
    if ((variables.length === 1 && !hasMethods(owner)) || engine.uses.needsUse(owner)) return [];
    if (hot && (!variables.some(isCalledFromOutside) || needsOnlyHelpers(variables))) return [];
    const names = new Map(variables.map((each) => [declarations.get(each)!.id, nameOf(each)]));
    return [
      { id: hashOfNode(literal([...names.values()].join())), owner: declaration.id, names, methods: hot?.functions },
    ];
  });

  const handed = new Set(tables.flatMap(({ names }) => [...names.keys()].map((id) => variableOf(id)!)));
  if (defaultObject && !handed.has(defaultObject.variable)) defaultObject.undo();
  for (const variable of handed) variable.retained = true;
  box(program, new Set([...handed].filter(({ reassigned }) => reassigned)));
  if (tables.length > 0) TABLES.set(program, tables);
  return tables;
}

/**
 * The variables that may switch off a use of an import. Once it has dropped an unused setter, a bundler folds
 * `if (isOn) load()`, but not `if (isOn.value) load()`.
 */
function possibleFlagsIn(
  { program, uses }: Engine,
  declarations: Map<Variable, Declaration>,
  deadCode: DeadCode,
): Set<Variable> {
  const code = program.body.map(withoutExport).filter((node) => !('specifiers' in node));
  const used = code.map((node) => variablesIn([node], deadCode));
  const found = new Set(used.filter((variables) => variables.some((each) => uses.needsUse(each))).flat());
  for (const variable of found)
    for (const next of variablesIn(declarations.get(variable)?.parts ?? [], deadCode)) found.add(next);
  return found;
}

function isBoundary({ value }: t.Directive): boolean {
  return value.value !== 'use strict';
}

function isObject(value: t.Node): boolean {
  return value.type === 'ObjectExpression' || value.type === 'TSModuleDeclaration';
}

function isOrNamesFunction(node: t.Node): boolean {
  return isFunction(variableOf(node)?.init ?? node);
}

function valueOf({ init }: Variable): t.Node | undefined {
  return init && (frozenLiteral(init) ?? init);
}

/** A table is filed under an object. Components are left as they are, since `@flatten` does not inline them. */
function canOwnTable(variable: Variable, { statement, parts }: Declaration, engine: Engine): boolean {
  const [value, node] = [valueOf(variable), withoutExport(statement)];
  if (!value || variable.reassigned || (variable.name === DEFAULT_LOCAL && !canBeNamed(value, engine))) return false;
  if (node.type === 'VariableDeclaration' && (node.kind === 'var' || !soleDeclarator(node))) return false;
  // A bundler does not see the annotation through the alias, and would keep the calls.
  if (NO_SIDE_EFFECTS.of(value)) return false;
  const isAnObject = isClass(value) || isFunction(value) || isObject(value) || value.type === 'NewExpression';
  return isAnObject && !parts.some((part) => contains(part, isJsx));
}

function declarationsIn({ body }: t.Program): Map<Variable, Declaration> {
  const declarations = new Map<Variable, Declaration>();
  for (const statement of body) {
    const node = withoutExport(statement);
    const add = (id: t.Node, part: t.Node | null | undefined): void => {
      const variable = variableOf(id);
      if (variable)
        cached(declarations, variable, () => ({ id, statement, parts: [] })).parts.push(...(part ? [part] : []));
    };
    if (isTypeOnly(node)) continue;
    if (node.type === 'VariableDeclaration')
      for (const { id, init } of node.declarations) for (const target of targetsOf(id)) add(target, init);
    else if ('id' in node && node.id && node.type !== 'TSImportEqualsDeclaration') add(node.id, node);
  }
  // `Vec.prototype.add = function () { … };`
  for (const statement of body) {
    const { left, right } = plainAssignment(statement) ?? {};
    if (left && isMember(left) && contains(right!, isFunction)) declarations.get(rootOf(left)!)?.parts.push(right!);
  }
  return declarations;
}

/** `export default Vec;` does not export the variable itself, but counts too. A source spells it with `DEFAULT_LOCAL`. */
function exportedVariablesOf({ body }: t.Program): Variable[] {
  const found = new Set<Variable | undefined>();
  for (const statement of body) {
    const node = withoutExport(statement);
    const { id, init } = soleDeclarator(node) ?? {};
    if (statement.type === 'ExportNamedDeclaration' && !statement.source)
      for (const each of statement.specifiers) found.add('local' in each ? variableOf(each.local) : undefined);
    if (node !== statement) found.add(variableOf(id ?? ('id' in node && node.id ? node.id : node)));
    else if (id && variableOf(id)?.name === DEFAULT_LOCAL) found.add(variableOf(init!));
  }
  return [...found].filter((variable) => variable !== undefined);
}

/** Leaves out the branches that a bundler may find dead, since a table would keep what only they use. */
function variablesIn(parts: t.Node[], deadCode: DeadCode): Variable[] {
  const found = new Set<Variable>();
  const visit = (node: t.Node): void => {
    const variable = variableOf(node);
    if (variable) found.add(variable);
    eachChild(node, (child, key) => deadCode.mayRemoveBranch(node, key) || visit(child));
  };
  parts.forEach(visit);
  return [...found];
}
