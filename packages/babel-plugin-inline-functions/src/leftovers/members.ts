import type * as t from '@babel/types';
import type { Skip } from '@inline/core';
import { typeOf } from '@inline/core/analyse';
import {
  activationBetween,
  COPIED_FROM,
  Flag,
  hasFlag,
  isCall,
  isChainLink,
  isClass,
  isFunction,
  isMember,
  keyOf,
  LOOKED_UP,
  originOf,
  unwrap,
  variableRead,
  type Member as Access,
  type Surroundings,
} from '@inline/core/ast';
import { DEFAULT_LOCAL } from '@inline/core/sources';
import { inheritanceChain, nameOfMember, slotsOf, type ClassLike, type Member, type Slot } from '../methods/model';
import { subjectOf, type MemberContext } from '../methods/paste-member';
import { looksBuiltIn, RECEIVER, type ClassReceiver } from '../methods/receivers';
import { prototypeHolder } from '../methods/uses';
import { NOT_HANDED_OVER, unknownTarget } from './functions';
import type { Reason } from './leftovers';
import type { PastedValues } from './pasted-values';

/** The class in which a lookup starts. */
interface Receiver {
  owner: ClassLike;
  isStatic: boolean;
}

/** Properties of arrays, strings, functions and collections. A read of one of these is seldom of the user's accessor. */
const BUILT_IN_PROPERTY = /^(length|size|name|message|value|done|type|index)$/;

/** The methods of arrays and strings that give another one. */
const GIVES_BUILT_IN =
  /^(slice|concat|map|filter|flat\w*|sort|reverse|join|split|substring|replace\w*|(trim|pad|to)\w*)$/;

/** Says why a method call, the use of an accessor or a `new` is left. */
export class LeftMembers {
  /** For each marked accessor, its first possible use on an object whose class is not known. */
  private readonly possibleUses = new Map<Member, t.Node>();

  constructor(
    private readonly context: MemberContext,
    private readonly values: PastedValues,
  ) {}

  ofCall(node: t.Node, callee: Access, around: Surroundings): Reason {
    const { classes } = this.context;
    const through = isMember(unwrap(callee.object)) ? /^(call|apply)$/.exec(keyOf(callee) ?? '')?.[0] : undefined;
    const access = through ? (unwrap(callee.object) as Access) : callee;
    const [key, object] = [keyOf(access), this.values.of(access.object)];
    if (key === undefined || access.property.type === 'NumericLiteral') return unknownTarget('a computed property');
    if (this.isOnBuiltIn(access) || (key === 'bind' && isMember(object))) return 'built-in';

    const receiver = this.receiverOf(access, around);
    const slot = receiver && this.slotOf(receiver, key);
    const member = slot?.method;
    const isOnClass = !!this.context.targets.named(prototypeHolder(object) ?? object);
    if (through && (through === 'apply' || !isOnClass))
      return { skip: { code: 'UNSUPPORTED_CALL', detail: `used through \`${through}\`` }, member };
    if (member) return { skip: this.obstacleTo(member, node, around, through), name: nameOfMember(member), member };
    if (slot) return unknownTarget('a property that holds a function');
    if (receiver) {
      const [override] = classes.hierarchy.overridersOf(receiver.owner, key);
      const method = override && this.slotOf({ ...receiver, owner: override }, key)?.method;
      if (method) return { skip: this.obstacleTo(method, node, around, through) };
      const { node: root } = classes.hierarchy.lineOf(receiver.owner).at(-1)!;
      // Any function with a `this` counts as a constructor, though most are not.
      if (isFunction(root) && receiver.owner.prototype.size === 0) return { skip: { code: 'UNKNOWN_METHOD' } };
      const base = isClass(root) && root.superClass;
      if (base && variableRead(base)?.kind === 'global') return 'built-in';
      return { skip: { code: 'UNKNOWN_OVERRIDE', detail: receiver.owner.name } };
    }
    // The class is declared, but is not indexed, since its file neither marks a member nor hands one over.
    if (RECEIVER.of(access)) return { skip: this.obstacleToIndexing(RECEIVER.of(access) as ClassReceiver) };
    const [guess] = classes.marked.get(key) ?? classes.unmarked.get(key) ?? [];
    return guess && LOOKED_UP.of(node) ? { skip: { code: 'LOOKED_UP_EARLY' } } : { skip: { code: 'UNKNOWN_METHOD' } };
  }

