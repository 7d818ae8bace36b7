// Hermes V1 inlines a call through a variable that can hold only one function. If the variable is outside that function's
// scope, it reads the scope from the callee, and may hoist that read out of a loop, above its test for a function. So this
// crashes the engine while `handler` is unset:
//
//     var each = handler;  for (…) if (each) each();
//
// Our shared variables are outside the scopes of their functions. Those that may be read unset get a write that never
// runs, of a value that Hermes does not know, and then it does not follow them.
import type * as t from '@babel/types';
import {
  assign,
  declaredBy,
  globalReference,
  ifElse,
  isClass,
  isFunction,
  statement,
  unary,
  variableOf,
  walk,
  type Variable,
} from '@inline/core/ast';
import { cached } from '@inline/core/sources';

/** Call it once the variables are declared. */
export function hideFromHermes(program: t.Program, mayBeUnset: ReadonlySet<Variable>): void {
  const byScope = new Map<t.Node, Set<Variable>>();
  walk(program, (node) => {
    const variable = node.type === 'AssignmentExpression' && mayBeOneFunction(node.right) && variableOf(node.left);
    if (variable && mayBeUnset.has(variable)) cached(byScope, variable.home!.scope, () => new Set()).add(variable);
  });
  for (const [scope, variables] of byScope) {
    const { body } = scope as t.BlockStatement;
    const writes = [...variables].reduce<t.Expression>((value, each) => assign(each, value), globalReference('Object'));
    const declaration = body.findIndex((each) => declaredBy(each).some((variable) => variables.has(variable)));
    body.splice(declaration + 1, 0, ifElse(unary('!', globalReference('Object')), [statement(writes)]));
  }
}

/** Hermes sees through variables, and through the calls that it inlines. */
function mayBeOneFunction(value: t.Node): boolean {
  if (value.type === 'AssignmentExpression') return mayBeOneFunction(value.right);
  if (value.type === 'SequenceExpression') return mayBeOneFunction(value.expressions.at(-1)!);
  if (value.type === 'Identifier') return value.name !== 'undefined';
  return isFunction(value) || isClass(value) || /^(Call|Member)Expression$/.test(value.type);
}
