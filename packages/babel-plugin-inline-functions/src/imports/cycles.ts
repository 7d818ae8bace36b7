// What may be taken from a module that may not have run yet.
import type * as t from '@babel/types';
import {
  activationBetween,
  duplicate,
  Flag,
  isFunction,
  setFlags,
  targetsOf,
  variableOf,
  walk,
  withoutExport,
  type PlainFunction,
  type Surroundings,
} from '@inline/core/ast';
import type { Foreign } from '@inline/core/sources';

/** Inside a function, by the promise. Elsewhere, only if it is hoisted and needs nothing of its module but other such functions. */
export function isCallableOnCycle(fn: PlainFunction, { module, variable }: Foreign, around: Surroundings): boolean {
  if (activationBetween(around, undefined, isFunction)) return true;
  // `export default f;` is not hoisted.
  if (variable.init !== fn) return false;
  // As it was written, since its constants have been put in by now.
  const declarations = module.source.ast.program.body.map(withoutExport);
  const written = declarations.find(({ type, loc }) => type === 'FunctionDeclaration' && loc === fn.loc);
  const byName = new Map(declarations.flatMap((node) => namesDeclaredBy(node).map((name) => [name, node])));
  const needed = new Set([written]);
  for (const each of needed) {
    if (each?.type !== 'FunctionDeclaration') return false;
    walk(each, (node) => {
      const declaration = 'name' in node && byName.get(node.name as string);
      if (declaration) needed.add(declaration);
    });
  }
  return true;
}

function namesDeclaredBy(node: t.Node): string[] {
  if (node.type === 'ImportDeclaration') return node.specifiers.map(({ local }) => local.name);
  const named = node.type === 'VariableDeclaration' ? node.declarations : [node];
  return named.flatMap((each) => ('id' in each && each.id ? targetsOf(each.id) : [])).map(({ name }) => name);
}

const doubting = new WeakMap<PlainFunction, PlainFunction>();

/** A copy in which the module's other variables may still be in their dead zone. */
export function withDeadZones(fn: PlainFunction, { module }: Foreign): PlainFunction {
  if (!doubting.has(fn)) {
    const copy = duplicate(
      fn.type === 'FunctionDeclaration' ? { ...fn, type: 'FunctionExpression' as const, id: null } : fn,
    );
    walk(copy, (node) => {
      const variable = variableOf(node);
      const isTopLevel = variable && module.engine.resolution.topLevel.get(variable.name) === variable;
      if (isTopLevel && variable.kind !== 'const' && variable.kind !== 'function') setFlags(node, 0, Flag.Initialised);
    });
    doubting.set(fn, copy as PlainFunction);
  }
  return doubting.get(fn)!;
}
