import type * as t from '@babel/types';
import { isSkip, type Callee, type Engine, type Skip } from '@inline/core';
import { isDroppable } from '@inline/core/analyse';
import {
  activationBetween,
  call,
  clone,
  contains,
  Flag,
  globalReference,
  hasFlag,
  isClass,
  literal,
  member,
  object,
  pasted,
  property,
  setFlags,
  statement,
  variableOf,
  type Surroundings,
} from '@inline/core/ast';
import { cached } from '@inline/core/sources';
import { isWorklet, runsNoBarrier, type Blueprint, type Layout, type ValueAt } from '@inline/core/steps';
import { reasonToKeepUses } from './bundling';
import type { ClassIndex } from './class-index';
import { asFieldFunction, constructionOf, originsOf, type Origin } from './constructors';
import { inheritanceChain, isObject, isWithin, type ClassLike, type Member } from './model';
import { subjectOf } from './paste-member';
import { unsetField } from './unset-fields';
import { keysUsedOnThis } from './uses';

/** A layout, with the constructor as a function to paste. */
type InlinableLayout = Layout & { callee: Callee; runsNoBarrier: boolean };

/** Tells core what is known of newly allocated instances, and how to scalar-replace them. */
export class Instances {
  private readonly blueprints = new Map<ClassLike, Blueprint | undefined>();
  private readonly owners = new Map<Blueprint, ClassLike>();
  private readonly layouts = new Map<ClassLike, Map<boolean, InlinableLayout | Skip>>();
  private readonly reportingLayouts = new Map<Layout, Layout>();
  /** For each `new` that was checked: its surroundings if the constructor may be pasted there, or else the reason. */
  private readonly sites = new Map<t.Node, Surroundings | Skip>();

  constructor(
    private readonly classes: ClassIndex,
    private readonly engine: Engine,
  ) {}

  ownerOf(blueprint: Blueprint): ClassLike {
    return this.owners.get(blueprint)!;
  }

  /** The constructor that `new` runs. */
  constructorOf(owner: ClassLike): Member | undefined {
    return inheritanceChain(owner).find(({ ctor }) => ctor)?.ctor;
  }

  blueprintOf(owner: ClassLike): Blueprint | undefined {
    return cached(this.blueprints, owner, () => {
      const { classes } = this;
      if (isObject(owner) || inheritanceChain(owner).some(({ hasUnknownMembers }) => hasUnknownMembers))
        return undefined;
      if (typeof constructionOf(owner, classes, false) === 'string') return undefined;
      const slotAt = (key: string | undefined) =>
        key === undefined ? undefined : classes.certainSlot(owner, key, false);
      const blueprint: Blueprint = {
        methodAt: (key) => slotAt(key)?.method,
        hasInlinableAccessor: (key) => !!(slotAt(key)?.get?.isMarked || slotAt(key)?.set?.isMarked),
        allowsAccess: (key, isWrite) => this.allowsAccess(owner, key, isWrite),
      };
      this.owners.set(blueprint, owner);
      return blueprint;
    });
  }

  /** Why the allocation has to stay, if that is due to its constructor or its site rather than to an escape. */
  obstacleAt(node: t.NewExpression, owner: ClassLike, around: Surroundings): Skip | undefined {
    const site = this.sites.get(node);
    const layout = this.markedLayoutFor(owner, node, around);
    return 'code' in layout ? layout : site && 'code' in site ? site : undefined;
  }

  layoutOf(node: t.NewExpression, owner: ClassLike, around: Surroundings, extent: Surroundings): Layout | undefined {
    const layout = this.markedLayoutFor(owner, node, around);
    if ('code' in layout || !this.classes.isVisible(owner, extent)) return undefined;
    if (!this.sites.has(node)) {
      const [site, { callee }, { inliner, budget }] = [{ node, around }, layout, this.engine];
      this.sites.set(node, inliner.refusal(site, callee) ?? budget.spend(site, { callee }, 'hard') ?? around);
    }
    if ('code' in this.sites.get(node)!) return undefined;
    const construct: Layout['construct'] = (each) => {
      if (each.loc) this.engine.report.inlined(subjectOf(this.constructorOf(owner)!, each));
      return layout.construct(each);
    };
    return cached(this.reportingLayouts, layout, () => ({ ...layout, construct }));
  }

