import type * as t from '@babel/types';
import { isSkip, type Outcome, type Request, type Site, type SiteKind, type Skip } from '@inline/core';
import {
  activationBetween,
  clone,
  contains,
  Flag,
  hasFlag,
  isCall,
  isChainLink,
  isFunction,
  isMember,
  isPasted,
  keyOf,
  originOf,
  reference,
  sizeOf,
  unwrap,
  variableOf,
  type Argument,
  type Call,
  type Member as Access,
  type Variable,
} from '@inline/core/ast';
import { METHODS } from '../arrays/methods';
import { methodIn } from '../handover/cells';
import type { InliningPolicy } from '../policy';
import { guardedCall } from './guarded-call';
import type { Member, Slot } from './model';
import {
  checkMember,
  declareReceiver,
  replacementFor,
  subjectOf,
  targetOf,
  type CheckedMember,
  type MemberContext,
  type MemberTarget,
} from './paste-member';
import { privateCheck } from './private-check';
import { RECEIVER } from './receivers';
import type { SavedMethods } from './saved-methods';
import { prototypeHolder } from './uses';

/** The size of a guard's lookup, test and fallback, in syntax nodes. */
export const GUARD_OVERHEAD = 30;

interface MethodTarget extends MemberTarget {
  access: Access;
  /** The call always reaches this method, so it needs no guard. */
  isCertain: boolean;
  /** It is called with an explicit receiver: `Shape.prototype.area.call(square)`. */
  isDotCall: boolean;
  /** Its class is not imported, so the guard reads the method from a cell: see handover/cells.ts. */
  needsCell?: boolean;
}

interface CheckedMethod extends CheckedMember {
  target: MethodTarget;
  /** The variable that its guard compares with. */
  saved?: Variable;
}

/**
 * `push(item) { this.items.push(item); }`. Hermes has one cache for each property name in a function, so the guard's
 * lookup and the pasted one would evict each other each time. That costs more than the call.
 */
function forwardsToBuiltIn({ node: { body }, key }: Member): boolean {
  const [only, ...others] = body.type === 'BlockStatement' ? body.body : [];
  const value =
    only?.type === 'ReturnStatement' ? only.argument : only?.type === 'ExpressionStatement' && only.expression;
  const call = others.length === 0 && value && unwrap(value);
  const callee = call && isCall(call) && unwrap(call.callee);
  return !!callee && isMember(callee) && keyOf(callee) === key && RECEIVER.of(callee) === 'builtIn';
}

/** Inlines method calls: directly where the method is certain, and otherwise behind a guard. */
export class Calls implements SiteKind<MethodTarget, CheckedMethod> {
  readonly policy: InliningPolicy;

  constructor(
    private readonly context: MemberContext,
    private readonly savedMethods: SavedMethods,
    /** Whether a call more likely reaches an Array method than an unmarked method of the same name. */
    private readonly isArrayCall: (site: Site) => boolean,
  ) {
    this.policy = context.policy;
  }

  resolve(site: Site): MethodTarget[] {
    const { classes, targets } = this.context;
    const { node, around } = site;
    const callee = isCall(node) && unwrap(node.callee);
    if (!callee || !isMember(callee)) return [];
    const isDotCall = keyOf(callee) === 'call' && isMember(unwrap(callee.object));
    const access = isDotCall ? (unwrap(callee.object) as Access) : callee;
    const key = keyOf(access)!;
    const field = hasFlag(node, Flag.Flatten) && targets.functionField(access);
    if (field && !classes.marked.has(key))
      return [{ ...targetOf(this.context, field, node), mark: undefined, access, isCertain: false, isDotCall }];
    const takesUnmarked =
      classes.unmarked.has(key) &&
      this.policy.mayWantUnmarked(site, key) &&
      !(hasFlag(node, Flag.Flatten) && this.isArrayCall(site) && !targets.named(access.object));
    if (!classes.marked.has(key) && !takesUnmarked) return [];

    const slot = isDotCall ? this.resolveDotCall(access, site) : targets.certain(access, around);
    // An unmarked method needs a guard unless it is private, since unseen code may replace it.
    // So does one that uses private variables of another file, which may not have been handed over.
    const isCertain =
      !!slot?.method && (slot.method.isMarked || key.startsWith('#')) && !classes.usesHandover(slot.method);
    const canBeGuarded = !isDotCall;
    const possible = slot
      ? [slot.method ?? []].flat()
      : isDotCall
        ? []
        : targets.likely(access, 'method', around, takesUnmarked);
    const isGuess = !slot && !targets.declared(access) && unwrap(access.object).type !== 'Super';
    const isSoleTarget = possible.length === 1 && !isGuess;
    const isInlinable = (member: Member): boolean =>
      (member.isMarked && (isCertain || canBeGuarded)) ||
      (takesUnmarked && (isCertain || canBeGuarded) && classes.isInlinable(member));
    return possible
      .filter((member) => isInlinable(member) && (!site.consumer || member.node.generator))
      .filter((member) => !isGuess || this.isGoodGuess(member, possible, access, site))
      .map((member) => {
        const target = targetOf(this.context, member, node, !isCertain && unwrap(access.object).type === 'Super');
        const needsCell = !slot && targets.needsCell(member, access, around);
        return { ...target, access, isCertain, isDotCall, isSoleTarget, needsCell };
      });
  }

