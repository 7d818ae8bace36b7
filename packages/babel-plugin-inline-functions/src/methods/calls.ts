import type * as t from '@babel/types';
import { isSkip, type Outcome, type Site, type SiteKind, type Skip } from '@inline/core';
import {
  activationBetween,
  clone,
  contains,
  Flag,
  hasFlag,
  ifElse,
  isCall,
  isChainLink,
  isFunction,
  isMember,
  isNullish,
  isPasted,
  keyOf,
  literal,
  originOf,
  reference,
  returns,
  sizeOf,
  unwrap,
  variableOf,
  type Argument,
  type Call,
  type Member as Access,
  type Variable,
} from '@inline/core/ast';
import type { InliningPolicy } from '../policy';
import { brandCheck } from './brand';
import type { Comparands } from './comparands';
import { guardedCall } from './guarded-call';
import type { Member } from './model';
import {
  checkMember,
  receiverIn,
  standIn,
  subjectOf,
  targetOf,
  type CheckedMember,
  type MemberTarget,
  type Parts,
} from './paste-member';
import { prototypeHolder } from './references';

/** In syntax nodes: a lookup, a test and a fallback. */
export const GUARD_OVERHEAD = 20;

interface MethodTarget extends MemberTarget {
  access: Access;
  /** It needs no guard. */
  isCertain: boolean;
  /** `Shape.prototype.area.call(…)` */
  isBorrowed: boolean;
}

interface CheckedMethod extends CheckedMember {
  target: MethodTarget;
  /** What its guard compares with. */
  comparand?: Variable;
}

/** Calls of methods: pasted as they are where the method is certain, and else behind a guard. */
export class Calls implements SiteKind<MethodTarget, CheckedMethod> {
  readonly policy: InliningPolicy;

  constructor(
    private readonly parts: Parts,
    private readonly comparands: Comparands,
    /** Whether a call is more likely an Array method's than that of a method without a mark. */
    private readonly isArrayCall: (site: Site) => boolean,
  ) {
    this.policy = parts.policy;
  }

  resolve(site: Site): MethodTarget[] {
    const { directory, targets } = this.parts;
    const { node, around } = site;
    const callee = isCall(node) && unwrap(node.callee);
    if (!callee || !isMember(callee)) return [];
    const isBorrowed = keyOf(callee) === 'call' && isMember(unwrap(callee.object));
    const access = isBorrowed ? (unwrap(callee.object) as Access) : callee;
    const key = keyOf(access)!;
    const takesUnmarked =
      directory.unmarked.has(key) &&
      this.policy.mayWantUnmarked(site, key) &&
      !(hasFlag(node, Flag.Flatten) && this.isArrayCall(site));
    if (!directory.marked.has(key) && !takesUnmarked) return [];

    const slot = isBorrowed ? this.borrowed(access, site) : targets.certain(access, around);
    // Without a mark, code that we do not see may replace any method but a private one.
    const isCertain = !!slot?.method && (slot.method.isMarked || key.startsWith('#'));
    const canBeGuarded = !isBorrowed && unwrap(access.object).type !== 'Super';
    const possible = slot
      ? [slot.method ?? []].flat()
      : isBorrowed
        ? []
        : targets.likely(access, 'method', around, takesUnmarked);
    const isGuess = !slot && !targets.declared(access);
    const isOnlyLikely = possible.length === 1 && !isGuess;
    const canBeTaken = (member: Member): boolean =>
      member.isMarked || (takesUnmarked && (isCertain || canBeGuarded) && directory.isInlinable(member));
    return possible
      .filter((member) => canBeTaken(member) && (!site.consumer || member.node.generator))
      .filter((member) => !isGuess || this.isGoodGuess(member, possible, access, site))
      .map((member) => ({ ...targetOf(this.parts, member, node), access, isCertain, isBorrowed, isOnlyLikely }));
  }

  check(site: Site, target: MethodTarget): CheckedMethod | Skip {
    const node = site.node as Call;
    const obstacle = this.obstacle(site, node, target);
    const checked = obstacle ?? checkMember(this.parts, target.member, site);
    if (isSkip(checked)) return checked;
    if (target.isCertain) return { ...checked, target };
    const comparand = this.comparands.of(target.member);
    if (isSkip(comparand)) return comparand;
    // Each branch gets its own copy of a callback.
    const callbacks = checked.callee.facts.hasOpenSites
      ? node.arguments.filter((each) => contains(each, isFunction))
      : [];
    const repeatedSize = callbacks.reduce((size, each) => size + sizeOf(each), 0);
    return { ...checked, target, comparand, repeatedSize, overhead: GUARD_OVERHEAD };
  }

