// A bundler keeps or drops a class whole, with all that its members use. So neither a guard, which names the class,
// nor an inlined `new`, which no longer does, may decide whether the class is in a bundle.
import type * as t from '@babel/types';
import { useNeeded, type Skip } from '@inline/core';
import { activationBetween, isFunction, variableOf, type Surroundings } from '@inline/core/ast';
import type { Way } from '@inline/core/sources';
import type { Directory } from './directory';
import { isWithin, type Member, type Owner } from './model';

/** Why the uses of the owner have to stay as they are. */
export function neededUse(directory: Directory, owner: Owner): Skip | undefined {
  const { uses } = directory.wayTo(owner)?.foreign.module.engine ?? directory.engine;
  return owner.variable && uses.needsUse(owner.variable)
    ? useNeeded(`the uses of \`${owner.name}\` may decide whether \`sideEffects\` drops a module that it imports`)
    : undefined;
}

/** Whether the file's imports bring the owner into the bundle anyway, or the code at `around` says that it gets one. */
export function isBundled(directory: Directory, owner: Owner, around: Surroundings): boolean {
  const module = directory.wayTo(owner)?.foreign.module;
  const takes = (name: string) => (fn: t.Node) => isFunction(fn) && hasName(fn.params, name);
  const leadsThere = ({ foreign, typeName }: Way): boolean =>
    foreign.module === module &&
    module.engine.uses.leadsTo(foreign.variable, owner.variable!) &&
    (typeName === undefined || !!activationBetween(around, undefined, takes(typeName)));
  return !module || directory.imported().some(leadsThere);
}

/** Looks into types, which the walkers leave out. */
function hasName(value: unknown, name: string): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return Object.entries(value).some(([key, inner]) =>
    key === 'name'
      ? inner === name
      : /^(type|param|left|argument|element|members|\d)/.test(key) && hasName(inner, name),
  );
}

/** Why a member may not be pasted at `around`. */
export function changedUse(directory: Directory, member: Member, around: Surroundings): Skip | undefined {
  const [{ engine }, { owner }] = [directory, member];
  const way = directory.wayTo(owner);
  const isTopLevel = owner.variable && engine.resolution.topLevel.get(owner.variable.name) === owner.variable;
  if (!way && (!isTopLevel || isWithin(around, owner.node))) return undefined;
  // `Vec.from(…)` is itself the use.
  const needed = neededUse(directory, owner);
  if (needed ? member.isStatic : !engine.uses.isSplit) return needed;
  const names = way?.entry.declaration.specifiers.flatMap(({ local }) => variableOf(local) ?? []) ?? [owner.variable!];
  return engine.uses.isKeptWith(around, names)
    ? undefined
    : (needed ?? useNeeded(`this code does not use \`${owner.name}\`, so a framework may strip that`));
}
