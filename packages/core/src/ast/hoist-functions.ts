import type * as t from '@babel/types';
import { setOwnName, variableOf } from './annotations';
import { declaration, declarator } from './build';
import { inheritComments } from './comments';

/**
 * Turns the function declarations that `applies` to into variables, at the top of the list.
 *
 *     use(f); function f() {}    →    const f = function () {}; use(f);
 */
export function hoistFunctions(list: t.Statement[], applies: (id: t.Identifier) => boolean): t.Statement[] {
  const hoisted: t.Statement[] = [];
  const rest = list.filter((node) => {
    if (node.type !== 'FunctionDeclaration' || !node.id || !applies(node.id)) return true;
    const variable = variableOf(node.id)!;
    const kind = variable.redeclared ? 'var' : variable.reassigned ? 'let' : 'const';
    if (kind !== 'var') variable.kind = kind;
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
