import type * as t from '@babel/types';
import { isCall, isMember, nameOf, staticKey, targetsOf, variableOf, walk } from '@inline/core/ast';
import { namesOf } from '../loops';

const BUILD_TIME_ENTRIES = new Set(['babel-preset-inline', 'babel-preset-inline/nofn', 'babel-plugin-nofn']);

/**
 * Finds `import nofn from 'babel-preset-inline'`, where `/runtime` was forgotten. Only an import that is used to call
 * an operation counts, since a Babel config rightly imports the same package.
 */
export function findMistakenImports(program: t.Program): { node: t.Identifier; source: string }[] {
  const imported = program.body.flatMap(importsOf).filter(({ source }) => BUILD_TIME_ENTRIES.has(source));
  if (imported.length === 0) return [];
  const operations = new Set([...namesOf('direct'), ...namesOf('source'), 'async']);
  const usedAsNofn = new Set<unknown>();
  walk(program, (node) => {
    if (isMember(node) && operations.has(staticKey(node)!)) usedAsNofn.add(variableOf(node.object));
    else if (isCall(node) && operations.has(nameOf(node.callee))) usedAsNofn.add(variableOf(node.callee));
  });
  return imported.filter(({ node }) => variableOf(node) && usedAsNofn.has(variableOf(node)));
}

function importsOf(statement: t.Statement): { node: t.Identifier; source: string }[] {
  if (statement.type === 'ImportDeclaration')
    return statement.specifiers.map(({ local }) => ({ node: local, source: statement.source.value }));
  return (statement.type === 'VariableDeclaration' ? statement.declarations : []).flatMap(({ id, init }) => {
    const [source] = init && isCall(init) && nameOf(init.callee) === 'require' ? init.arguments : [];
    return source?.type === 'StringLiteral' ? targetsOf(id).map((node) => ({ node, source: source.value })) : [];
  });
}
