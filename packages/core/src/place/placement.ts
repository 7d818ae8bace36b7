import type * as t from '@babel/types';
import type { InlinedBody } from '../ast/nodes';
import type { Variable } from '../ast/variable';

/** What the caller does with the value of an expression. */
export type Destination = { kind: 'discard' } | { kind: 'return' } | { kind: 'assign'; variable: Variable };

/** Parses a function's source text, and returns its body with the given variables in place of its parameters. */
export interface Snippets {
  statements(source: string, ...given: Variable[]): t.Statement[];
}

/**
 * The state for placing one statement. Statements, expressions and values are placed by mutual recursion, and their
 * files call each other through this interface.
 */
export interface Placement {
  templates: Snippets;
  /** Whether `node` contains an inlined body, outside nested functions. The answer is cached. */
  hasBody(node: t.Node | null | undefined): boolean;
  /** Call after changing `node` in place, to drop the cached answers of `hasBody`. */
  invalidate<N extends t.Node>(node: N): N;
  /** Replaces each inlined body under `parent` with an expression. */
  replaceBodies(parent: t.Node, replace: (body: InlinedBody) => t.Expression): void;
  /** The statements that replace `node`. */
  statement(node: t.Statement): t.Statement[];
  /** Appends to `out` the statements that have to run first, and returns what is left of the expression. */
  expression(node: t.Expression, out: t.Statement[]): t.Expression;
  /** The statements that compute `node` and hand its value to `destination`. */
  value(node: t.Expression, destination: Destination): t.Statement[];
}
