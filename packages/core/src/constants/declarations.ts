import type * as t from '@babel/types';
import { variableOf } from '../ast/annotations';
import { isInlineMark, isNoinlineMark } from '../ast/comments';
import { unwrap, withoutExport } from '../ast/nodes';
import type { Variable } from '../ast/variable';
import { walk } from '../ast/walk';

/** A `const` with a plain name, or an enum. */
export interface ConstantDeclaration {
  id: t.Identifier;
  init: t.Expression | t.TSEnumDeclaration;
  /** `forced` is `@inline`, and `kept` is `@noinline`. */
  mark: 'forced' | 'kept' | undefined;
}

/** In the order of the source. */
export function findDeclarations(program: t.Program): Map<Variable, ConstantDeclaration> {
  const found = new Map<Variable, ConstantDeclaration>();
  const add = (id: t.Node, init: ConstantDeclaration['init'] | null | undefined, carriers: t.Node[]): void => {
    const variable = variableOf(id);
    if (id.type !== 'Identifier' || !init || !variable || found.has(variable)) return;
    const comments = [...carriers, id].flatMap(({ leadingComments }) => leadingComments ?? []);
    const mark = comments.some(isNoinlineMark) ? 'kept' : comments.some(isInlineMark) ? 'forced' : undefined;
    found.set(variable, { id, init, mark });
  };
  walk(program, (statement) => {
    const node = withoutExport(statement);
    if (node.type === 'TSEnumDeclaration') add(node.id, node, [statement, node]);
    if (node.type !== 'VariableDeclaration' || node.kind !== 'const') return;
    for (const declarator of node.declarations) {
      const { id, init } = declarator;
      // A mark after the `=` is the constant's only where it cannot be that of a call.
      const isBare = init && /Literal$|^Unary/.test(unwrap(init).type);
      add(id, init, [statement, node, declarator, ...(isBare ? [init] : [])]);
    }
  });
  return found;
}
