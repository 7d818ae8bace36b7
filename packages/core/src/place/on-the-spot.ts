import type * as t from '@babel/types';
import { Flag, hasFlag, variableOf } from '../ast/annotations';
import { arrow, block, call } from '../ast/build';
import { isFunction, isInlinedBody } from '../ast/nodes';
import { eachChild, mapChildren, pauses, walk } from '../ast/walk';
import type { Placement } from './placement';

/** `(() => { … })()`, the last resort. It cannot hold the caller's `await` or `yield`. */
export function calledOnTheSpot(statements: t.Statement[]): t.Expression | undefined {
  const body = block(statements);
  if (pauses(body)) return undefined;
  walk(body, (node) => {
    const written = hasFlag(node, Flag.Write) ? variableOf(node) : undefined;
    if (written) written.writtenElsewhere = true;
    return !isFunction(node);
  });
  return call(arrow(body), []);
}

/** Does so with all the bodies that wait under `parent`, if it can. */
export function wrapInPlace(parent: t.Node, placement: Placement): boolean {
  if (pauses(parent)) return false;
  const wrap = (node: t.Node): t.Node => {
    if (isInlinedBody(node)) return calledOnTheSpot(node.body.body)!;
    if (placement.isWaiting(node)) mapChildren(node, wrap);
    return node;
  };
  mapChildren(parent, wrap);
  eachChild(placement.settled(parent), (child) => placement.settled(child));
  return true;
}