  check(site: Site, target: MethodTarget, { by }: Request): CheckedMethod | Skip {
    const [node, { member }] = [site.node as Call, target];
    const obstacle =
      this.obstacle(site, node, target) ??
      (target.needsCell ? this.context.classes.hierarchy.bringsModule(member) : undefined);
    const checked = obstacle ?? checkMember(this.context, member, site);
    if (isSkip(checked)) return checked;
    // A copy of a namespace's function also holds the functions that it calls, which `auto` has not counted.
    const hasHelpers =
      member.owner.node.type === 'TSModuleDeclaration' && checked.callee.facts.size > sizeOf(member.node);
    if (hasHelpers && by === 'auto') return { code: 'GROWTH_LIMIT' };
    if (target.isCertain) return { ...checked, target };
    // A copy of `forEach(visit) { this.items.forEach(visit); }` becomes a loop, which does pay.
    if (by !== 'mark' && !METHODS.has(member.key) && forwardsToBuiltIn(member))
      return { code: 'FORWARDS', detail: member.key };
    const saved = target.needsCell ? this.savedMethods.cellFor(member) : this.savedMethods.of(member);
    if (isSkip(saved)) return saved;
    // Each branch gets its own copy of a callback.
    const callbacks = checked.callee.facts.hasOpenSites
      ? node.arguments.filter((each) => contains(each, isFunction))
      : [];
    const repeatedSize = callbacks.reduce((size, each) => size + sizeOf(each), 0);
    return { ...checked, target, saved, repeatedSize, overhead: GUARD_OVERHEAD };
  }

  rewrite(site: Site, admitted: CheckedMethod[]): Outcome {
    const [first] = admitted;
    return first.target.isCertain ? this.pasteCertain(site, first) : this.pasteGuarded(site, admitted);
  }

  /** Whether a method is worth a guard when only its key matches, since the receiver's class is unknown. */
  private isGoodGuess({ node, key }: Member, guesses: Member[], access: Access, { around }: Site): boolean {
    const { engine, classes } = this.context;
    const isCopy = (each: t.Node): boolean => isFunction(each) && originOf(each) === originOf(node);
    // `get(key) { return this.map.get(key); }` only seems to call itself.
    if (activationBetween(around, undefined, isCopy) || engine.inliner.isPastingCopyOf(node)) return false;
    if (!isPasted(node) || classes.classAt(access.object)) return true;
    // Inlining a factory copies its method at each call. Guess only if all copies get a guard, or most would miss.
    return !classes.marked.get(key)?.some((other) => isCopy(other.node) && !guesses.includes(other));
  }

  /** `units.scale.call(…)` or `Shape.prototype.area.call(…)` */
  private resolveDotCall(access: Access, { around }: Site): Slot | undefined {
    const { classes, targets } = this.context;
    const object = unwrap(access.object);
    const holder = prototypeHolder(object) ?? object;
    const isPrototype = holder !== object;
    const owner = classes.classAt(holder);
    if (!owner || !hasFlag(holder, Flag.Initialised) || classes.own.escapes.writes.keys.has('call')) return undefined;
    return isPrototype ? classes.certainSlot(owner, keyOf(access)!, false) : targets.certain(access, around);
  }

