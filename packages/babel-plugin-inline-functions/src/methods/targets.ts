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
import { runsNothing } from './timeline';

/** On a member whose object is an instance that nothing else has had hold of. */
export const FRESH = annotation<Owner>('fresh');

/** Each is one more comparison before the fallback. */
const MAX_GUARDS = 4;

/** A `var` has no dead zone to throw in. */
export function mayBeUnset(name: t.Node): boolean {
  return variableRead(unwrap(name))?.kind === 'var' && !hasFlag(unwrap(name), Flag.Initialised);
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
    const heirs = this.directory.heirsOf(owner);
    const isHidden = !isStatic && [...lineOf(owner), ...heirs].some(({ fields }) => fields.has(key));
    const isOverridden = isHidden || heirs.some((heir) => slotsOf(heir, isStatic!).has(key));
    // Its static parts may call this code while the class has only its inner name.
    const isEarly =
      !this.directory.wayTo(holder) &&
      !isWithin(around, holder.node) &&
      !!holder.inner?.references &&
      !runsNothing(holder.node);
    return isOverridden || isEarly ? undefined : slotsOf(holder, isStatic!).get(key);
  }

  /** The marked members that it may well mean, the likeliest first. */
  likely(access: Access, kind: MemberKind, around: Surroundings, withUnmarked = false): Member[] {
    const { directory } = this;
    const [key, object] = [keyOf(access)!, unwrap(access.object)];
    if (key.startsWith('#') || object.type === 'Super' || RECEIVER.of(access) === 'stranger' || isStranger(object))
      return [];
    const all = [...(directory.marked.get(key) ?? []), ...((withUnmarked && directory.unmarked.get(key)) || [])].filter(
      (member) => member.kind === kind && directory.isVisible(member.owner, around) && this.isThereFor(member, access),
    );
    const named = directory.ownerAt(object);
    const init = variableRead(object)?.reassigned ? undefined : variableRead(object)?.init;
    const made = init?.type === 'NewExpression' ? directory.ownerAt(init.callee) : undefined;
    const { owner, isStatic } = named
      ? { owner: named, isStatic: true }
      : made
        ? { owner: made, isStatic: false }
        : (this.declared(access) ?? {});
    const guesses = (): Member[] =>
      all.filter((member) => isBundled(directory, member.owner, around)).slice(0, MAX_GUARDS);
    if (!owner) return guesses();
    const line = lineOf(owner);
    const holder = line.find((each) => slotsOf(each, isStatic!).has(key));
    // What it extends may be in another file.
    if (!holder && line.at(-1)!.base === undefined) return guesses();
    const related = [
      holder,
      ...(named || made ? [] : directory.heirsOf(owner).filter((heir) => isBundled(directory, heir, around))),
    ];
    return related
      .flatMap((each) => all.filter((member) => member.owner === each && member.isStatic === isStatic))
      .slice(0, MAX_GUARDS);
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
