// If a file writes into a defined object, its reads cannot each become a literal. They share one object at run time,
// which the first of them creates.
//
//     LIMITS.rows = 0;    →    (typeof LIMITS === 'undefined' ? (globalThis.LIMITS = { rows: 20 }) : LIMITS).rows = 0;
import type * as t from '@babel/types';
import {
  annotation,
  assign,
  binary,
  conditional,
  globalReference,
  literal,
  member,
  name,
  object,
  unary,
} from '@inline/core/ast';
import type { Path } from './defines';

/** On a name that refers to the run-time global, and that `define` must not replace. */
export const AT_RUN_TIME = annotation<true>('atRunTime');

/** The object at `path`, which is set to `value` if it is missing. */
export function runTimeObject(path: Path, value: t.Expression): t.Expression {
  const key = path.at(-1)!;
  if (path.length > 1)
    return { ...assign(member(runTimeObject(path.slice(0, -1), object([])), key), value), operator: '??=' };
  if (key === 'import.meta')
    return AT_RUN_TIME.set({ type: 'MetaProperty', meta: name('import'), property: name('meta') }, true);
  const read = (text: string): t.Expression => AT_RUN_TIME.set(globalReference(text), true);
  const isMissing = binary('===', unary('typeof', read(key)), literal('undefined'));
  return conditional(isMissing, assign(member(read('globalThis'), key), value), read(key));
}