  rewrite(site: Site, admitted: CheckedMethod[]): Outcome {
    const [first] = admitted;
    return first.target.isCertain ? this.pasteCertain(site, first) : this.pasteGuarded(site, admitted);
  }

  /** For a receiver whose class the source does not declare. */
  private isGoodGuess({ node, key }: Member, guesses: Member[], access: Access, { around }: Site): boolean {
    const { engine, directory } = this.parts;
    const isCopy = (each: t.Node): boolean => isFunction(each) && originOf(each) === originOf(node);
    // `get(key) { return this.map.get(key); }` only seems to call itself.
    if (activationBetween(around, undefined, isCopy) || engine.inliner.isPastingCopyOf(node)) return false;
    if (!isPasted(node) || directory.ownerAt(access.object)) return true;
    // Each inlined call of a factory has its own copy of the method. Guards for a few of many would seldom hold.
    return !directory.marked.get(key)?.some((other) => isCopy(other.node) && !guesses.includes(other));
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

  private obstacle(
    { room, consumer, around }: Site,
    node: Call,
    { access, isCertain, isBorrowed }: MethodTarget,
  ): Skip | undefined {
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
    if (isBorrowed && node.arguments[0]?.type === 'SpreadElement')
      return { code: 'UNSUPPORTED_CALL', detail: 'called with a spread in the place of its receiver' };
    if (consumer && startsChain) return { code: 'UNSUPPORTED_CALL', detail: 'in an optional chain' };
    if (room) return undefined;
    if (startsChain) return { code: 'NO_ROOM' };
    return isCertain
      ? undefined
      : { code: 'NO_ROOM', atMost: hasFlag(around.activation, Flag.Deferred) ? 'ignore' : undefined };
  }

  /** With `?.`, it leaves before the arguments run. */
  private start(object: t.Node, access: Access): { bindings: t.Statement[]; self: Variable } {
    const bindings: t.Statement[] = [];
    const self = receiverIn(bindings, object);
    if (isChainLink(access)) bindings.push(ifElse(isNullish(self), [returns(literal(undefined))]));
    return { bindings, self };
  }

  private pasteCertain(site: Site, { target: { access, isBorrowed }, member, callee, paste }: CheckedMethod): Outcome {
    const { engine, directory } = this.parts;
    // Without room the attempt may fail, and the call must then be as it was.
    const [object, ...args] = [access.object, ...(site.node as Call).arguments].map((each) =>
      site.room ? each : clone(each),
    ) as [t.Node, ...Argument[]];
    if (isBorrowed) {
      const invocation = { receiver: args[0] as t.Expression | undefined, args: args.slice(1) };
      return standIn(this.parts, site, [], engine.inliner.paste(site, callee, invocation));
    }
    const { bindings, self } = this.start(object, access);
    // A class has its own private statics.
    const isOwn = member.isStatic && directory.ownerAt(object) === member.owner;
    if (!isOwn) bindings.push(...brandCheck(access as t.MemberExpression, self, member, callee.node, args));
    const isNamed = hasFlag(object, Flag.Initialised) && variableOf(object) && directory.ownerAt(object);
    return standIn(this.parts, site, bindings, paste(isNamed ? clone(object as t.Expression) : reference(self), args));
  }

  private pasteGuarded(site: Site, admitted: CheckedMethod[]): Outcome {
    const { engine, targets } = this.parts;
    const [node, { access }] = [site.node as Call, admitted[0].target];
    const branches = admitted.map(({ member, comparand, callee, paste }) => ({
      member,
      comparand: comparand!,
      isDoubted: !member.isMarked,
      takesCallbacks: callee.facts.hasOpenSites,
      paste,
    }));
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
    const couldBeFinal = !!targets.final(access, site.around)?.method?.isMarked;
    // The guard goes again if the receiver turns out to be a new instance.
    engine.decisions.postpone(call.guard, '', () => {
      for (const { member } of admitted) engine.report.guarded(subjectOf(member, node));
      if (couldBeFinal) engine.report.note('COULD_BE_FINAL', subjectOf(admitted[0].member, node));
    });
    return standIn(this.parts, site, [...bindings, ...call.bindings], [call.choice]);
  }
}
