import type * as t from '@babel/types';
import { isLiteral, isUndefined } from '../analyse/constants';
import { isPasted, variableOf } from '../ast/annotations';
import { isInlineMark, isNoinlineMark } from '../ast/comments';
import { staticKey } from '../ast/names';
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
      // `const { STAGE } = process.env`, once the defined members are spelled out.
      if (id.type === 'ObjectPattern' && init && isPasted(init))
        for (const [target, value] of pairsOf(id, init)) add(target, value, []);
      // A mark after the `=` is the constant's only where it cannot be that of a call.
      const isBare = init && /Literal$|^Unary/.test(unwrap(init).type);
      add(id, init, [statement, node, declarator, ...(isBare ? [init] : [])]);
    }
  });
  return found;
}

/** The targets of a pattern that take a literal out of an object literal. */
function pairsOf(pattern: t.Node, value: t.Node | undefined): [t.Node, t.Expression][] {
  const target = pattern.type === 'AssignmentPattern' ? pattern.left : pattern;
  if (value && isLiteral(value) && !isUndefined(value)) return [[target, value as t.Expression]];
  if (target.type !== 'ObjectPattern' || value?.type !== 'ObjectExpression') return [];
  const given = value.properties.slice(
    value.properties.findLastIndex(({ type }) => type === 'SpreadElement') + 1,
  ) as t.ObjectProperty[];
  return target.properties.flatMap((each) => {
    const key = each.type === 'ObjectProperty' ? staticKey(each) : undefined;
    return key === undefined
      ? []
      : pairsOf((each as t.ObjectProperty).value, given.findLast((member) => staticKey(member) === key)?.value);
  });
}
