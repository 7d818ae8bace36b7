import type * as t from '@babel/types';
import { Flag, GETS_DECLARATIONS, hasFlag, variableOf } from '../ast/annotations';
import { block } from '../ast/build';
import { isTiedToBlock } from '../ast/nodes';
import { contains, sizeOf } from '../ast/walk';

/** The most syntax nodes that all the added copies may have together. */
const MAX_ADDED_SIZE = 200;

/** Whether some statements are small enough to stand `times` times in the output, and mean the same if they do. */
export function canBeDuplicated(statements: t.Statement[], times: number): boolean {
  const whole = block(statements);
  return times > 1 && sizeOf(whole) * (times - 1) <= MAX_ADDED_SIZE && !contains(whole, mustBeUnique);
}

export function mustBeUnique(node: t.Node): boolean {
  if (/Function|Class|Tagged|Import|Export/.test(node.type) || isTiedToBlock(node) || GETS_DECLARATIONS.of(node))
    return true;
  const variable = hasFlag(node, Flag.Binding) ? variableOf(node) : undefined;
  return !!variable && (variable.kind === 'var' || variable.pinned || variable.retained || variable.removable);
}
