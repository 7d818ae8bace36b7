import type * as t from '@babel/types';
import { isSkip, type Outcome, type Site, type Skip } from '@inline/core';
import {
  clone,
  Flag,
  hasFlag,
  ifElse,
  isChainLink,
  isLoop,
  isMember,
  isNullish,
  keyOf,
  literal,
  reference,
  returns,
  setFlags,
  unwrap,
  variableOf,
  type Argument,
  type Call,
  type Member as Access,
  type Variable,
} from '@inline/core/ast';
import { GENERATES } from '@inline/core/steps';
import { brandCheck } from './brand';
import type { Comparands } from './comparands';
import { guardedCall, type Branch } from './guarded-call';
import type { Member } from './model';
import { admit, receiverIn, standIn, type Parts } from './paste-member';
import { prototypeHolder } from './references';

/** In syntax nodes: once one call has grown to this, the methods that it calls in turn stay calls. */
const MAX_NESTED_SIZE = 600;

/** Inlines the calls of marked methods: as they are where the method is certain, and else behind a guard. */
export class Calls {
  private nestedSize = 0;

  constructor(
    private readonly parts: Parts,
    private readonly comparands: Comparands,
    private readonly isSmall: (method: t.Function) => boolean,
  ) {}

  /** `flattens`: methods without a mark count too. */
  inline(site: Site, node: Call, flattens: boolean): t.Expression | undefined {
    const { directory, targets, ledger } = this.parts;
    const callee = unwrap(node.callee);
    if (!isMember(callee)) return undefined;
    const isBorrowed = keyOf(callee) === 'call' && isMember(unwrap(callee.object));
    const access = isBorrowed ? (unwrap(callee.object) as Access) : callee;
    const key = keyOf(access);
    const unmarked = flattens ? (directory.unmarked.get(key) ?? []) : this.smallTarget(site, access);
    if (!directory.marked.has(key) && unmarked.length === 0) return undefined;
    const slot = isBorrowed ? this.borrowed(access, site) : targets.certain(access, site.around);
    const isCertain = !!slot?.method && (slot.method.isMarked || key!.startsWith('#'));
    const canBeGuarded = !isBorrowed && unwrap(access.object).type !== 'Super';
    const possible = slot
      ? [slot.method ?? []].flat()
      : isBorrowed
        ? []
        : targets.likely(access, 'method', site.around, unmarked.length > 0);
    const members = possible.filter(
      (each) =>
        (each.isMarked || (unmarked.includes(each) && (isCertain || canBeGuarded))) &&
        (!site.consumer || each.node.generator),
    );
    if (members.length === 0) return undefined;
    if (!this.parts.engine.inliner.isPasting) this.nestedSize = 0;
    // Each level multiplies the copies. The call is reported where it is written.
    const limit = flattens ? this.parts.engine.growth.maxSize : MAX_NESTED_SIZE;
    if (this.nestedSize > limit) return void setFlags(node, Flag.Decided);

    const outcome =
      this.obstacle(site, node, access) ??
      (isCertain
        ? this.pasteCertain(site, node, access, members[0], isBorrowed)
        : this.pasteGuarded(site, node, access, members));
    if (outcome && !isSkip(outcome)) return outcome;
    if (GENERATES.of(node) && !site.consumer) {
      ledger.waiting(
        members.filter((each) => each.node.generator),
        node,
      );
      return undefined;
    }
    setFlags(node, Flag.Decided);
    if (outcome) for (const member of members) ledger.skipped(member, node, outcome);
    return undefined;
  }

  /** For `auto`. A guard is worth its bytes in a loop, where the source shows which method it will nearly always find. */
  private smallTarget({ around, ancestors = [] }: Site, access: Access): Member[] {
    const { directory, targets, engine } = this.parts;
    if (!directory.unmarked.has(keyOf(access)) || engine.inliner.isPasting) return [];
    const isInLoop = ancestors.slice(ancestors.lastIndexOf(around.activation) + 1).some(isLoop);
    if (!isInLoop && !keyOf(access)!.startsWith('#')) return [];
    const slot = targets.certain(access, around);
    const [method, rival] = slot
      ? [slot.method]
      : targets.declared(access)
        ? targets.likely(access, 'method', around, true)
        : [];
    const isKnown = method && !rival && directory.unmarked.get(method.key)?.includes(method);
    return isKnown && this.isSmall(method.node) ? [method] : [];
  }

  /** `units.scale.call(…)` or `Shape.prototype.area.call(…)` */
  private borrowed(access: Access, { around }: Site): ReturnType<Parts['targets']['certain']> {
    const { directory, targets } = this.parts;
    const object = unwrap(access.object);
    const holder = prototypeHolder(object) ?? object;
    const isPrototype = holder !== object;
    const owner = directory.ownerAt(holder);
    if (!owner || !hasFlag(holder, Flag.Initialised) || directory.own.tampering.isWritten('call')) return undefined;
    return isPrototype ? directory.certainSlot(owner, keyOf(access)!, false) : targets.certain(access, around);
  }

