import type * as t from '@babel/types';
import { clone, member, object, property, sequence, spread, walk } from '@inline/core/ast';
import type { DefinedReads } from './defined-reads';
import type { Path } from './defines';

/**
 * Gives a pattern that takes a defined member an object that has it. Returns the objects that it replaced.
 *
 *     const { STAGE, HOME } = process.env;    →    const { STAGE, HOME } = { STAGE: 'prod', HOME: process.env.HOME };
 */
export function spellOutPatterns(root: t.Node, reads: DefinedReads): t.Node[] {
  const changed: t.Node[] = [];
  const spellOut = (pattern: t.Node, source: t.Expression): t.Expression => {
    const path = pattern.type === 'ObjectPattern' ? reads.pathOf(source) : undefined;
    const result = path && standIn(pattern, source, path, reads);
    if (result) changed.push(source);
    return result ? Object.assign(result, { loc: source.loc }) : source;
  };
  const visitUnused = (node: t.Node): void => {
    if (node.type === 'AssignmentExpression') node.right = spellOut(node.left, node.right);
    else if (node.type === 'SequenceExpression') node.expressions.forEach(visitUnused);
  };
  walk(root, (node) => {
    if (node.type === 'VariableDeclarator' && node.init) node.init = spellOut(node.id, node.init);
    else if (node.type === 'AssignmentPattern') node.right = spellOut(node.left, node.right);
    else if (node.type === 'ExpressionStatement') visitUnused(node.expression);
    else if (node.type === 'AssignmentExpression' && node.left.type === 'ObjectPattern') {
      // Its value is the source, which has to be the real one.
      const assignment = { ...node, right: spellOut(node.left, node.right) };
      if (assignment.right !== node.right)
        Object.assign(node, sequence([assignment, node.right]), { left: undefined, right: undefined });
    }
  });
  return changed;
}

function standIn(pattern: t.Node, source: t.Expression, path: Path, reads: DefinedReads): t.Expression | undefined {
  const value = reads.expressionAt(path);
  if (value) return value;
  const target = pattern.type === 'AssignmentPattern' ? pattern.left : pattern;
  if (target.type !== 'ObjectPattern' || !reads.defines.isHolder(path)) return undefined;

  const keys = target.properties.map((each) => (each.type === 'ObjectProperty' ? reads.keyOf(each) : undefined));
  const members = target.properties.flatMap((each, index) => {
    const key = keys[index];
    if (key === undefined) return [];
    const real = member(clone(source), key);
    // Two patterns for one key would each need their own object.
    const inner = keys.indexOf(key) === keys.lastIndexOf(key) ? (each as t.ObjectProperty).value : each;
    return { key, real, defined: standIn(inner, real, [...path, key], reads) };
  });
  if (!members.some(({ defined }) => defined)) return undefined;
  const rest = keys.includes(undefined) ? [spread(clone(source))] : [];
  return object([...rest, ...members.map(({ key, real, defined }) => property(key, defined ?? real))]);
}
