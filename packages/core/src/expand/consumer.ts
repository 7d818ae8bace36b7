import type * as t from '@babel/types';
import { annotation } from '../ast/annotations';
import { inlinedBody } from '../ast/build';
import type { Skip } from '../report/catalogue';

/** On a call that makes a known generator, and waits for what consumes it. `isLazy`: its parameters run no code. */
export const GENERATES = annotation<{ isLazy: boolean }>('generates');

/** A `for…of` or a `yield*`, as the call in its head sees it. */
export interface Consumer {
  /** The loop, if it is one. */
  loop?: t.ForOfStatement;
  /** Gives what takes the consumer's place, from a pasted generator that still has its yields. */
  take(statements: t.Statement[]): t.Statement[] | Skip;
  /** Statements that yield all the values of `iterable`, for the fallback of a guarded generator method. */
  passOn(iterable: t.Expression): t.Statement[];
}

export function consumed(consumer: Consumer, statements: t.Statement[]): t.Expression | Skip {
  const taken = consumer.take(statements);
  return Array.isArray(taken) ? inlinedBody(taken) : taken;
}
