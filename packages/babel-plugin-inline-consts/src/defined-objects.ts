// A defined object that a file writes into has to be one object, and has to be there.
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

/** On a name that means what is there at run time, whatever `define` says. */
export const IS_REAL = annotation<true>('isReal');

/** The object at `path`, which is set to `value` if it is missing. */
export function realObject(path: Path, value: t.Expression): t.Expression {
  const key = path.at(-1)!;
  if (path.length > 1)
    return { ...assign(member(realObject(path.slice(0, -1), object([])), key), value), operator: '??=' };
  if (key === 'import.meta')
    return IS_REAL.set({ type: 'MetaProperty', meta: name('import'), property: name('meta') }, true);
  const real = (text: string): t.Expression => IS_REAL.set(globalReference(text), true);
  const isMissing = binary('===', unary('typeof', real(key)), literal('undefined'));
  return conditional(isMissing, assign(member(real('globalThis'), key), value), real(key));
}
