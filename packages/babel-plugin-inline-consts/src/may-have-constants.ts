import type * as t from '@babel/types';
import { isAsConst } from '@inline/core/analyse';
import { contains, isInlineMark, unwrap } from '@inline/core/ast';

const BUILT_INS = new Set(['undefined', 'NaN', 'Infinity', 'Math', 'Number']);

/**
 * A quick test that saves the analysis. Every constant derives from a declaration that is built from literals alone, so
 * a file with no such declaration has no constants.
 */
export function mayHaveConstants(code: string, program: t.Program): boolean {
  if (!code.includes('const') && !code.includes('enum')) return false;
  return contains(program, (node) => {
    if (node.type === 'TSEnumDeclaration' || node.leadingComments?.some(isInlineMark)) return true;
    if (node.type !== 'VariableDeclaration' || node.kind !== 'const') return false;
    return node.declarations.some(({ init }) => init && (isAsConst(init) || looksConstant(init)));
  });
}

function looksConstant(expression: t.Node): boolean {
  const node = unwrap(expression);
  switch (node.type) {
    case 'Identifier':
      return BUILT_INS.has(node.name);
    case 'UnaryExpression':
      return looksConstant(node.argument);
    case 'BinaryExpression':
      return looksConstant(node.right) && looksConstant(node.left);
    case 'LogicalExpression':
      return looksConstant(node.left);
    case 'ConditionalExpression':
      return looksConstant(node.test);
    case 'TemplateLiteral':
      return node.expressions.every(looksConstant);
    case 'MemberExpression':
      return looksConstant(node.object);
    case 'CallExpression': {
      const { callee } = node;
      if (callee.type !== 'MemberExpression') return false;
      const freezes = callee.property.type === 'Identifier' && callee.property.name === 'freeze';
      return freezes || (looksConstant(callee) && node.arguments.every(looksConstant));
    }
    default:
      return node.type.endsWith('Literal') && node.type !== 'RegExpLiteral';
  }
}
