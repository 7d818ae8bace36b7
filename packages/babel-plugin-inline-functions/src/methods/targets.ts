// Which member an access means: surely, or else probably.
import type * as t from '@babel/types';
import {
  annotation,
  Flag,
  hasFlag,
  isInlinedBody,
  keyOf,
  returnsOnlyAtEnd,
  unwrap,
  variableRead,
  type Member as Access,
  type Surroundings,
} from '@inline/core/ast';
import { isBundled } from './class-uses';
import type { Directory } from './directory';
import type { Instances } from './instances';
import { isWithin, lineOf, membersOf, slotsOf, type Member, type MemberKind, type Owner, type Slot } from './model';
import { isStranger, RECEIVER, WRITTEN_AT } from './receivers';
import { callsNoLocalCode } from './timeline';

/** On a member whose object is an instance that nothing else has had hold of. */
export const FRESH = annotation<Owner>('fresh');

/** Each is one more comparison before the fallback. */
const MAX_GUARDS = 4;

/** A `var` has no dead zone to throw in. */
export function mayBeUnset(name: t.Node): boolean {
  return variableRead(unwrap(name))?.kind === 'var' && !hasFlag(unwrap(name), Flag.Initialised);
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
    private readonly directory: Directory,
    private readonly instances: Instances,
  ) {}

  /** What the key surely means. */
  certain(access: Access, around: Surroundings): Slot | undefined {
    const { directory } = this;
    const [key, object] = [keyOf(access)!, unwrap(access.object)];
    if (key.startsWith('#')) {
      const owner = directory.ownerByNode(around.classBody);
      return owner && !owner.isOpen ? (owner.prototype.get(key) ?? owner.statics.get(key)) : undefined;
    }
    if (object.type === 'Super') {
      const owner = directory.ownerByNode(around.classBody);
      const from = owner && membersOf(owner).find(({ node }) => node === around.thisOwner);
      const isSure = from && owner.base && !directory.mayReplace(owner, '__proto__', from.isStatic);
      return isSure ? directory.certainSlot(owner.base!, key, from.isStatic) : undefined;
    }
    const named = directory.ownerAt(object);
    if (named) return mayBeUnset(object) ? undefined : directory.certainSlot(named, key, true);
    const fresh = FRESH.of(access) ?? this.madeBy(object);
    if (fresh) return directory.certainSlot(fresh, key, false);
    return hasFlag(access, Flag.FinalMethods) ? this.final(access, around) : undefined;
  }

  /** What `finalMethods` would take it for. */
  final(access: Access, around: Surroundings): Slot | undefined {
    const key = keyOf(access)!;
    const { owner, isStatic } = this.declared(access) ?? {};
    const holder = owner && lineOf(owner).find((each) => slotsOf(each, isStatic!).has(key));
    if (!holder || this.directory.mayReplace(holder, key, isStatic!)) return undefined;
    // The user's word is not taken against the evidence.
    const heirs = this.directory.overridersOf(owner, key);
    const isHidden = !isStatic && [...lineOf(owner), ...heirs].some(({ fields }) => fields.has(key));
    const isOverridden = isHidden || heirs.some((heir) => slotsOf(heir, isStatic!).has(key));
    // Its static parts may call this code while the class has only its inner name.
    const isEarly =
      !this.directory.wayTo(holder) &&
      !isWithin(around, holder.node) &&
      !!holder.inner?.references &&
      !callsNoLocalCode(holder.node);
    return isOverridden || isEarly ? undefined : slotsOf(holder, isStatic!).get(key);
  }

  /** The marked members that it may well mean, the likeliest first. */
  likely(access: Access, kind: MemberKind, around: Surroundings, withUnmarked = false): Member[] {
    const { directory } = this;
    const [key, object] = [keyOf(access)!, unwrap(access.object)];
    if (key.startsWith('#') || object.type === 'Super' || RECEIVER.of(access) === 'stranger' || isStranger(object))
      return [];
    const isCandidate = (member: Member): boolean =>
      member.kind === kind && directory.isVisible(member.owner, around) && this.isThereFor(member, access);
    const named = directory.ownerAt(object);
    const init = variableRead(object)?.reassigned ? undefined : variableRead(object)?.init;
    const made = init?.type === 'NewExpression' ? directory.ownerAt(init.callee) : undefined;
    const { owner, isStatic } = named
      ? { owner: named, isStatic: true }
      : made
        ? { owner: made, isStatic: false }
        : (this.declared(access) ?? {});
    const guesses = (): Member[] =>
      firstMatches(
        [directory.marked.get(key), withUnmarked ? directory.unmarked.get(key) : undefined],
        (member) => isCandidate(member) && isBundled(directory, member.owner, around),
      );
    if (!owner) return guesses();
    const line = lineOf(owner);
    const holder = line.find((each) => slotsOf(each, isStatic!).has(key));
    // What it extends may be in another file.
    if (!holder && line.at(-1)!.base === undefined) return guesses();
    const memberOf = (each: Owner | undefined): Member | undefined =>
      each && slotsOf(each, isStatic!).get(key)?.[kind as keyof Slot];
    const overriders = named || made ? [] : directory.overridersOf(owner, key);
    return firstMatches([[holder], overriders], (each) => {
      const member = memberOf(each);
      const isWanted = member && directory.isInlinable(member) && (member.isMarked || withUnmarked);
      return !!isWanted && isCandidate(member) && (each === holder || isBundled(directory, each!, around));
    }).map((each) => memberOf(each)!);
  }

  declared(access: Access): { owner: Owner; isStatic: boolean } | undefined {
    const receiver = RECEIVER.of(access);
    const owner = typeof receiver === 'object' ? this.directory.ownerByNode(receiver.owner) : undefined;
    return owner && { owner, isStatic: (receiver as { isStatic: boolean }).isStatic };
  }

  /** A use that a pasted member has brought along was not counted when the comparand was declared. */
  private isThereFor(member: Member, access: Access): boolean {
    const { timeline } = this.directory.own;
    if (this.directory.wayTo(member.owner) || isWithin(WRITTEN_AT.of(access), member.owner.home.scope)) return true;
    return timeline.mayBeUsedEarly(member) || !timeline.mayCodeRunEarly(member);
  }

  private madeBy(expression: t.Node): Owner | undefined {
    const node = unwrap(expression);
    if (isInlinedBody(node) && returnsOnlyAtEnd(node.body.body))
      return this.madeBy((node.body.body.at(-1) as t.ReturnStatement).argument ?? node.body);
    const owner = node.type === 'NewExpression' ? this.directory.ownerAt(node.callee) : undefined;
    return owner && this.instances.blueprintOf(owner) && owner;
  }
}
