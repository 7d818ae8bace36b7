// What calls and accessors share.
import type * as t from '@babel/types';
import { isSkip, type Callee, type Engine, type Outcome, type Site, type Skip } from '@inline/core';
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
import { changedUse } from './class-uses';
import type { Directory } from './directory';
import type { Ledger } from './ledger';
import type { Member } from './model';
import type { Targets } from './targets';

export interface Parts {
  engine: Engine;
  directory: Directory;
  targets: Targets;
  ledger: Ledger;
}

export interface Admitted {
  member: Member;
  callee: Callee;
  paste(this: void, receiver: t.Expression, args: Argument[]): t.Statement[];
}

/** Gives the means to paste a member at a site, or the reason why not. */
export function admit({ engine, directory }: Parts, member: Member, site: Site): Admitted | Skip {
  const { around, node } = site;
  if (activationBetween(around, undefined, (each) => each === member.node)) return { code: 'RECURSIVE' };
  if (!member.key.startsWith('#') && !directory.isVisible(member.owner, around))
    return { code: 'NAME_HIDDEN', detail: member.owner.name };
  const callee = directory.calleeOf(member, around);
  if (isSkip(callee)) return callee;
  const needed = changedUse(directory, member, around);
  if (needed) return needed;
  if (isDroppableByBundler(site, callee))
    return { code: 'OTHER_TOOL', detail: 'a bundler may drop it', atMost: 'ignore' };
  if (activationBetween(around, undefined, isWorklet))
    return { code: 'OTHER_TOOL', detail: 'a worklet has its own copy of each object', atMost: 'warn' };
  const { inliner } = engine;
  const loc = callee.links && (node.loc ?? null);
  const paste: Admitted['paste'] = (receiver, args) =>
    inliner.paste(site, callee, { receiver, args, isMethod: true }, loc);
  return inliner.admit(site, callee) ?? { member, callee, paste };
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
