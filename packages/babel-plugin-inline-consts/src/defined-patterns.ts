import type * as t from '@babel/types';
import { clone, member, object, property, sequence, spread, walk } from '@inline/core/ast';
import type { DefinedReads } from './defined-reads';
import type { Path } from './defines';

/**
 * Where a pattern destructures a defined member, replaces the right-hand side with an object literal that has the
 * defined value. Returns the expressions that were replaced.
 *
 *     const { STAGE, HOME } = process.env;    →    const { STAGE, HOME } = { STAGE: 'prod', HOME: process.env.HOME };
 */
export function substituteInPatterns(root: t.Node, reads: DefinedReads): t.Node[] {
  const changed: t.Node[] = [];
  const substitute = (pattern: t.Node, source: t.Expression): t.Expression => {
    const path = pattern.type === 'ObjectPattern' ? reads.pathOf(source) : undefined;
    const result = path && replacementFor(pattern, source, path, reads);
    if (result) changed.push(source);
    return result ? Object.assign(result, { loc: source.loc }) : source;
  };
  const visitDiscarded = (node: t.Node): void => {
    if (node.type === 'AssignmentExpression') node.right = substitute(node.left, node.right);
    else if (node.type === 'SequenceExpression') node.expressions.forEach(visitDiscarded);
  };
  walk(root, (node) => {
    if (node.type === 'VariableDeclarator' && node.init) node.init = substitute(node.id, node.init);
    else if (node.type === 'AssignmentPattern') node.right = substitute(node.left, node.right);
    else if (node.type === 'ExpressionStatement') visitDiscarded(node.expression);
    else if (node.type === 'AssignmentExpression' && node.left.type === 'ObjectPattern') {
      // The assignment's value is used, and has to stay the real source: `({ STAGE } = { … }, process.env)`.
      const assignment = { ...node, right: substitute(node.left, node.right) };
      if (assignment.right !== node.right)
        Object.assign(node, sequence([assignment, node.right]), { left: undefined, right: undefined });
    }
  });
  return changed;
}

function replacementFor(
  pattern: t.Node,
  source: t.Expression,
  path: Path,
  reads: DefinedReads,
): t.Expression | undefined {
  const value = reads.expressionAt(path);
  if (value) return value;
  const target = pattern.type === 'AssignmentPattern' ? pattern.left : pattern;
  if (target.type !== 'ObjectPattern' || !reads.defines.isPrefix(path)) return undefined;

  const keys = target.properties.map((each) => (each.type === 'ObjectProperty' ? reads.keyOf(each) : undefined));
  const members = target.properties.flatMap((each, index) => {
    const key = keys[index];
    if (key === undefined) return [];
    const real = member(clone(source), key);
    // If a key occurs twice, its nested patterns would need different objects, so neither is substituted.
    const inner = keys.indexOf(key) === keys.lastIndexOf(key) ? (each as t.ObjectProperty).value : each;
    return { key, real, defined: replacementFor(inner, real, [...path, key], reads) };
  });
  if (!members.some(({ defined }) => defined)) return undefined;
  const rest = keys.includes(undefined) ? [spread(clone(source))] : [];
  return object([...rest, ...members.map(({ key, real, defined }) => property(key, defined ?? real))]);
}
