import type * as t from '@babel/types';
import { setOwnName, variableOf } from './annotations';
import { declaration, declarator, type DeclarationKind } from './build';
import { inheritComments } from './comments';
import type { Variable } from './variable';

/**
 * Turns the function declarations for which `kindFor` gives a kind into variables, at the top of the list.
 *
 *     use(f); function f() {}    →    const f = function () {}; use(f);
 */
export function hoistFunctions(
  list: t.Statement[],
  kindFor: (variable: Variable, id: t.Identifier) => DeclarationKind | undefined,
): t.Statement[] {
  const hoisted: t.Statement[] = [];
  const rest = list.filter((node) => {
    if (node.type !== 'FunctionDeclaration' || !node.id) return true;
    const kind = kindFor(variableOf(node.id)!, node.id);
    if (!kind) return true;
    const value: t.FunctionExpression = {
      ...node,
      type: 'FunctionExpression',
      id: null,
      leadingComments: null,
      trailingComments: null,
    };
    setOwnName(value, node.id.name);
    hoisted.push(inheritComments({ ...declaration(kind, [declarator(node.id, value)]), loc: node.loc }, node));
    return false;
  });
  return hoisted.length > 0 ? [...hoisted, ...rest] : list;
}
