// What may be inlined from a module that, on an import cycle, may not have run yet.
import type { Request } from '@inline/core';
import {
  activationBetween,
  duplicate,
  Flag,
  isFunction,
  setFlags,
  variableOf,
  walk,
  withoutExport,
  type PlainFunction,
  type Surroundings,
} from '@inline/core/ast';
import { cached, namesDeclaredBy, type Foreign } from '@inline/core/sources';

/**
 * A call inside a function is assumed to run after the modules have loaded, as docs/promise.md says. Nothing is assumed
 * for a profile, which picks code that the user has never seen.
 */
export function isCallableOnCycle(
  fn: PlainFunction,
  foreign: Foreign,
  around: Surroundings,
  by: Request['by'],
): boolean {
  return (by !== 'profile' && !!activationBetween(around, undefined, isFunction)) || worksBeforeLoad(fn, foreign);
}

/** Whether `fn` is a hoisted function that uses nothing of its module but other hoisted functions. */
export function worksBeforeLoad(fn: PlainFunction, { module, variable }: Foreign): boolean {
  // `export default f;` is not hoisted.
  if (variable.init !== fn) return false;
  // Search the source as written, because the compiled tree already has its constants inlined.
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

const copiesWithDeadZones = new WeakMap<PlainFunction, PlainFunction>();

/** A copy of `fn` whose reads of the module's `let`s, classes and imports are not assumed to be initialised. */
export function withDeadZones(fn: PlainFunction, { module }: Foreign): PlainFunction {
  return cached(copiesWithDeadZones, fn, () => {
    const copy = duplicate(
      fn.type === 'FunctionDeclaration' ? { ...fn, type: 'FunctionExpression' as const, id: null } : fn,
    );
    walk(copy, (node) => {
      const variable = variableOf(node);
      const isTopLevel = variable && module.engine.resolution.topLevel.get(variable.name) === variable;
      if (isTopLevel && variable.kind !== 'const' && variable.kind !== 'function') setFlags(node, 0, Flag.Initialised);
    });
    return copy as PlainFunction;
  });
}
