import type * as t from '@babel/types';
import { isSkip, type Callee, type Engine, type Skip } from '@inline/core';
import {
  call,
  clone,
  contains,
  Flag,
  globalReference,
  hasFlag,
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
import type { Blueprint, Layout, ValueAt } from '@inline/core/steps';
import { reasonToKeepUses } from './bundling';
import type { ClassIndex } from './class-index';
import { asFieldFunction, constructionOf, originsOf, type Origin } from './constructors';
import { inheritanceChain, isObject, isWithin, type ClassLike, type Member } from './model';
import { subjectOf } from './paste-member';
import { unsetField } from './unset-fields';
import { keysUsedOnThis } from './uses';

/** A layout, with the constructor as a function to paste. */
type InlinableLayout = Layout & { callee: Callee };

/** Tells core what is known of newly allocated instances, and how to scalar-replace those of a marked constructor. */
export class Instances {
  private readonly blueprints = new Map<ClassLike, Blueprint | undefined>();
  private readonly owners = new Map<Blueprint, ClassLike>();
  private readonly layouts = new Map<ClassLike, Map<boolean, InlinableLayout | Skip>>();
  /** For each `new` that was checked: its surroundings if the constructor may be pasted there, or else the reason. */
  private readonly sites = new Map<t.Node, Surroundings | Skip>();

  constructor(
    private readonly classes: ClassIndex,
    private readonly engine: Engine,
  ) {}

  ownerOf(blueprint: Blueprint): ClassLike {
    return this.owners.get(blueprint)!;
  }

  /** The constructor that `new` runs, if it is marked. */
  markedConstructorOf(owner: ClassLike): Member | undefined {
    const nearest = inheritanceChain(owner).find(({ ctor }) => ctor)?.ctor;
    return nearest?.isMarked ? nearest : undefined;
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
        hasMarkedAccessor: (key) => !!(slotAt(key)?.get?.isMarked || slotAt(key)?.set?.isMarked),
        allowsAccess: (key, isWrite) => this.allowsAccess(owner, key, isWrite),
      };
      this.owners.set(blueprint, owner);
      return blueprint;
    });
  }

  /** Why the allocation has to stay, if that is due to its constructor or its site rather than to an escape. */
  obstacleAt(node: t.NewExpression, owner: ClassLike, around: Surroundings): Skip | undefined {
    const site = this.sites.get(node);
    const layout = this.layoutFor(owner, node, around);
    return 'code' in layout ? layout : site && 'code' in site ? site : undefined;
  }

  layoutOf(node: t.NewExpression, owner: ClassLike, around: Surroundings, extent: Surroundings): Layout | undefined {
    const layout = this.layoutFor(owner, node, around);
    if ('code' in layout || !this.classes.isVisible(owner, extent)) return undefined;
    if (!this.sites.has(node)) {
      const [site, { callee }, { inliner, budget }] = [{ node, around }, layout, this.engine];
      this.sites.set(node, inliner.refusal(site, callee) ?? budget.spend(site, { callee }, 'hard') ?? around);
    }
    return 'code' in this.sites.get(node)! ? undefined : layout;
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

  private layoutFor(owner: ClassLike, node: t.NewExpression, around: Surroundings): InlinableLayout | Skip {
    const isInside = isWithin(around, owner.node);
    const known = cached(this.layouts, owner, () => new Map<boolean, InlinableLayout | Skip>());
    const layout = cached(known, isInside, () =>
      this.createLayout(owner, clone(node.callee as t.Expression), isInside),
    );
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
    const unmarked = inheritanceChain(owner).find(({ ctor }) => ctor && !ctor.isMarked);
    if (unmarked)
      return {
        code: 'UNSUPPORTED_BODY',
        detail: `a base class, \`${unmarked.name}\`, whose constructor is not marked`,
      };
    if (!this.blueprintOf(owner) || !fileClasses.survivesTidying(owner)) return { code: 'UNKNOWN_FUNCTION' };
    const needed = reasonToKeepUses(this.classes, owner);
    if (needed) return needed;
    const { keys } = construction;
    const origins = originsOf(construction);
    const ctor = this.markedConstructorOf(owner)!;
    const callee = this.classes.calleeFor(asFieldFunction(construction), { ...ctor, owner });
    if (isSkip(callee)) return callee;

    const construct: Layout['construct'] = (node) => {
      const around = this.sites.get(node) as Surroundings;
      if (node.loc) this.engine.report.inlined(subjectOf(ctor, node));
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
