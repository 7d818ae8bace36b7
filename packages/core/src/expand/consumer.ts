import type * as t from '@babel/types';
import { annotation } from '../ast/annotations';
import { inlinedBody } from '../ast/build';
import type { Skip } from '../report/catalogue';

/** On a call of a known generator, until its consumer is reached. `isLazy`: binding the parameters runs no code. */
export const GENERATES = annotation<{ isLazy: boolean }>('generates');

/** On the call of a generator: the most nodes that further copies of its loop's body may have. */
export const REPEAT_LIMIT = annotation<number>('repeatLimit');

/** The `for…of` or `yield*` that iterates over a generator call. */
export interface Consumer {
  /** The loop, if the consumer is a `for…of`. */
  loop?: t.ForOfStatement;
  /** Builds the consumer's replacement from the generator's pasted body, which still has its yields. */
  take(statements: t.Statement[]): t.Statement[] | Skip;
  /** Statements that yield all the values of `iterable`, for the fallback of a guarded generator method. */
  passOn(iterable: t.Expression): t.Statement[];
}

export function consumed(consumer: Consumer, statements: t.Statement[]): t.Expression | Skip {
  const taken = consumer.take(statements);
  return Array.isArray(taken) ? inlinedBody(taken) : taken;
}