  /** The layout that holds while the class is intact, marked or not. The caller sees to the budget and the report. */
  intactLayoutOf(
    node: t.NewExpression,
    owner: ClassLike,
    around: Surroundings,
    extent: Surroundings,
  ): Layout | undefined {
    const layout = this.layoutFor(owner, node, around);
    if ('code' in layout || !this.classes.isVisible(owner, extent)) return undefined;
    if (this.engine.inliner.refusal({ node, around }, layout.callee)) return undefined;
    this.sites.set(node, around);
    return layout;
  }

  /** The fields that `new` sets, if it does nothing else while the class is intact and `around` can test that. */
  intactFieldsOf(node: t.NewExpression, owner: ClassLike, around: Surroundings): string[] | undefined {
    return this.obstacleToSpeculation(node, owner, around)
      ? undefined
      : (this.anyLayoutOf(owner, node, around) as Layout).keys;
  }

  /** Why no test can show that `new` only sets fields, worded for a message. */
  obstacleToSpeculation(node: t.NewExpression, owner: ClassLike, around: Surroundings): string | undefined {
    if (!isClass(owner.node)) return 'it is no `class`, so its `prototype` may be swapped. Mark it `@inline`';
    if (owner.base !== null) return 'it has a base class, which may be swapped. Mark both classes `@inline`';
    if (!owner.ctor) return 'it has no constructor';
    if (owner.ctor.isNoinline) return 'its constructor has `@noinline`';
    if (!isDroppable(node.callee) || !this.classes.isVisible(owner, around)) return 'its class may not be there yet';
    if (activationBetween(around, undefined, isWorklet)) return 'it is in a worklet';
    const layout = this.anyLayoutOf(owner, node, around);
    if ('code' in layout)
      return layout.code === 'UNSUPPORTED_BODY'
        ? `its class has ${layout.detail}`
        : 'its constructor cannot be inlined';
    return layout.runsNoBarrier ? undefined : 'its constructor does more than set fields. Mark its class `@inline`';
  }

  /** Whether reading or writing `key` on an instance runs no code that could let the instance escape. */
  private allowsAccess(owner: ClassLike, key: string | undefined, isWrite: boolean): boolean {
    if (key === undefined || key === '__proto__') return false;
    const chain = inheritanceChain(owner);
    if (chain.some((each) => this.classes.mayReplace(each, key, false))) return false;
    const isOnPrototype = (each: string): boolean => chain.some(({ prototype }) => prototype.has(each));
    if (!isOnPrototype(key)) return true;
    const { method, get, set } = this.classes.certainSlot(owner, key, false) ?? {};
    if (method) return !isWrite;
    const onlyUsesFields = (accessor: Member | undefined): boolean => {
      if (!accessor?.isMarked) return false;
      const keys = keysUsedOnThis(this.classes.fileOf(accessor.owner).functionOf(accessor, true));
      return !!keys && keys.every((each) => !isOnPrototype(each) && this.allowsAccess(owner, each, true));
    };
    return isWrite ? onlyUsesFields(set) && (!get || onlyUsesFields(get)) : onlyUsesFields(get);
  }

  private markedLayoutFor(owner: ClassLike, node: t.NewExpression, around: Surroundings): InlinableLayout | Skip {
    const unmarked = inheritanceChain(owner).find(({ ctor }) => ctor && !ctor.isMarked);
    return unmarked
      ? { code: 'UNSUPPORTED_BODY', detail: `a base class, \`${unmarked.name}\`, whose constructor is not marked` }
      : this.layoutFor(owner, node, around);
  }

  /** The layout, whether or not its private fields are in reach. */
  private anyLayoutOf(owner: ClassLike, node: t.NewExpression, around: Surroundings): InlinableLayout | Skip {
    const isInside = isWithin(around, owner.node);
    const known = cached(this.layouts, owner, () => new Map<boolean, InlinableLayout | Skip>());
    return cached(known, isInside, () => this.createLayout(owner, clone(node.callee as t.Expression), isInside));
  }

