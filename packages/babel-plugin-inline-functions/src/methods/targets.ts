// Resolves `object.key` to members: the one that it must be, or else the likely ones, which need a guard.
import type * as t from '@babel/types';
import {
  annotation,
  Flag,
  hasFlag,
  isInlinedBody,
  isMember,
  keyOf,
  returnsOnlyAtEnd,
  unwrap,
  variableRead,
  type Member as Access,
  type Surroundings,
} from '@inline/core/ast';
import { isBundled } from './bundling';
import type { ClassIndex } from './class-index';
import { interfacesOf } from './declared-types';
import { callsNoLocalCode } from './definition-order';
import type { Instances } from './instances';
import {
  inheritanceChain,
  isWithin,
  membersOf,
  slotsOf,
  type ClassLike,
  type Member,
  type MemberKind,
  type Slot,
} from './model';
import {
  ALTERNATIVES,
  INTERFACE,
  looksBuiltIn,
  ORIGINAL_SURROUNDINGS,
  RECEIVER,
  type ClassReceiver,
} from './receivers';

/** On a member expression whose object is a newly allocated instance that has not escaped: its class. */
export const ALLOCATED_CLASS = annotation<ClassLike>('allocatedClass');

/** The most guards at one call. Each adds a comparison before the fallback. */
const MAX_GUARDS = 4;

/** A `var` or a namespace that is read too early is `undefined`, where a `const` would throw. */
export function mayBeUndefined(name: t.Node): boolean {
  return /^(var|enum)$/.test(variableRead(unwrap(name))?.kind ?? '') && !hasFlag(unwrap(name), Flag.Initialised);
}

/** Stops at `MAX_GUARDS`, since thousands of classes may have a member with the same key. */
function firstMatches<Item>(lists: (Item[] | undefined)[], matches: (item: Item) => boolean): Item[] {
  const found: Item[] = [];
  for (const list of lists)
    for (const item of list ?? []) if (matches(item) && found.push(item) === MAX_GUARDS) return found;
  return found;
}

export class Targets {
  constructor(
    private readonly classes: ClassIndex,
    private readonly instances: Instances,
  ) {}

  /** The member that the access always resolves to. */
  certain(access: Access, around: Surroundings): Slot | undefined {
    const { classes } = this;
    const [key, object] = [keyOf(access)!, unwrap(access.object)];
    if (key.startsWith('#')) {
      const owner = classes.classByNode(around.classBody);
      return owner && !owner.hasUnknownMembers ? (owner.prototype.get(key) ?? owner.statics.get(key)) : undefined;
    }
    if (object.type === 'Super') {
      const { owner, isStatic = false } = this.enclosingMember(around) ?? {};
      const isCertain = owner?.base && !classes.mayReplace(owner, '__proto__', isStatic);
      return isCertain ? classes.certainSlot(owner.base!, key, isStatic) : undefined;
    }
    const named = classes.classAt(object);
    if (named) return mayBeUndefined(object) ? undefined : classes.certainSlot(named, key, true);
    const allocated = ALLOCATED_CLASS.of(access) ?? this.allocatedClassOf(object);
    if (allocated) return classes.certainSlot(allocated, key, false);
    return hasFlag(access, Flag.FinalMethods) ? this.final(access, around) : undefined;
  }

  /** The member that the access resolves to under the `finalMethods` assumption. */
  final(access: Access, around: Surroundings): Slot | undefined {
    const key = keyOf(access)!;
    // A call on `undefined` has to throw, which only the guard's lookup does.
    const isNullable = (RECEIVER.of(access) as ClassReceiver | undefined)?.isNullable;
    const { owner, isStatic } = (!isNullable && this.declared(access)) || {};
    const holder = owner && inheritanceChain(owner).find((each) => slotsOf(each, isStatic!).has(key));
    if (!holder || this.classes.mayReplace(holder, key, isStatic!)) return undefined;
    // The assumption is ignored if a known subclass or a field overrides the member.
    const overriders = this.classes.hierarchy.overridersOf(owner, key);
    const isHidden = !isStatic && [...inheritanceChain(owner), ...overriders].some(({ fields }) => fields.has(key));
    const isOverridden = isHidden || overriders.some((each) => slotsOf(each, isStatic!).has(key));
    // A copy would use the class's outer name, which is not yet initialised if a static initialiser calls this code.
    const isEarly =
      !this.classes.importOf(holder) &&
      !isWithin(around, holder.node) &&
      !!holder.inner?.references &&
      !callsNoLocalCode(holder.node);
    return isOverridden || isEarly ? undefined : slotsOf(holder, isStatic!).get(key);
  }

  /** The members to guard for, the likeliest first. */
  likely(access: Access, kind: MemberKind, around: Surroundings, withUnmarked = false): Member[] {
    const { classes } = this;
    const [key, object] = [keyOf(access)!, unwrap(access.object)];
    if (key.startsWith('#') || RECEIVER.of(access) === 'builtIn' || looksBuiltIn(object)) return [];
    const isCandidate = (member: Member): boolean =>
      member.kind === kind && classes.isVisible(member.owner, around) && this.isSavedInTime(member, access);
    const start = this.startOfLookup(object, around);
    if (!start && object.type === 'Super') return [];
    const { owner, isStatic } = start ?? this.declared(access) ?? {};
    const guesses = (): Member[] =>
      firstMatches(
        [classes.marked.get(key), withUnmarked ? classes.unmarked.get(key) : undefined],
        // A namespace is hardly ever called by another name than its own.
        (member) =>
          member.owner.node.type !== 'TSModuleDeclaration' &&
          isCandidate(member) &&
          (isBundled(classes, member.owner, around) || this.needsCell(member, access, around)),
      );
    if (!owner) return guesses();
    const line = classes.hierarchy.lineOf(owner);
    const holder = line.find((each) => slotsOf(each, isStatic!).has(key));
    // The base class may be in a file that is no source.
    if (!holder && line.at(-1)!.base === undefined && object.type !== 'Super') return guesses();
    const memberOf = (each: ClassLike | undefined): Member | undefined =>
      each && slotsOf(each, isStatic!).get(key)?.[kind as keyof Slot];
    const overriders = start ? [] : classes.hierarchy.overridersOf(owner, key);
    return firstMatches([[holder], overriders], (each) => {
      const member = memberOf(each);
      const isWanted = member && classes.isInlinable(member) && (member.isMarked || withUnmarked);
      if (!isWanted || !isCandidate(member)) return false;
      return each === holder || isBundled(classes, each!, around) || this.needsCell(member, access, around);
    }).map((each) => memberOf(each)!);
  }

