// What React Router does to a route for the client, with the library that it uses: `loader` goes, and then all that
// only `loader` used.
const babel = require('@babel/core');
const { deadCodeElimination, findReferencedIdentifiers } = require('babel-dead-code-elimination');

const ROUTE = /route\.js$/;

function stripTree(ast) {
  const referenced = findReferencedIdentifiers(ast);
  babel.traverse(ast, {
    ExportNamedDeclaration(path) {
      if ('loader' in path.getOuterBindingIdentifiers()) path.remove();
    },
  });
  deadCodeElimination(ast, referenced);
}

const OPTIONS = { configFile: false, babelrc: false };

function strip(code) {
  const ast = babel.parseSync(code, OPTIONS);
  stripTree(ast);
  return babel.transformFromAstSync(ast, code, OPTIONS).code;
}

/** It is a loader for webpack too. */
module.exports = Object.assign(strip, {
  ROUTE,
  /** For Metro's one Babel pass. It works on a copy, since the library leaves Babel's scopes stale. */
  babelPlugin: () => ({
    visitor: {
      Program: {
        exit(path, { filename }) {
          if (!ROUTE.test(filename)) return;
          const ast = babel.types.file(babel.types.cloneNode(path.node));
          stripTree(ast);
          path.node.body = ast.program.body;
          babel.traverse.cache.clear();
          path.scope.crawl();
        },
      },
    },
  }),
});
