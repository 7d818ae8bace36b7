import type * as t from '@babel/types';
import type { Cost, Outcome, Policy, Site, SiteKind, Target } from '@inline/core';
import { isPlain } from '@inline/core/analyse';
import {
  activationBetween,
  createTemporary,
  declare,
  Flag,
  flagsOf,
  hasFlag,
  isInlinedBody,
  nameOf,
  pasted,
  reference,
  returns,
  setFlags,
  someStatement,
  unwrap,
  type Surroundings,
} from '@inline/core/ast';
import { givesInstance, UNMARKED } from '@inline/core/steps';
import type { Instances } from './instances';
import { membersOf, type ClassLike } from './model';
import { replacementFor, reportSkip, subjectOf, type MemberContext } from './paste-member';

const NEEDS_PLAIN_DATA =
  'a getter or `valueOf` could change its class. Mark the class `@inline`, or assume `plainData`';
const NOT_WORTH_A_TEST =
  'other code keeps it, or checking that its class is unchanged would cost more than the object. ' +
  'If nothing keeps it, mark the class `@inline`';

/**
 * Prepares the instances of marked constructors, and those that are hot or under `@flatten`, for scalar replacement,
 * which pastes the constructor itself. It flags each `new`, and gives a variable to an instance that is read at once.
 *
 *     new Vec(1, 2).x    →    const vec = new Vec(1, 2); vec.x
 */
export class Allocations implements SiteKind {
  readonly policy: Policy = { requestFor: () => ({ by: 'auto', reports: 'nothing', limits: 'hard' }) };
  private readonly markedBodies: Set<t.Node>;

  constructor(
    private readonly context: MemberContext,
    private readonly instances: Instances,
  ) {
    this.markedBodies = new Set(context.classes.own.marked.map(({ node }) => node));
  }

  resolve({ node, around, room }: Site): Target[] {
    if (node.type === 'NewExpression' && !hasFlag(node, Flag.Instance)) this.flag(node, around);
    const isPlainRead = node.type === 'MemberExpression' && !node.computed && !hasFlag(node, Flag.Reference);
    return isPlainRead && room && allocates(unwrap(node.object)) ? [{ subject: { name: nameOf(node), node } }] : [];
  }

  check(): Cost {
    return {};
  }

  rewrite(site: Site): Outcome {
    const access = site.node as t.MemberExpression;
    const variable = createTemporary('instance');
    const read = returns(pasted({ ...access, object: reference(variable) }));
    return replacementFor(this.context, site, [declare(variable, unwrap(access.object) as t.Expression)], [read]);
  }

  private flag(node: t.NewExpression, around: Surroundings): void {
    const { engine, classes } = this.context;
    const owner = classes.classAt(unwrap(node.callee));
    const ctor = owner && this.instances.constructorOf(owner);
    if (!ctor) return owner && classes.hot?.objects.keep(node, 'it has no constructor');
    if (!ctor.isMarked) return this.flagUnmarked(node, owner, around);
    if (this.isAskedFor(node) && hasUnmarkedMember(owner)) UNMARKED.set(node, 'member');
    setFlags(node, Flag.Instance);
    // An escaping instance is not reported as a skip, since `new` is the fastest way to allocate it.
    engine.decisions.postpone(node, '', (left) => {
      if (left !== node) return;
      const obstacle = this.instances.obstacleAt(node, owner, around);
      const reason = obstacle ? 'only its class can reach its private fields' : 'other code may get hold of it';
      classes.hot?.objects.keep(
        node,
        obstacle && obstacle.code !== 'CONTEXT' ? 'its constructor cannot be inlined' : reason,
      );
      if (obstacle && obstacle.code !== 'CONTEXT') return reportSkip(this.context, ctor, node, obstacle);
      // No note for a `new` in a marked method's own body, which only runs for the calls that are not inlined.
      if (activationBetween(around, undefined, (each) => this.markedBodies.has(each))) return;
      engine.report.note('INSTANCE_MADE', subjectOf(ctor, node), reason);
    });
  }

  private isAskedFor(node: t.NewExpression): boolean {
    return hasFlag(node, Flag.Flatten) || !!this.context.classes.hot?.objects.has(node);
  }

  private flagUnmarked(node: t.NewExpression, owner: ClassLike, around: Surroundings): void {
    const { engine, classes } = this.context;
    if (!this.isAskedFor(node) || hasFlag(node, Flag.Decided)) return;
    const obstacle = this.instances.obstacleToSpeculation(node, owner, around);
    if (!obstacle) UNMARKED.set(setFlags(node, Flag.Instance), 'constructor');
    const reason = obstacle ?? (isPlain(flagsOf(node)) ? NOT_WORTH_A_TEST : NEEDS_PLAIN_DATA);
    classes.hot?.objects.keep(node, reason);
    if (!hasFlag(node, Flag.Flatten)) return;
    const ctor = this.instances.constructorOf(owner)!;
    engine.decisions.postpone(node, '', (left) => engine.report.note('INSTANCE_MADE', subjectOf(ctor, left), reason));
  }
}

function hasUnmarkedMember(owner: ClassLike): boolean {
  return membersOf(owner).some(({ isMarked, isStatic }) => !isMarked && !isStatic);
}

function allocates(expression: t.Node): boolean {
  if (!isInlinedBody(expression)) return givesInstance(expression);
  return someStatement(
    expression.body.body,
    (node) => node.type === 'ReturnStatement' && !!node.argument && givesInstance(node.argument),
  );
}