  private obstacle({ room, consumer }: Site, node: Call, access: Access): Skip | undefined {
    const isInChain = hasFlag(node, Flag.Reference) && isChainLink(node);
    const startsChain =
      isChainLink(access) &&
      isChainLink(node) &&
      access.optional &&
      !node.optional &&
      !isChainLink(unwrap(access.object)) &&
      node.callee === access;
    if ((isChainLink(node) || isChainLink(access)) && (isInChain || !startsChain))
      return { code: 'UNSUPPORTED_CALL', detail: 'in the middle of an optional chain' };
    if (node.arguments.some(({ type }) => (type as string) === 'ArgumentPlaceholder'))
      return { code: 'UNSUPPORTED_CALL', detail: 'partially applied' };
    if (consumer && startsChain) return { code: 'UNSUPPORTED_CALL', detail: 'in an optional chain' };
    return !room && startsChain ? { code: 'NO_ROOM' } : undefined;
  }

  /** With `?.`, it leaves before the arguments run. */
  private start(object: t.Node, access: Access): { bindings: t.Statement[]; self: Variable } {
    const bindings: t.Statement[] = [];
    const self = receiverIn(bindings, object);
    if (isChainLink(access)) bindings.push(ifElse(isNullish(self), [returns(literal(undefined))]));
    return { bindings, self };
  }

  private pasteCertain(site: Site, node: Call, access: Access, member: Member, isBorrowed: boolean): Outcome {
    const { engine, directory, ledger } = this.parts;
    const admitted = admit(this.parts, member, site);
    if ('code' in admitted) return admitted;
    this.nestedSize += admitted.callee.facts.size;
    // Without room the attempt may fail, and the call must then be as it was.
    const [object, ...args] = [access.object, ...node.arguments].map((each) => (site.room ? each : clone(each))) as [
      t.Node,
      ...Argument[],
    ];
    let outcome: Outcome;
    if (isBorrowed) {
      const [receiver, ...rest] = args as (Argument | undefined)[];
      if (receiver?.type === 'SpreadElement')
        return { code: 'UNSUPPORTED_CALL', detail: 'called with a spread in the place of its receiver' };
      outcome = standIn(
        this.parts,
        site,
        [],
        engine.inliner.paste(
          site,
          admitted.callee,
          { receiver, args: rest as Argument[] },
          admitted.callee.links && (node.loc ?? null),
        ),
      );
    } else {
      const { bindings, self } = this.start(object, access);
      // A class has its own private statics.
      const isOwn = member.isStatic && directory.ownerAt(object) === member.owner;
      if (!isOwn) bindings.push(...brandCheck(access as t.MemberExpression, self, member, admitted.callee.node, args));
      const isNamed = hasFlag(object, Flag.Initialised) && variableOf(object) && directory.ownerAt(object);
      outcome = standIn(
        this.parts,
        site,
        bindings,
        admitted.paste(isNamed ? clone(object as t.Expression) : reference(self), args),
      );
    }
    if (!isSkip(outcome)) ledger.inlined(member, node);
    return outcome;
  }

  /** Gives nothing if it has reported why. */
  private pasteGuarded(site: Site, node: Call, access: Access, members: Member[]): Outcome | undefined {
    const { ledger, targets } = this.parts;
    if (!site.room)
      return { code: 'NO_ROOM', atMost: hasFlag(site.around.activation, Flag.Deferred) ? 'ignore' : undefined };
    const branches = members.flatMap((member): (Branch & { member: Member })[] => {
      const admitted = admit(this.parts, member, site);
      const comparand = 'code' in admitted ? admitted : this.comparands.of(member);
      if ('paste' in admitted && !('code' in comparand)) {
        this.nestedSize += admitted.callee.facts.size;
        return [
          {
            member,
            comparand,
            isDoubted: !member.isMarked,
            takesCallbacks: admitted.callee.facts.hasOpenSites,
            paste: admitted.paste,
          },
        ];
      }
      // `get(key) { return this.map.get(key); }` only seems to call itself.
      const { code } = comparand as Skip;
      if ((code !== 'RECURSIVE' || targets.declared(access)) && (code !== 'GENERATOR' || !GENERATES.of(node)))
        ledger.skipped(member, node, comparand as Skip);
      return [];
    });
    if (branches.length === 0) return undefined;
    const { bindings, self } = this.start(access.object, access);
    const call = guardedCall(
      node,
      self,
      keyOf(access)!,
      node.arguments as Argument[],
      branches,
      () => this.comparands.invoke(),
      site.consumer,
    );
    const outcome = standIn(this.parts, site, [...bindings, ...call.bindings], [call.choice]);
    const couldBeFinal = !!targets.final(access, site.around)?.method?.isMarked;
    if (!isSkip(outcome))
      ledger.guarded(
        call.guard,
        branches.map(({ member }) => member),
        node,
        couldBeFinal,
      );
    return outcome;
  }
}
