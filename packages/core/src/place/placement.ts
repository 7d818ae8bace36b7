import type * as t from '@babel/types';
import type { Variable } from '../ast/variable';

/** What becomes of a value. */
export type Destination = { kind: 'discard' } | { kind: 'return' } | { kind: 'assign'; variable: Variable };

/** Gives statements of ours from their source text, working on the given variables. */
export interface Snippets {
  statements(source: string, ...given: Variable[]): t.Statement[];
}

/** The placing of one statement. Statements and expressions nest in each other, so each reaches the other through this. */
export interface Placement {
  templates: Snippets;
  /** Whether an inlined body is waiting somewhere in `node`. */
  isWaiting(node: t.Node | null | undefined): boolean;
  /** Call after changing `node` in place, so that `isWaiting` looks at it afresh. */
  settled<N extends t.Node>(node: N): N;
  /** The statements that replace `node`. */
  statement(node: t.Statement): t.Statement[];
  /** Appends to `out` what has to run first, and returns what is left of the expression. */
  expression(node: t.Expression, out: t.Statement[]): t.Expression;
  /** The statements that compute `node` and hand it to `destination`. */
  value(node: t.Expression, destination: Destination): t.Statement[];
}
