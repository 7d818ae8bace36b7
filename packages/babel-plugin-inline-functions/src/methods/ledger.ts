import type * as t from '@babel/types';
import type { NoteCode, Report, Skip, Subject } from '@inline/core';
import { activationBetween, Flag, hasFlag, type Guard, type Surroundings } from '@inline/core/ast';
import { lineOf, nameOfMember, type Member, type Owner } from './model';

/** The plugin that the members are inlined for. */
export interface Listener {
  plugin: string;
  /** A mark, by the place of the name that it is on, has been found to be on a member. */
  claimed(id: t.Node): void;
  skipped(subject: Subject, skip: Skip): void;
}

/** Reports on members. Whether a guard stays, or an instance is made, is only known at the end. */
export class Ledger {
  private readonly guards = new Map<Guard, { subjects: Subject[]; couldBeFinal: boolean }>();
  private readonly made = new Map<t.Node, { owner: Owner; maker: Member; around: Surroundings }>();
  private readonly generators = new Map<t.Node['loc'], Member[]>();
  private readonly markedNodes = new Set<t.Node>();
  private readonly marks = new Set<t.Node['loc']>();

  constructor(
    private readonly report: Report,
    private readonly listener: Listener,
    private readonly isHandedOver: (owner: Owner) => boolean,
  ) {}

  marked(member: Member): void {
    this.markedNodes.add(member.node);
    // A constructor function has its mark as a function, and a class in a marked function has copies.
    const isFunction = member.node === member.owner.node;
    if (isFunction || this.marks.size === this.marks.add(member.id.loc).size) return;
    for (const id of [member.id, ...member.signatures]) this.listener.claimed(id);
    this.report.marked(this.subjectOf(member, member.id));
  }

  inlined(member: Member, node: t.Node): void {
    this.report.inlined(this.subjectOf(member, node));
  }

  guarded(guard: Guard, members: Member[], node: t.Node, couldBeFinal: boolean): void {
    for (const member of members) this.inlined(member, node);
    this.guards.set(guard, { subjects: members.map((member) => this.subjectOf(member, node)), couldBeFinal });
  }

  skipped(member: Member, node: t.Node, skip: Skip): void {
    // Whoever is handed a class most likely leaves it alone, so that is no reason to fail.
    const atMost = skip.atMost ?? (lineOf(member.owner).some(this.isHandedOver) ? 'warn' : undefined);
    if (member.isMarked) this.listener.skipped(this.subjectOf(member, node), { ...skip, atMost });
    else if (hasFlag(node, Flag.Flatten)) this.report.left(this.subjectOf(member, node), skip);
  }

  /** A call that makes a generator is a skip only if nothing has consumed it by the end. */
  waiting(members: Member[], node: t.Node): void {
    this.generators.set(node.loc, members);
  }

  unconsumed(node: t.Node): void {
    for (const member of this.generators.get(node.loc) ?? []) this.skipped(member, node, { code: 'GENERATOR' });
  }

  note(code: NoteCode, member: Member, node: t.Node, detail?: string): void {
    this.report.note(code, this.subjectOf(member, node), detail);
  }

  met(node: t.NewExpression, owner: Owner, maker: Member, around: Surroundings): void {
    this.made.set(node, { owner, maker, around });
  }

  constructed(node: t.NewExpression, maker: Member): void {
    if (node.loc) this.inlined(maker, node);
  }

  /** An instance that gets out is no skip: there is no faster way to make one than `new`. */
  left(node: t.NewExpression, obstacleOf: (owner: Owner, around: Surroundings) => Skip | undefined): void {
    const { owner, maker, around } = this.made.get(node) ?? {};
    const obstacle = maker && obstacleOf(owner!, around!);
    if (obstacle && obstacle.code !== 'CONTEXT') this.skipped(maker, node, obstacle);
    // In a marked method it is made for the calls that are not inlined.
    else if (maker && !activationBetween(around!, undefined, (each) => this.markedNodes.has(each)))
      this.note(
        'INSTANCE_MADE',
        maker,
        node,
        obstacle ? 'only its class can reach its private fields' : 'other code may get hold of it',
      );
  }

  conclude(left: ReadonlySet<Guard | undefined>): void {
    for (const [guard, { subjects, couldBeFinal }] of this.guards) {
      for (const subject of left.has(guard) ? subjects : []) this.report.guarded(subject);
      if (left.has(guard) && couldBeFinal) this.report.note('COULD_BE_FINAL', subjects[0]);
    }
  }

  private subjectOf(member: Member, node: t.Node): Subject {
    return { plugin: this.listener.plugin, name: nameOfMember(member), node };
  }
}
