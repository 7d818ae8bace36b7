import type * as t from '@babel/types';
import { isFunction, isTypeOnly } from '../ast/nodes';
import { hasUseStrict, type Mode } from '../ast/surroundings';
import { walk } from '../ast/walk';

export interface ProgramKind {
  mode: Mode;
  /** It may be loaded as a classic script, whose top-level declarations are shared by the page. */
  mayBeScript: boolean;
}

/** Babel parses everything as a module by default, so `sourceType` alone does not say how the file will run. */
export function programKind(program: t.Program, filename = '', omitsUseStrict = false): ProgramKind {
  const parsedAsModule = program.sourceType === 'module';
  const isSloppy = !hasUseStrict(program) && (omitsUseStrict || !parsedAsModule);
  if (parsedAsModule && (/\.m[jt]s$/.test(filename) || hasModuleSyntax(program)))
    return { mode: isSloppy ? 'sloppy' : 'strict', mayBeScript: false };
  const mode = isSloppy ? 'sloppy' : hasUseStrict(program) ? 'strict' : 'unknown';
  return { mode, mayBeScript: !/\.c[jt]s$/.test(filename) && !program.body.some(isCommonJs) };
}

export function hasModuleSyntax(program: t.Program): boolean {
  if (program.body.some((node) => /^(Import|Export)/.test(node.type) && !isTypeOnly(node))) return true;
  let found = false;
  walk(program, (node) => {
    found ||=
      node.type === 'AwaitExpression' ||
      (node.type === 'ForOfStatement' && node.await) ||
      (node.type === 'MetaProperty' && node.meta.name === 'import');
    return !isFunction(node);
  });
  return found;
}

/** `const a = require('a')`, `module.exports = …` or `exports.a = …`, with no condition around it. */
function isCommonJs(node: t.Statement): boolean {
  if (node.type === 'VariableDeclaration') {
    return node.declarations.some(({ init }) => init?.type === 'CallExpression' && isNamed(init.callee, 'require'));
  }
  if (node.type !== 'ExpressionStatement' || node.expression.type !== 'AssignmentExpression') return false;
  const { left } = node.expression;
  return (
    left.type === 'MemberExpression' &&
    (isNamed(left.object, 'exports') || (isNamed(left.object, 'module') && isNamed(left.property, 'exports')))
  );
}

function isNamed(node: t.Node, name: string): boolean {
  return node.type === 'Identifier' && node.name === name;
}