  /** Whether the method implements the receiver's type in a class that a guard must not import. */
  needsCell(method: Member, access: Access, around: Surroundings): boolean {
    const { classes } = this;
    const from = classes.importOf(method.owner);
    if (!from || !classes.taker || this.startOfLookup(unwrap(access.object), around)) return false;
    const [declared, name] = [this.declared(access)?.owner, INTERFACE.of(access)];
    const alternatives = this.alternatives(access);
    const isSubtype = (each: ClassLike): boolean =>
      (each === declared && each !== method.owner) ||
      alternatives.includes(each) ||
      (name !== undefined && interfacesOf(each.node).includes(name));
    // With no class to go by, a profile shows which one the call reaches.
    const isObserved = !declared && !!classes.hot?.isPasted(method.node);
    return (
      (isObserved || classes.hierarchy.lineOf(method.owner).some(isSubtype)) &&
      !isBundled(classes, method.owner, around) &&
      classes.taker.hasCell(method, from)
    );
  }

  /** The known classes in the union that the receiver is declared with. */
  alternatives(access: Access): ClassLike[] {
    return (ALTERNATIVES.of(access) ?? []).flatMap((each) => this.classes.classOfReceiver(each) ?? []);
  }

  /** The class or object that an expression names. A nested one, as in `math.vec`, may have been replaced. */
  named(expression: t.Node): ClassLike | undefined {
    const { init, pasted } = variableRead(unwrap(expression)) ?? {};
    // `lib.Vec?.add()` has been split, with `lib.Vec` in a temporary.
    const node = pasted && init && isMember(init) ? init : unwrap(expression);
    return (
      this.classes.classAt(node) ?? (isMember(node) ? this.named(node.object)?.nested.get(keyOf(node)) : undefined)
    );
  }

  /** The field that the access probably reads, if that holds a function: `area = () => …`. */
  functionField(access: Access): Member | undefined {
    const owner = this.initialClassOf(unwrap(access.object)) ?? this.declared(access)?.owner;
    return (
      owner &&
      this.classes.hierarchy.lineOf(owner).flatMap(({ functionFields }) => functionFields.get(keyOf(access)!) ?? [])[0]
    );
  }

  /** The receiver's class according to its type annotation, or to the method that `this` is in. */
  declared(access: Access): { owner: ClassLike; isStatic: boolean } | undefined {
    const receiver = RECEIVER.of(access);
    const owner = typeof receiver === 'object' ? this.classes.classOfReceiver(receiver) : undefined;
    return owner && { owner, isStatic: (receiver as { isStatic: boolean }).isStatic };
  }

  /**
   * Whether the guard's variable is initialised before the access runs. Its declaration only allows for the reads in
   * its own block, and not for a call that was written outside it.
   */
  private isSavedInTime(member: Member, access: Access): boolean {
    const { order } = this.classes.own;
    if (this.classes.importOf(member.owner) || isWithin(ORIGINAL_SURROUNDINGS.of(access), member.owner.home.scope))
      return true;
    return order.mayBeUsedEarly(member) || !order.mayCodeRunEarly(member);
  }

  /** The class or object in which a lookup on `object` most likely starts, if the code shows that without types. */
  private startOfLookup(object: t.Node, around: Surroundings): { owner: ClassLike; isStatic: boolean } | undefined {
    const from = object.type === 'Super' ? this.enclosingMember(around) : undefined;
    const named = this.named(object);
    const owner = from ? this.classes.hierarchy.baseOf(from.owner) : (named ?? this.initialClassOf(object));
    return owner && { owner, isStatic: from?.isStatic ?? !!named };
  }

  private enclosingMember({ classBody, thisOwner }: Surroundings): Member | undefined {
    const owner = this.classes.classByNode(classBody);
    return owner && membersOf(owner).find(({ node }) => node === thisOwner);
  }

  /** The class of `new Vec()`, or of `v` after `const v = new Vec()`. */
  private initialClassOf(node: t.Node): ClassLike | undefined {
    const { init, reassigned } = variableRead(node) ?? { init: node, reassigned: false };
    return init?.type === 'NewExpression' && !reassigned ? this.classes.classAt(init.callee) : undefined;
  }

  private allocatedClassOf(expression: t.Node): ClassLike | undefined {
    const node = unwrap(expression);
    if (isInlinedBody(node) && returnsOnlyAtEnd(node.body.body))
      return this.allocatedClassOf((node.body.body.at(-1) as t.ReturnStatement).argument ?? node.body);
    const owner = node.type === 'NewExpression' ? this.classes.classAt(node.callee) : undefined;
    return owner && this.instances.blueprintOf(owner) && owner;
  }
}
