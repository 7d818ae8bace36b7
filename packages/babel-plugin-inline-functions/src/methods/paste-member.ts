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
  type Argument,
  type Variable,
} from '@inline/core/ast';
import { consumed, isDroppableByBundler, isWorklet, resultOf, standingFor, tidy } from '@inline/core/steps';
import { PLUGIN } from '../options';
import type { Candidate, InliningPolicy } from '../policy';
import { bundlingObstacle } from './bundling';
import type { ClassIndex } from './class-index';
import { inheritanceChain, nameOfMember, type Member } from './model';
import type { Targets } from './targets';

export interface MemberContext {
  engine: Engine;
  classes: ClassIndex;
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

/** Messages about the target point at `node`. `isOptional`: its skips never fail the build. */
export function targetOf({ classes }: MemberContext, member: Member, node: t.Node, isOptional = false): MemberTarget {
  return {
    kind: 'member',
    member,
    body: member.node,
    mark: member.isMarked ? 'forced' : undefined,
    isMarkedByClass: member.isMarkedByClass,
    subject: subjectOf(member, node),
    soften: (skip) => (!skip.atMost && (isOptional || onlyWarns(classes, member)) ? { ...skip, atMost: 'warn' } : skip),
  };
}

/**
 * Whether a skip never fails the build. Unknown code that gets a class seldom changes it. The mark on a namespace's
 * function is binding for the calls inside the namespace only. A class that is reached through a type, or through an
 * `extends` across files, is tried without having been asked for.
 */
function onlyWarns(classes: ClassIndex, { owner }: Member): boolean {
  const isIncidental = classes.importOf(owner)?.typeName !== undefined || classes.hierarchy.crossesFiles(owner);
  return (
    isIncidental ||
    owner.node.type === 'TSModuleDeclaration' ||
    inheritanceChain(owner).some((each) => classes.mayEscape(each))
  );
}

/** Reports the skip of a marked member whose decision was postponed. */
export function reportSkip(context: MemberContext, member: Member, node: t.Node, skip: Skip): void {
  const target = targetOf(context, member, node);
  context.engine.decisions.skipped(target, context.policy.forMark(target), skip);
}

/** Returns a function that pastes the member at the site, or the reason why it cannot be pasted there. */
export function checkMember({ engine, classes }: MemberContext, member: Member, site: Site): CheckedMember | Skip {
  const { around } = site;
  if (activationBetween(around, undefined, (each) => each === member.node)) return { code: 'RECURSIVE' };
  if (!member.key.startsWith('#') && !classes.isVisible(member.owner, around))
    return { code: 'NAME_HIDDEN', detail: member.owner.name };
  const callee = classes.calleeOf(member, around);
  if (isSkip(callee)) return callee;
  const needed = bundlingObstacle(classes, member, around);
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

/** Appends `const self = object` to `statements`. The receiver of `super.m()` is `this`. */
export function declareReceiver(statements: t.Statement[], object: t.Node): Variable {
  const self = createTemporary('self');
  const value =
    object.type === 'Super' ? setFlags<t.Node>({ type: 'ThisExpression' }, flagsOf(object) & Flag.Initialised) : object;
  statements.push(declare(self, value as t.Expression));
  return self;
}

/** The code that replaces the site. `bindings` may contain inlined bodies that are not placed yet. */
export function replacementFor(
  { engine }: Pick<MemberContext, 'engine'>,
  site: Site,
  bindings: t.Statement[],
  body: t.Statement[],
): Outcome {
  const statements = tidy([...engine.inliner.placed(bindings), ...body]);
  if (site.consumer) return consumed(site.consumer, statements);
  const result = resultOf(statements, site.room);
  return result ? standingFor(site.node, result, { args: [] }) : { code: 'NO_ROOM' };
}