  /** Undefined unless the access is known or likely to run an accessor. */
  ofAccess(access: Access, around: Surroundings): Reason | undefined {
    const { classes, targets } = this.context;
    const key = keyOf(access);
    const isOurs = hasFlag(access, Flag.Decided) || COPIED_FROM.of(access) === null;
    if (key === undefined || isOurs || !(hasFlag(access, Flag.Flatten) || classes.accessorKeys.has(key)))
      return undefined;
    const receiver = this.receiverOf(access, around);
    if (!receiver) {
      const isUnreported = classes.marked.has(key) && !COPIED_FROM.of(access);
      for (const member of isUnreported
        ? (['get', 'set'] as const).flatMap((kind) => targets.likely(access, kind, around))
        : [])
        if (!this.possibleUses.has(member)) this.possibleUses.set(member, access);
      return this.ofPossibleAccessor(access, key);
    }
    const { get, set } = this.slotOf(receiver, key) ?? {};
    const member = hasFlag(access, Flag.Reference) && !isChainLink(access) ? (set ?? get) : get;
    if (!member) return undefined;
    return { skip: this.obstacleToAccessor(member, access, around), name: nameOfMember(member), member };
  }

  /** `const { length } = vec` may run a marked getter. */
  notePattern({ properties }: t.ObjectPattern): void {
    for (const property of properties) {
      const isWrittenHere = property.type === 'ObjectProperty' && COPIED_FROM.of(property) === undefined;
      for (const member of (isWrittenHere && this.context.classes.marked.get(keyOf(property))) || [])
        if (member.kind === 'get' && !this.possibleUses.has(member)) this.possibleUses.set(member, property);
    }
  }

  /** Undefined if the class is not known. */
  ofAllocation({ callee }: t.NewExpression): { name: string; why: string; isMarked: boolean } | undefined {
    const owner = this.context.classes.classAt(callee);
    if (!owner) return undefined;
    const ctor = inheritanceChain(owner).find((each) => each.ctor)?.ctor;
    const why = ctor?.isNoinline
      ? 'its constructor has `@noinline`'
      : ctor
        ? 'other code may get hold of it'
        : 'its class has no constructor to inline. Give it one';
    return { name: `new ${owner.name}`, why, isMarked: !!ctor?.isMarked };
  }

  /** Warns, once, of a marked accessor that the file seems to use, and that is inlined nowhere in it. */
  warnOfUnusedAccessors(): void {
    const { classes, engine } = this.context;
    for (const [member, access] of this.possibleUses) {
      const isCoincidence = !!classes.importOf(member.owner) && BUILT_IN_PROPERTY.test(member.key);
      if (!member.isMarked || member.isMarkedByClass || isCoincidence || engine.report.hasDecided(nameOfMember(member)))
        continue;
      engine.report.warn('ACCESSOR_UNUSED', subjectOf(member, access));
    }
  }

  private obstacleToIndexing({ owner, home }: ClassReceiver): Skip {
    const { classes } = this.context;
    if (home && classes.isKeptOutByEffects(home)) return { code: 'TYPE_ONLY', detail: home.source.file };
    return home?.local === DEFAULT_LOCAL && isClass(owner) && !owner.id ? { code: 'NAMELESS_CLASS' } : NOT_HANDED_OVER;
  }

  /** The read or write of a key that some class has as an unmarked accessor, on an object of unknown class. */
  private ofPossibleAccessor(access: Access, key: string): Reason | undefined {
    const accessor = this.context.classes.unmarked
      .get(key)
      ?.find(({ kind, isStatic }) => kind !== 'method' && !isStatic);
    const isTyped = RECEIVER.of(access) || this.isOnBuiltIn(access);
    if (!accessor || isTyped || !hasFlag(access, Flag.Flatten) || BUILT_IN_PROPERTY.test(key)) return undefined;
    return { skip: { code: 'POSSIBLE_ACCESSOR', detail: nameOfMember(accessor) } };
  }

