import type * as t from '@babel/types';
import { Flag, setFlags } from '../ast/annotations';
import { literal } from '../ast/build';
import { LOOKUP } from '../ast/guards';
import { isMember, unwrap } from '../ast/nodes';
import type { Surroundings } from '../ast/surroundings';
import { Flow } from './flow';
import { contentsOf, isFresh } from './holdings';
import type { Blueprint, Classes } from './kinds';
import type { Use } from './uses';
import { findWebs, type Body } from './webs';

/**
 * Decides the guards, and inlines the accessors, of instances that no other code has had hold of.
 *
 *     const s = new Stack(); if (s.push === stackPush) { … } else …    →    const s = new Stack(); …
 */
export function settleGuards(body: Body, classes: Classes): boolean {
  const blueprints = new Map<t.Node, Blueprint | undefined>();
  const isSource = (node: t.Expression, around: Surroundings): boolean => {
    if (node.type === 'NewExpression') blueprints.set(node, classes.blueprintOf(node, around));
    return !!blueprints.get(node);
  };
  const webs = findWebs(body, { isSource, joinsAtFallbacks: true });
  const survives = (source: t.Node, { type, key }: Use): boolean =>
    type === 'test' ||
    type === 'copy' ||
    (type !== 'whole' && blueprints.get(source)!.keepsFresh(key, type === 'write'));

  let changed = false;
  const accessors = new Map<t.Node, Blueprint>();
  for (const web of webs) {
    // An instance that outlives its class's scope may be of an earlier round's class.
    if ([...web.sources.keys()].some((source) => !classes.blueprintOf(source as t.NewExpression, web.around))) continue;
    const flow = new Flow(web, { blueprintOf: (source) => blueprints.get(source), survives, isTakenApart: false });
    for (const [branch, verdict] of flow.verdicts) {
      if (verdict !== undefined) branch.test = literal(verdict);
      changed ||= verdict !== undefined;
    }
    for (const { uses, during } of flow.visits.values()) {
      for (const { variable, node, key, type } of uses) {
        const held = new Set(
          contentsOf(during, variable).map((each) => (isFresh(each) ? blueprints.get(each) : undefined)),
        );
        const [blueprint] = held;
        if (type === 'read' && LOOKUP.of(node) && [...held].every((each) => each?.methodAt(key!)))
          setFlags(node, Flag.OwnData);
        else if (held.size === 1 && blueprint?.hasMarkedAccessor(key)) accessors.set(memberOf(node), blueprint);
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
