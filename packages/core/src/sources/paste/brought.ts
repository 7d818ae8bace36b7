import { annotation, variableOf } from '../../ast/annotations';
import { isCall, unwrap, type PlainFunction } from '../../ast/nodes';
import { walk } from '../../ast/walk';

/** On a call of an import, in a source. It is tried again where it lands, and reported only in its own file. */
export const BROUGHT = annotation<true>('brought');

/** Returns whether `fn` has any such call. */
export function noteImportedCalls(fn: PlainFunction): boolean {
  let found = false;
  walk(fn, (node) => {
    if (isCall(node) && variableOf(unwrap(node.callee))?.kind === 'import') found = !!BROUGHT.set(node, true);
  });
  return found;
}
