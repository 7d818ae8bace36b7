import type * as t from '@babel/types';
import { Flag, hasFlag, isPasted } from '../ast/annotations';
import { bind, declare, reference } from '../ast/build';
import { replacing } from '../ast/comments';
import { mapLists } from '../ast/statements';
import { createTemporary } from '../ast/variable';
import { shapeOf, unpackingOf } from '../tidy/shapes';
import { outcomesOf } from './uses';
import type { Body } from './webs';

/** A pasted literal, or an instance whose constructor is marked. */
export function isOurObject(node: t.Node): boolean {
  return hasFlag(node, Flag.Instance) || (isPasted(node) && !!shapeOf(node));
}

/**
 * Only what a variable holds is taken apart. Where that fails, tidying puts the value back.
 *
 *     const { x } = a ? { x } : { y };    →    const source = a ? { x } : { y }; const { x } = source;
 */
export function nameUnpacked(body: Body): boolean {
  let changed = false;
  const rewrite = (node: t.Statement): t.Statement[] => {
    const unpacking = unpackingOf(node);
    if (!unpacking || unpacking.kind === 'var' || !outcomesOf(unpacking.value).some(isOurObject)) return [node];
    const source = createTemporary('source');
    changed = true;
    return replacing(node, [
      declare(source, unpacking.value),
      bind(unpacking.kind, unpacking.pattern, reference(source)),
    ]);
  };
  body.list = mapLists(body.list, (list) => list.flatMap(rewrite));
  return changed;
}
