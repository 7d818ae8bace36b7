// Annotations on the three parts of a guarded method call, by which escape analysis can decide the guard.
//
//     const add = v.add;  if (add === vecAdd) { …the body… } else invoke(add, v, w);
//                 lookup      test                                fallback
import type * as t from '@babel/types';
import { annotation } from './annotations';
import type { Variable } from './variable';

/** A method that a call may reach, and the variable that holds it. */
export interface Target {
  member: object;
  savedMethod: Variable;
  /** What the method is compared with: that variable, or a property of it. */
  original: t.Expression;
  /** The method is unmarked, so code elsewhere may replace it. Even a newly allocated instance then needs the guard. */
  mayBeReplaced?: boolean;
}

export interface Guard {
  key: string;
  targets: Target[];
}

export const LOOKUP = annotation<Guard>('lookup');
export const TEST = annotation<{ guard: Guard; target: Target }>('test');
export const FALLBACK = annotation<Guard>('fallback');

/** On the `hasRandom` of `hasRandom ? …the body… : random()`, which is true unless the function's file was not compiled. */
export const HANDOVER_TEST = annotation<true>('handoverTest');

/** On the real call of an Array method, which runs if the receiver is no plain array. */
export const ARRAY_FALLBACK = annotation<true>('arrayFallback');

export function receiverOf(fallback: t.CallExpression): t.Node {
  return fallback.arguments[1];
}
