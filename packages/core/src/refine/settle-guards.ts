import type * as t from '@babel/types';
import { findAliasGroups, type Body } from '../analyse/escape/alias-groups';
import type { Blueprint, KnownClasses } from '../analyse/escape/classes';
import { EscapeAnalysis } from '../analyse/escape/escape-analysis';
import { isAllocation, valuesOf } from '../analyse/escape/points-to';
import type { Use } from '../analyse/escape/uses';
import { Flag, setFlags } from '../ast/annotations';
import { literal } from '../ast/build';
import { LOOKUP } from '../ast/guards';
import { isMember, unwrap } from '../ast/nodes';
import type { Surroundings } from '../ast/surroundings';

/**
 * Decides the guards, and inlines the accessors, of instances that have not escaped. Nothing can have replaced
 * a method of such an instance. In a speculation, `intact` has the nodes at which its class is unchanged too.
 *
 *     const s = new Stack(); if (s.push === stackPush) { … } else …    →    const s = new Stack(); …
 */
export function settleGuards(body: Body, classes: KnownClasses, intact?: ReadonlyMap<t.Node, unknown>): boolean {
  const blueprints = new Map<t.Node, Blueprint | undefined>();
  const isKnownClass = (node: t.Expression, around: Surroundings): boolean => {
    if (node.type === 'NewExpression') blueprints.set(node, classes.blueprintOf(node, around));
    return !!blueprints.get(node);
  };
  const groups = findAliasGroups(body, { isAllocation: isKnownClass, joinsAtFallbacks: true });
  const survives = (allocation: t.Node, { type, key, id }: Use): boolean =>
    type === 'test' ||
    type === 'copy' ||
    (type === 'read' && !!intact?.has(id) && blueprints.get(allocation)!.hasInlinableAccessor(key)) ||
    (type !== 'escape' && type !== 'call' && blueprints.get(allocation)!.allowsAccess(key, type === 'write'));

  let changed = false;
  const accessors = new Map<t.Node, Blueprint>();
  for (const group of groups) {
    // Skip a group if one of its classes is not visible where its variables are declared. A class declared in a loop is
    // new in each iteration, and a variable outside the loop may hold an instance of an older one.
    if (
      [...group.allocations.keys()].some(
        (allocation) => !classes.blueprintOf(allocation as t.NewExpression, group.around),
      )
    )
      continue;
    const analysis = new EscapeAnalysis(group, {
      blueprintOf: (allocation) => blueprints.get(allocation),
      survives,
      copiesFields: false,
    });
    for (const [branch, verdict] of analysis.verdicts) {
      if (verdict !== undefined) branch.test = literal(verdict);
      changed ||= verdict !== undefined;
    }
    for (const { uses, during } of analysis.steps.values()) {
      for (const { variable, node, key, type } of uses) {
        const possible = new Set(
          valuesOf(during, variable).map((each) => (isAllocation(each) ? blueprints.get(each) : undefined)),
        );
        const [blueprint] = possible;
        // An unmarked method may have become a getter.
        const isMarkedIn = (each: Blueprint | undefined): boolean =>
          LOOKUP.of(node)!.targets.some(
            ({ member, mayBeReplaced }) => !mayBeReplaced && member === each?.methodAt(key!),
          );
        if (type === 'read' && LOOKUP.of(node) && [...possible].every(isMarkedIn)) setFlags(node, Flag.OwnData);
        else if (possible.size === 1 && blueprint?.hasInlinableAccessor(key)) accessors.set(memberOf(node), blueprint);
      }
    }
  }
  const rewritten = accessors.size > 0 && classes.inlineAccessors(accessors, body.list, body.around);
  if (rewritten) body.list = rewritten;
  return changed || !!rewritten;
}

function memberOf(node: t.Node): t.Node {
  return isMember(node) ? node : unwrap((node as t.AssignmentExpression).left ?? (node as t.UpdateExpression).argument);
}