  private isOnBuiltIn(access: Access): boolean {
    const object = this.values.of(access.object);
    if (RECEIVER.of(access) === 'builtIn' || looksBuiltIn(object) || typeOf(object) === 'number') return true;
    const inner = isCall(object) && unwrap(object.callee);
    return !!inner && isMember(inner) && GIVES_BUILT_IN.test(keyOf(inner) ?? '') && this.isOnBuiltIn(inner);
  }

  private obstacleTo(member: Member, node: t.Node, around: Surroundings, through: string | undefined): Skip {
    const { classes } = this.context;
    if (member.isNoinline) return { code: 'NOINLINE' };
    if (activationBetween(around, undefined, (each) => originOf(each) === originOf(member.node)))
      return { code: 'RECURSIVE' };
    if (node.type === 'TaggedTemplateExpression') return { code: 'UNSUPPORTED_CALL', detail: 'used as a tag' };
    if (through)
      return member.isMarked
        ? { code: 'NOT_CERTAIN', detail: through }
        : { code: 'NEEDS_MARK', detail: 'reached through `call`, which leaves no room for a guard' };
    if (LOOKED_UP.of(node)) return { code: 'LOOKED_UP_EARLY' };
    if (!classes.isVisible(member.owner, around)) return { code: 'NAME_HIDDEN', detail: member.owner.name };
    if (!classes.isInlinable(member) && !member.isMarked) return NOT_HANDED_OVER;
    return { code: 'FOUND_LATE' };
  }

  private obstacleToAccessor(member: Member, access: Access, around: Surroundings): Skip {
    if (member.isNoinline) return { code: 'NOINLINE' };
    const { classes, targets } = this.context;
    const isCertain = !!targets.certain(access, around);
    if (!member.isMarked)
      return isCertain
        ? { code: 'NEEDS_MARK', detail: 'an accessor, which no guard can check' }
        : { code: 'UNMARKED_ACCESSOR' };
    if (access.object.type === 'Super') return { code: 'NOT_CERTAIN', detail: 'super' };
    if (classes.mayReplace(member.owner, member.key, member.isStatic)) return { code: 'ACCESSOR_EXPOSED' };
    return { code: isCertain || isChainLink(access) ? 'UNSUPPORTED_ACCESS' : 'UNKNOWN_RECEIVER' };
  }

  /** As far as the code and its types tell. */
  private receiverOf(access: Access, around: Surroundings): Receiver | undefined {
    const { classes, targets } = this.context;
    const object = unwrap(access.object);
    const enclosing = classes.classByNode(around.classBody);
    if (object.type === 'Super') {
      const owner = enclosing && classes.hierarchy.baseOf(enclosing);
      return owner && { owner, isStatic: 'static' in around.thisOwner && !!around.thisOwner.static };
    }
    if (enclosing && keyOf(access)!.startsWith('#'))
      return { owner: enclosing, isStatic: enclosing.statics.has(keyOf(access)!) };
    const holder = prototypeHolder(object);
    const named = targets.named(holder ?? object);
    if (named) return { owner: named, isStatic: !holder };
    const variable = variableRead(object);
    const value = (!variable?.reassigned && variable?.init) || this.values.of(object);
    const allocated = value.type === 'NewExpression' ? classes.classAt(value.callee) : undefined;
    return allocated ? { owner: allocated, isStatic: false } : targets.declared(access);
  }

  /** A field counts as a slot with no member. */
  private slotOf({ owner, isStatic }: Receiver, key: string): Slot | undefined {
    for (const each of this.context.classes.hierarchy.lineOf(owner)) {
      const slot = !isStatic && each.fields.has(key) ? {} : slotsOf(each, isStatic).get(key);
      if (slot) return slot;
    }
    return undefined;
  }
}