  private layoutFor(owner: ClassLike, node: t.NewExpression, around: Surroundings): InlinableLayout | Skip {
    const layout = this.anyLayoutOf(owner, node, around);
    const hasPrivate = 'keys' in layout && layout.keys.some((key) => key.startsWith('#'));
    const isOwnClass = around.classBody === (owner.node as t.Class).body && !owner.base;
    return hasPrivate && !isOwnClass ? { code: 'CONTEXT', detail: 'the private names' } : layout;
  }

  private createLayout(owner: ClassLike, name: t.Expression, isInside: boolean): InlinableLayout | Skip {
    const fileClasses = this.classes.fileOf(owner);
    const construction = constructionOf(owner, this.classes, isInside);
    if (typeof construction === 'string') return { code: 'UNSUPPORTED_BODY', detail: construction };
    const unset = unsetField(
      construction.steps.toReversed().flatMap(({ statements }) => statements),
      construction.keys,
    );
    if (unset !== undefined)
      return { code: 'UNSUPPORTED_BODY', detail: `a field \`${unset}\` that it may not have set` };
    if (!this.blueprintOf(owner) || !fileClasses.survivesTidying(owner)) return { code: 'UNKNOWN_FUNCTION' };
    const needed = reasonToKeepUses(this.classes, owner);
    if (needed) return needed;
    const { keys } = construction;
    const origins = originsOf(construction);
    const fieldFunction = asFieldFunction(construction);
    const callee = this.classes.calleeFor(fieldFunction, { ...this.constructorOf(owner)!, owner });
    if (isSkip(callee)) return callee;

    const construct: Layout['construct'] = (node) => {
      const around = this.sites.get(node) as Surroundings;
      const args = node.arguments as t.Expression[];
      const statements = this.engine.inliner.paste({ node, around, room: true }, callee, { args });
      // The read of the class stays: it throws before the class is initialised, and under Metro it may load a module.
      const isRead = variableOf(node.callee) || contains(node.callee, (each) => hasFlag(each, Flag.Loads));
      return isRead ? [statement(node.callee as t.Expression), ...statements] : statements;
    };
    // An instance is only rebuilt after `construct` has read the class, so the class is initialised by then.
    const initialised = variableOf(name) ? setFlags(pasted(name), Flag.Initialised) : name;
    return {
      keys,
      callee,
      runsNoBarrier: runsNoBarrier(fieldFunction),
      construct,
      allocator: (written) => origins && allocatorOf(initialised, keys, origins, written),
    };
  }
}

/** Rebuilds an instance from its fields: `new Vec(x, y)`, with `Object.assign` for those that no argument can set. */
function allocatorOf(
  name: t.Expression,
  keys: string[],
  origins: Map<string, Origin>,
  written: ReadonlySet<string>,
): ((valueAt: ValueAt) => t.Expression) | undefined {
  const argumentKeys: (string | undefined)[] = [];
  const assignedKeys: string[] = [];
  for (const key of keys) {
    const origin = origins.get(key);
    const isOwnArgument = typeof origin === 'object' && argumentKeys[origin.index] === undefined;
    if (isOwnArgument) argumentKeys[origin.index] = key;
    const isSetByConstructor = isOwnArgument
      ? !origin.hasDefault || !written.has(key)
      : origin === 'constant' && !written.has(key);
    if (!isSetByConstructor) assignedKeys.push(key);
  }
  if (assignedKeys.some((key) => key.startsWith('#') || !origins.has(key))) return undefined;
  return (valueAt) => {
    const args = Array.from(argumentKeys, (key) => (key === undefined ? literal(undefined) : valueAt(key)));
    const allocation = setFlags<t.NewExpression>(
      { type: 'NewExpression', callee: clone(name), arguments: args, typeParameters: null },
      Flag.Pasted | Flag.Instance,
    );
    if (assignedKeys.length === 0) return allocation;
    return call(member(globalReference('Object'), 'assign'), [
      allocation,
      object(assignedKeys.map((key) => property(key, valueAt(key)))),
    ]);
  };
}
