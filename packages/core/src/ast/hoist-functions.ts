import type * as t from '@babel/types';
import { Flag, hasFlag, setOwnName, variableOf } from './annotations';
import { declaration, declarator } from './build';
import { inheritComments, withoutComments } from './comments';

/**
 * Turns each function declaration that passes `applies` into a variable at the top of the list.
 *
 *     use(f); function f() {}    →    const f = function () {}; use(f);
 */
export function hoistFunctions(list: t.Statement[], applies: (id: t.Identifier) => boolean): t.Statement[] {
  const moves = (node: t.Statement): node is t.FunctionDeclaration & { id: t.Identifier } =>
    node.type === 'FunctionDeclaration' && !!node.id && applies(node.id);
  if (!list.some(moves)) return list;
  const hoisted: t.Statement[] = [];
  const rest = list.flatMap((node, index): t.Statement | [] => {
    if (node.type === 'TSDeclareFunction') {
      const implementation = list.slice(index).find(({ type }) => type !== 'TSDeclareFunction');
      return !node.declare && implementation && moves(implementation) ? [] : node;
    }
    if (!moves(node)) return node;
    const variable = variableOf(node.id)!;
    const kind = variable.redeclared ? 'var' : variable.reassigned ? 'let' : 'const';
    if (kind !== 'var') variable.kind = kind;
    const value: t.FunctionExpression = { ...withoutComments(node), type: 'FunctionExpression', id: null };
    setOwnName(value, node.id.name);
    const declared = inheritComments({ ...declaration(kind, [declarator(node.id, value)]), loc: node.loc }, node);
    // A worklet captures its variables where it is declared, so it cannot move.
    if (hasFlag(node, Flag.Worklet)) return declared;
    hoisted.push(declared);
    return [];
  });
  return [...hoisted, ...rest];
}