  private obstacle(
    { room, consumer, around }: Site,
    node: Call,
    { member, access, isCertain, isDotCall }: MethodTarget,
  ): Skip | undefined {
    if (member.owner.functionFields.get(member.key) === member) return { code: 'FUNCTION_FIELD' };
    // Core has split each optional chain that it can. Of the rest, only `a.m?.()` has no short circuit around it.
    if (isChainLink(access) || (isChainLink(node) && (isDotCall || hasFlag(node, Flag.Reference))))
      return room ? { code: 'UNSUPPORTED_CALL', detail: 'in the middle of an optional chain' } : { code: 'NO_ROOM' };
    if (isDotCall && node.arguments[0]?.type === 'SpreadElement')
      return { code: 'UNSUPPORTED_CALL', detail: 'called with a spread in the place of its receiver' };
    if (consumer && isChainLink(node)) return { code: 'UNSUPPORTED_CALL', detail: 'in an optional chain' };
    if (room) return undefined;
    return isCertain
      ? undefined
      : { code: 'NO_ROOM', atMost: hasFlag(around.activation, Flag.Deferred) ? 'ignore' : undefined };
  }

  private pasteCertain(site: Site, { target: { access, isDotCall }, member, callee, paste }: CheckedMethod): Outcome {
    const { engine, classes } = this.context;
    // Without room for statements the attempt may fail, and must then leave the call unchanged.
    const [object, ...args] = [access.object, ...(site.node as Call).arguments].map((each) =>
      site.room ? each : clone(each),
    ) as [t.Node, ...Argument[]];
    if (isDotCall) {
      const invocation = { receiver: args[0] as t.Expression | undefined, args: args.slice(1) };
      return replacementFor(this.context, site, [], engine.inliner.paste(site, callee, invocation));
    }
    const bindings: t.Statement[] = [];
    const self = declareReceiver(bindings, object);
    // `Vec.#create()` needs no check, since a class always has its own private static methods.
    const isOwn = member.isStatic && !member.isAssigned && classes.classAt(object) === member.owner;
    if (!isOwn) bindings.push(...privateCheck(access as t.MemberExpression, self, member, callee.node, args));
    const isNamed = hasFlag(object, Flag.Initialised) && variableOf(object) && classes.classAt(object);
    return replacementFor(
      this.context,
      site,
      bindings,
      paste(isNamed ? clone(object as t.Expression) : reference(self), args),
    );
  }

  private pasteGuarded(site: Site, admitted: CheckedMethod[]): Outcome {
    const { engine, targets } = this.context;
    const [node, { access }] = [site.node as Call, admitted[0].target];
    const branches = admitted.map(({ member, saved, callee, paste, target }) => ({
      // Escape analysis takes the variable for the method itself, so it must not recognise one that is in a cell.
      member: target.needsCell ? {} : member,
      original: target.needsCell ? methodIn(saved!) : reference(saved!),
      savedMethod: saved!,
      mayBeReplaced: !member.isMarked || !!callee.guard,
      takesCallbacks: callee.facts.hasOpenSites,
      paste,
    }));
    const bindings: t.Statement[] = [];
    const self = declareReceiver(bindings, access.object);
    const call = guardedCall(
      node,
      self,
      keyOf(access)!,
      node.arguments as Argument[],
      branches,
      () => this.savedMethods.invoke(),
      site.consumer,
    );
    // The guard of a body that uses handed-over variables stays under the assumption too.
    const couldBeFinal =
      !hasFlag(access, Flag.FinalMethods) &&
      !admitted[0].callee.guard &&
      !!targets.final(access, site.around)?.method?.isMarked;
    // Reported at the end, since the guard is removed if the receiver turns out to be newly allocated.
    engine.decisions.postpone(call.guard, '', () => {
      for (const { member } of admitted) engine.report.guarded(subjectOf(member, node));
      if (couldBeFinal) engine.report.note('COULD_BE_FINAL', subjectOf(admitted[0].member, node));
    });
    return replacementFor(this.context, site, [...bindings, ...call.bindings], [call.choice]);
  }
}
