import type * as t from '@babel/types';
import { isSkip, type Callee, type Engine, type Skip } from '@inline/core';
import {
  call,
  clone,
  contains,
  eachChild,
  Flag,
  globalReference,
  hasFlag,
  isMember,
  keyOf,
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
import type { Blueprint, Layout, ValueAt } from '@inline/core/steps';
import { neededUse } from './class-uses';
import type { Directory } from './directory';
import { constructionOf, factoryOf, originsOf, type Origin } from './factory';
import { isWithin, lineOf, type Member, type Owner } from './model';
import { subjectOf } from './paste-member';
import { isWritten } from './references';
import { unsetField } from './unset-fields';

/** What is known of new instances, and how those of a marked constructor are taken apart. */
export class Instances {
  private readonly blueprints = new Map<Owner, Blueprint | undefined>();
  private readonly owners = new Map<Blueprint, Owner>();
  private readonly layouts = new Map<Owner, Map<boolean, (Layout & { callee: Callee }) | Skip>>();
  /** The sites that have been admitted, or why one was not. */
  private readonly sites = new Map<t.Node, Surroundings | Skip>();

  constructor(
    private readonly directory: Directory,
    private readonly engine: Engine,
  ) {}

  ownerOf(blueprint: Blueprint): Owner {
    return this.owners.get(blueprint)!;
  }

  /** The constructor that `new` runs, if it is marked. */
  markedMakerOf(owner: Owner): Member | undefined {
    const makers = lineOf(owner).flatMap(({ maker }) => maker ?? []);
    return makers[0]?.isMarked ? makers[0] : undefined;
  }

  blueprintOf(owner: Owner): Blueprint | undefined {
    if (!this.blueprints.has(owner)) {
      const { directory } = this;
      const isClosed =
        owner.node.type !== 'ObjectExpression' && typeof constructionOf(owner, directory, false) !== 'string';
      const slotAt = (key: string | undefined) =>
        key === undefined ? undefined : directory.certainSlot(owner, key, false);
      const blueprint: Blueprint = {
        methodAt: (key) => slotAt(key)?.method,
        hasMarkedAccessor: (key) => !!(slotAt(key)?.get?.isMarked || slotAt(key)?.set?.isMarked),
        allowsAccess: (key, isWrite) => this.allowsAccess(owner, key, isWrite, new Set()),
      };
      this.blueprints.set(owner, isClosed && !lineOf(owner).some(({ isOpen }) => isOpen) ? blueprint : undefined);
      this.owners.set(blueprint, owner);
    }
    return this.blueprints.get(owner);
  }

  /** Why an instance has to be made, if the reason lies with its constructor or its place. */
  obstacleAt(node: t.NewExpression, owner: Owner, around: Surroundings): Skip | undefined {
    const site = this.sites.get(node);
    const layout = this.layoutFor(owner, node, around);
    return 'code' in layout ? layout : site && 'code' in site ? site : undefined;
  }

  layoutOf(node: t.NewExpression, owner: Owner, around: Surroundings, extent: Surroundings): Layout | undefined {
    const layout = this.layoutFor(owner, node, around);
    if ('code' in layout || !this.directory.isVisible(owner, extent)) return undefined;
    if (!this.sites.has(node)) {
      const [site, { callee }, { inliner, budget }] = [{ node, around }, layout, this.engine];
      this.sites.set(node, inliner.refusal(site, callee) ?? budget.spend(site, { callee }, false) ?? around);
    }
    return 'code' in this.sites.get(node)! ? undefined : layout;
  }

  private allowsAccess(owner: Owner, key: string | undefined, isWrite: boolean, seen: Set<string>): boolean {
    if (key === undefined || key === '__proto__') return false;
    const line = lineOf(owner);
    if (line.some((each) => this.directory.mayReplace(each, key, false))) return false;
    if (!line.some(({ prototype }) => prototype.has(key))) return true;
    const { method, get, set } = this.directory.certainSlot(owner, key, false) ?? {};
    if (method || seen.has(key)) return !isWrite;
    const keepsThis = (accessor: Member | undefined): boolean => {
      if (!accessor?.isMarked) return false;
      const fn = this.directory.catalogueOf(accessor.owner).functionOf(accessor, true);
      return !contains(fn, (parent) => {
        let leaks = parent.type === 'Super' || (parent.type === 'Identifier' && parent.name === 'eval');
        eachChild(parent, (child) => {
          if (child.type !== 'ThisExpression' && !(child.type === 'JSXIdentifier' && child.name === 'this')) return;
          const isField =
            isMember(parent) &&
            parent.object === child &&
            !line.some(({ prototype }) => prototype.has(keyOf(parent) ?? ''));
          leaks ||=
            !isField ||
            (hasFlag(parent, Flag.Reference) && !isWritten(parent)) ||
            !this.allowsAccess(owner, keyOf(parent), true, seen);
        });
        return leaks;
      });
    };
    seen.add(key);
    return isWrite ? keepsThis(set) && (!get || keepsThis(get)) : keepsThis(get);
  }

  private layoutFor(owner: Owner, node: t.NewExpression, around: Surroundings): (Layout & { callee: Callee }) | Skip {
    const isInside = isWithin(around, owner.node);
    if (!this.layouts.has(owner)) this.layouts.set(owner, new Map());
    const known = this.layouts.get(owner)!;
    if (!known.has(isInside))
      known.set(isInside, this.createLayout(owner, clone(node.callee as t.Expression), isInside));
    const layout = known.get(isInside)!;
    const hasPrivate = 'keys' in layout && layout.keys.some((key) => key.startsWith('#'));
    const isOwnClass = around.classBody === (owner.node as t.Class).body && !owner.base;
    return hasPrivate && !isOwnClass ? { code: 'CONTEXT', detail: 'the private names' } : layout;
  }

  private createLayout(owner: Owner, name: t.Expression, isInside: boolean): (Layout & { callee: Callee }) | Skip {
    const catalogue = this.directory.catalogueOf(owner);
    const construction = constructionOf(owner, this.directory, isInside);
    if (typeof construction === 'string') return { code: 'UNSUPPORTED_BODY', detail: construction };
    const unset = unsetField(
      construction.stages.toReversed().flatMap(({ statements }) => statements),
      construction.keys,
    );
    if (unset !== undefined)
      return { code: 'UNSUPPORTED_BODY', detail: `a field \`${unset}\` that it may not have set` };
    const unmarked = lineOf(owner).find(({ maker }) => maker && !maker.isMarked);
    if (unmarked)
      return {
        code: 'UNSUPPORTED_BODY',
        detail: `a base class, \`${unmarked.name}\`, whose constructor is not marked`,
      };
    if (!this.blueprintOf(owner) || !catalogue.isLasting(owner)) return { code: 'UNKNOWN_FUNCTION' };
    const needed = neededUse(this.directory, owner);
    if (needed) return needed;
    const { keys } = construction;
    const origins = originsOf(construction);
    const maker = this.markedMakerOf(owner)!;
    const callee = this.directory.calleeFor(factoryOf(construction), { ...maker, owner });
    if (isSkip(callee)) return callee;

    const construct: Layout['construct'] = (node) => {
      const around = this.sites.get(node) as Surroundings;
      if (node.loc) this.engine.report.inlined(subjectOf(maker, node));
      const args = node.arguments as t.Expression[];
      const statements = this.engine.inliner.paste({ node, around, room: true }, callee, { args });
      // The class may be in its dead zone, and under Metro this read may load its module.
      const isRead = variableOf(node.callee) || contains(node.callee, (each) => hasFlag(each, Flag.Loads));
      return isRead ? [statement(node.callee as t.Expression), ...statements] : statements;
    };
    // Once one has been made, the class is there.
    const ready = variableOf(name) ? setFlags(pasted(name), Flag.Initialised) : name;
    return { keys, callee, construct, allocator: (written) => origins && allocatorOf(ready, keys, origins, written) };
  }
}

/** `new Vec(x, y)`, with `Object.assign` for the fields that no argument can give their values. */
function allocatorOf(
  name: t.Expression,
  keys: string[],
  origins: Map<string, Origin>,
  written: ReadonlySet<string>,
): ((valueAt: ValueAt) => t.Expression) | undefined {
  const positions: (string | undefined)[] = [];
  const later: string[] = [];
  for (const key of keys) {
    const origin = origins.get(key);
    const isOwnArgument = typeof origin === 'object' && positions[origin.index] === undefined;
    if (isOwnArgument) positions[origin.index] = key;
    const isRight = isOwnArgument
      ? !origin.hasDefault || !written.has(key)
      : origin === 'constant' && !written.has(key);
    if (!isRight) later.push(key);
  }
  if (later.some((key) => key.startsWith('#') || !origins.has(key))) return undefined;
  return (valueAt) => {
    const args = Array.from(positions, (key) => (key === undefined ? literal(undefined) : valueAt(key)));
    const made = setFlags<t.NewExpression>(
      { type: 'NewExpression', callee: clone(name), arguments: args, typeParameters: null },
      Flag.Pasted | Flag.Instance,
    );
    if (later.length === 0) return made;
    return call(member(globalReference('Object'), 'assign'), [
      made,
      object(later.map((key) => property(key, valueAt(key)))),
    ]);
  };
}
