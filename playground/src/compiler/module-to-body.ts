import { template, types as t, type NodePath, type PluginObj } from '@babel/core';
import { HOST, RUNTIME_NAMES, refusalOf } from '../runner/protocol';

/**
 * A Babel plugin that makes a module the body of an async function. Unlike a transform to CommonJS it leaves every use
 * of a variable as it is, so the timings are those of the code that is shown.
 */
export function moduleToBody(): PluginObj {
  return {
    visitor: {
      Program(program) {
        const imports = program.node.body.filter((node) => t.isImportDeclaration(node));
        program.node.interpreter = null;
        program.node.body = [
          ...imports.flatMap(declareImports),
          ...program.node.body.flatMap((statement) => withoutExport(statement, program)),
        ];
      },
      MetaProperty(path) {
        if (path.node.meta.name === 'import') path.replaceWith(fromHost('meta'));
      },
      ThrowStatement({ node }) {
        // What is thrown may be no error, and then has no stack to tell its line.
        if (node.loc)
          node.argument = t.callExpression(fromHost('throwing'), [
            node.argument,
            t.numericLiteral(node.loc.start.line),
          ]);
      },
      Import(path) {
        path.replaceWith(fromHost('load'));
      },
    },
  };
}

function fromHost(member: string): t.Expression {
  return template.expression.ast(`${HOST}.${member}`);
}

function checkImport({ value }: t.StringLiteral): void {
  if (!RUNTIME_NAMES.includes(value)) throw new Error(refusalOf(value));
}

function declareImports({ source, specifiers }: t.ImportDeclaration): t.Statement[] {
  checkImport(source);
  return specifiers.map((specifier) => {
    const key = t.isImportSpecifier(specifier) ? specifier.imported : t.identifier('default');
    const value = t.isImportNamespaceSpecifier(specifier)
      ? fromHost('runtime')
      : t.memberExpression(fromHost('runtime'), key, t.isStringLiteral(key));
    return t.variableDeclaration('const', [t.variableDeclarator(specifier.local, value)]);
  });
}

function withoutExport(node: t.Statement, { scope }: NodePath<t.Program>): t.Statement[] {
  if (t.isImportDeclaration(node)) return [];
  if (t.isExportDefaultDeclaration(node)) {
    const { declaration } = node;
    if (t.isExpression(declaration)) return [t.expressionStatement(declaration)];
    declaration.id ??= scope.generateUidIdentifier('default');
    return [declaration];
  }
  if (!t.isExportNamedDeclaration(node) && !t.isExportAllDeclaration(node)) return [node];
  if (node.source) checkImport(node.source);
  return 'declaration' in node && node.declaration ? [node.declaration] : [];
}
