// Under Metro, each inlined call of an import leaves a read of it behind, to load the module. This removes the repeats.
//
//     range; const n = f(); range; for (…) …    →    range; const n = f(); for (…) …
import type * as t from '@babel/types';
import {
  annotation,
  Flag,
  hasFlag,
  isFunction,
  mapChildren,
  sequence,
  variableOf,
  type Variable,
} from '@inline/core/ast';

/** On a read of an import that is only there to load its module. */
export const KEPT_READ = annotation<true>('keptRead');

/** Removes each module-loading read that another one dominates, and marks the rest with `KEPT_READ`. */
export function removeRepeatedLoads(node: t.Node, loadedBefore: readonly Variable[] = []): t.Node {
  // A function starts with nothing loaded, since it may be hoisted above the reads that precede it.
  let loaded = isFunction(node) ? [] : loadedBefore;
  /** `unused` is the item's expression, if its value is discarded. */
  const visitItem = <Item extends t.Node>(item: Item, unused: t.Node | undefined): Item[] => {
    const variable = unused && hasFlag(unused, Flag.Loads) ? variableOf(unused) : undefined;
    if (variable?.kind !== 'import') return [removeRepeatedLoads(item, loaded) as Item];
    if (loaded.includes(variable) && !item.leadingComments?.length) return [];
    KEPT_READ.set(unused!, true);
    loaded = [...loaded, variable];
    return [item];
  };

  if (node.type === 'Program' || node.type === 'BlockStatement') {
    node.body = node.body.flatMap((each) =>
      visitItem(each, each.type === 'ExpressionStatement' ? each.expression : undefined),
    );
  } else if (node.type === 'SequenceExpression') {
    const last = node.expressions.at(-1);
    node.expressions = node.expressions.flatMap((each) => visitItem(each, each === last ? undefined : each));
    if (node.expressions.length === 1) return sequence(node.expressions);
  } else mapChildren(node, (child) => removeRepeatedLoads(child, loaded));
  return node;
}
