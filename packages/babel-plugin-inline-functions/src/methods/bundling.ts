// A bundler keeps or drops a class as a whole, with everything that its members import. A guard adds a reference to
// the class and an inlined `new` removes one. Neither may change whether the class is in a bundle.
import type * as t from '@babel/types';
import { useNeeded, type Skip } from '@inline/core';
import { activationBetween, isFunction, variableOf, type Surroundings } from '@inline/core/ast';
import type { ResolvedImport } from '@inline/core/sources';
import type { ClassIndex } from './class-index';
import { isWithin, type ClassLike, type Member } from './model';

/** The reason why references to `owner` may be neither added nor removed, if there is one. */
export function reasonToKeepUses(classes: ClassIndex, owner: ClassLike): Skip | undefined {
  const { uses } = classes.importOf(owner)?.foreign.module.engine ?? classes.engine;
  return owner.variable && uses.needsUse(owner.variable)
    ? useNeeded(`the uses of \`${owner.name}\` may decide whether \`sideEffects\` drops a module that it imports`)
    : undefined;
}

/**
 * Whether this file's imports put `owner` in the bundle even without a guard. A type-only import counts inside a
 * function that has a parameter of that type.
 */
export function isBundled(classes: ClassIndex, owner: ClassLike, around: Surroundings): boolean {
  const module = classes.importOf(owner)?.foreign.module;
  const takesType = (name: string) => (fn: t.Node) => isFunction(fn) && mentionsName(fn.params, name);
  const bringsInOwner = ({ foreign, typeName }: ResolvedImport): boolean =>
    foreign.module === module &&
    module.engine.uses.leadsTo(foreign.variable, owner.variable!) &&
    (typeName === undefined || !!activationBetween(around, undefined, takesType(typeName)));
  return !module || classes.imported().some(bringsInOwner);
}

/** Searches type annotations too, which `walk` skips. */
function mentionsName(value: unknown, name: string): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return Object.entries(value).some(([key, inner]) =>
    key === 'name'
      ? inner === name
      : /^(type|param|left|argument|element|members|\d)/.test(key) && mentionsName(inner, name),
  );
}

/** The reason why pasting `member` at `around` could change what a bundle holds, if there is one. */
export function bundlingObstacle(classes: ClassIndex, member: Member, around: Surroundings): Skip | undefined {
  const [{ engine }, { owner }] = [classes, member];
  const way = classes.importOf(owner);
  const isTopLevel = owner.variable && engine.resolution.topLevel.get(owner.variable.name) === owner.variable;
  if (!way && (!isTopLevel || isWithin(around, owner.node))) return undefined;
  // Inlining `Vec.from(…)` would remove the reference to Vec.
  const needed = reasonToKeepUses(classes, owner);
  if (needed ? member.isStatic : !engine.uses.isSplit) return needed;
  const names = way?.entry.declaration.specifiers.flatMap(({ local }) => variableOf(local) ?? []) ?? [owner.variable!];
  return engine.uses.isKeptWith(around, names)
    ? undefined
    : (needed ?? useNeeded(`this code does not use \`${owner.name}\`, so a framework may strip that`));
}
