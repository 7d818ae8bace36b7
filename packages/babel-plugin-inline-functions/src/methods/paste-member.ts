// What method calls and accessors share.
import type * as t from '@babel/types';
import {
  isSkip,
  type Callee,
  type Cost,
  type Engine,
  type Outcome,
  type Site,
  type Skip,
  type Subject,
} from '@inline/core';
import {
  activationBetween,
  createTemporary,
  declare,
  Flag,
  flagsOf,
  setFlags,
  withSiteIdOf,
  type Argument,
  type Variable,
} from '@inline/core/ast';
import { consumed, isDroppableByBundler, isWorklet, resultOf, standingFor, tidy } from '@inline/core/steps';
import { PLUGIN } from '../options';
import type { Candidate, InliningPolicy } from '../policy';
import { changedUse } from './class-uses';
import type { Directory } from './directory';
import { lineOf, nameOfMember, type Member } from './model';
import type { Targets } from './targets';

export interface Parts {
  engine: Engine;
  directory: Directory;
  targets: Targets;
  policy: InliningPolicy;
}

export interface MemberTarget extends Candidate {
  member: Member;
}

export interface CheckedMember extends Cost {
  member: Member;
  callee: Callee;
  paste(this: void, receiver: t.Expression, args: Argument[]): t.Statement[];
}

export function subjectOf(member: Member, node: t.Node): Subject {
  return { plugin: PLUGIN, name: nameOfMember(member), node };
}

/** `node` is where it is reported. */
export function targetOf({ directory }: Parts, member: Member, node: t.Node): MemberTarget {
  return {
    kind: 'member',
    member,
    body: member.node,
    mark: member.isMarked ? 'forced' : undefined,
    subject: subjectOf(member, node),
    // Code that is handed a class most likely leaves it alone, so that is no reason to fail.
    soften: (skip) =>
      !skip.atMost && lineOf(member.owner).some((owner) => directory.isHandedOver(owner))
        ? { ...skip, atMost: 'warn' }
        : skip,
  };
}

/** For a marked member whose verdict was postponed. */
export function reportSkip(parts: Parts, member: Member, node: t.Node, skip: Skip): void {
  const target = targetOf(parts, member, node);
  parts.engine.decisions.skipped(target, parts.policy.forMark(target), skip);
}

/** Gives the means to paste a member at a site, or the reason why not. */
export function checkMember({ engine, directory }: Parts, member: Member, site: Site): CheckedMember | Skip {
  const { around } = site;
  if (activationBetween(around, undefined, (each) => each === member.node)) return { code: 'RECURSIVE' };
  if (!member.key.startsWith('#') && !directory.isVisible(member.owner, around))
    return { code: 'NAME_HIDDEN', detail: member.owner.name };
  const callee = directory.calleeOf(member, around);
  if (isSkip(callee)) return callee;
  withSiteIdOf(member.node, callee.node);
  const needed = changedUse(directory, member, around);
  if (needed) return needed;
  if (isDroppableByBundler(site, callee))
    return { code: 'OTHER_TOOL', detail: 'a bundler may drop it', atMost: 'ignore' };
  if (activationBetween(around, undefined, isWorklet))
    return { code: 'OTHER_TOOL', detail: 'a worklet has its own copy of each object', atMost: 'warn' };
  const { inliner } = engine;
  const paste: CheckedMember['paste'] = (receiver, args) =>
    inliner.paste(site, callee, { receiver, args, isMethod: true });
  return inliner.refusal(site, callee) ?? { member, callee, paste };
}

/** Starts a body by evaluating the object before the dot. */
export function receiverIn(statements: t.Statement[], object: t.Node): Variable {
  const self = createTemporary('self');
  const value =
    object.type === 'Super' ? setFlags<t.Node>({ type: 'ThisExpression' }, flagsOf(object) & Flag.Initialised) : object;
  statements.push(declare(self, value as t.Expression));
  return self;
}

/** `bindings` may hold bodies that wait. */
export function standIn({ engine }: Parts, site: Site, bindings: t.Statement[], body: t.Statement[]): Outcome {
  const statements = tidy([...engine.inliner.placed(bindings), ...body]);
  if (site.consumer) return consumed(site.consumer, statements);
  const result = resultOf(statements, site.room);
  return result ? standingFor(site.node, result, { args: [] }) : { code: 'NO_ROOM' };
}
