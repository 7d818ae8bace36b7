import type * as t from '@babel/types';
import type { Body } from '../analyse/escape/alias-groups';
import { outcomesOf } from '../analyse/escape/uses';
import { Flag, hasFlag, isPasted } from '../ast/annotations';
import { bind, declare, reference } from '../ast/build';
import { replacing } from '../ast/comments';
import { mapLists } from '../ast/statements';
import { createTemporary } from '../ast/variable';
import { destructuringOf, shapeOf } from '../tidy/shapes';

/** An allocation that scalar replacement is meant for: a pasted literal, or a `new` whose constructor is marked. */
export function isInlinedAllocation(node: t.Node): boolean {
  return hasFlag(node, Flag.Instance) || (isPasted(node) && !!shapeOf(node));
}

/**
 * Puts a destructured value in a variable, where scalar replacement can see it. If that fails, tidying undoes this.
 *
 *     const { x } = a ? { x } : { y };    →    const source = a ? { x } : { y }; const { x } = source;
 */
export function nameUnpacked(body: Body): boolean {
  let changed = false;
  const rewrite = (node: t.Statement): t.Statement[] => {
    const destructuring = destructuringOf(node);
    if (!destructuring || destructuring.kind === 'var' || !outcomesOf(destructuring.value).some(isInlinedAllocation))
      return [node];
    const source = createTemporary('source');
    changed = true;
    return replacing(node, [
      declare(source, destructuring.value),
      bind(destructuring.kind, destructuring.pattern, reference(source)),
    ]);
  };
  body.list = mapLists(body.list, (list) => list.flatMap(rewrite));
  return changed;
}
