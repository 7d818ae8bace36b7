// The parts of our own guards that run unknown code, and seldom run. The fast copy bails out there.
import type * as t from '@babel/types';

import { variableOf } from '../../ast/annotations';
import { ARRAY_FALLBACK, LOOKUP, type Guard } from '../../ast/guards';
import { plainAssignment, soleDeclarator } from '../../ast/nodes';
import type { Variable } from '../../ast/variable';

export interface Lookup {
  method: Variable;
  value: t.Expression;
  guard: Guard;
}

/** `const add = v.add;`, or `add = v.add` as a part of a comma expression. */
export function lookupIn(node: t.Node): Lookup | undefined {
  const { id, init } =
    node.type === 'AssignmentExpression'
      ? { id: node.left, init: node.right }
      : (soleDeclarator(node as t.Statement) ?? {});
  const guard = init && LOOKUP.of(init);
  return guard ? { method: variableOf(id!)!, value: init, guard } : undefined;
}

/** Whether a statement calls an Array method whose guard has failed. */
export function isArrayFallback(node: t.Node): boolean {
  const value =
    node.type === 'ReturnStatement'
      ? node.argument
      : (plainAssignment(node as t.Statement)?.right ?? (node.type === 'ExpressionStatement' && node.expression));
  return !!value && !!ARRAY_FALLBACK.of(value);
}
