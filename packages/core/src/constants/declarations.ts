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
  /** `forced` is `@inline`, and `noinline` is `@noinline`. */
  mark: 'forced' | 'noinline' | undefined;
  comments: t.Comment[];
}

/** Finds the file's `const`s and enums, in source order. */
export function findDeclarations(program: t.Program): Map<Variable, ConstantDeclaration> {
  const found = new Map<Variable, ConstantDeclaration>();
  const add = (id: t.Node, init: ConstantDeclaration['init'] | null | undefined, markedNodes: t.Node[]): void => {
    const variable = variableOf(id);
    if (id.type !== 'Identifier' || !init || !variable || found.has(variable)) return;
    const comments = [...markedNodes, id].flatMap(({ leadingComments }) => leadingComments ?? []);
    const mark = comments.some(isNoinlineMark) ? 'noinline' : comments.some(isInlineMark) ? 'forced' : undefined;
    found.set(variable, { id, init, mark, comments });
  };
  walk(program, (statement) => {
    const node = withoutExport(statement);
    if (node.type === 'TSEnumDeclaration') add(node.id, node, [statement, node]);
    if (node.type !== 'VariableDeclaration' || node.kind !== 'const') return;
    for (const declarator of node.declarations) {
      const { id, init } = declarator;
      // `define` has turned `const { STAGE } = process.env` into `const { STAGE } = { STAGE: 'prod' }`.
      if (id.type === 'ObjectPattern' && init && isPasted(init))
        for (const [target, value] of pairsOf(id, init)) add(target, value, []);
      // A mark after the `=` could belong to a call, so it only marks the constant if the value is a literal.
      const isLiteralValue = init && /Literal$|^Unary/.test(unwrap(init).type);
      add(id, init, [statement, node, declarator, ...(isLiteralValue ? [init] : [])]);
    }
  });
  return found;
}

/** Pairs each target of a pattern with the primitive literal that it gets from an object literal. */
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
