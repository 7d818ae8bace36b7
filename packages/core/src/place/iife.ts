import type * as t from '@babel/types';
import { Flag, hasFlag, variableOf } from '../ast/annotations';
import { arrow, block, call } from '../ast/build';
import { isFunction } from '../ast/nodes';
import { pauses, walk } from '../ast/walk';
import type { Placement } from './placement';

/** Wraps statements in `(() => { … })()`, as a last resort. Undefined if they have an `await` or a `yield`. */
export function asIife(statements: t.Statement[]): t.Expression | undefined {
  const body = block(statements);
  if (pauses(body)) return undefined;
  walk(body, (node) => {
    const written = hasFlag(node, Flag.Write) ? variableOf(node) : undefined;
    if (written) written.writtenElsewhere = true;
    return !isFunction(node);
  });
  return call(arrow(body), []);
}

/** Wraps each inlined body under `parent` in a function call of its own. Returns whether it could. */
export function tryAsIifes(parent: t.Node, placement: Placement): boolean {
  if (pauses(parent)) return false;
  placement.replaceBodies(parent, ({ body }) => asIife(body.body)!);
  return true;
}
