const { isBuiltin } = require('node:module');
const path = require('node:path');

const STAND_INS = path.join(__dirname, '..', 'src', 'node');

/** The engine loads these only to find other files. */
const FILE_FINDERS = new Set(['enhanced-resolve', 'get-tsconfig', 'tinyglobby']);

/** These keep working, as far as they need nothing of the machine. */
const PORTED = new Map([
  ['path', require.resolve('path-browserify')],
  ['fs', path.join(STAND_INS, 'fs.cts')],
  ['assert', path.join(STAND_INS, 'assert.cts')],
]);

/** An esbuild plugin that leaves the rest of Node to be imported, and to throw when it is used. */
const withoutNode = {
  name: 'without-node',
  setup(build) {
    build.onResolve({ filter: /^[^.]/ }, ({ path: name }) => {
      const ported = PORTED.get(name.replace(/^node:/, ''));
      if (ported) return { path: ported };
      return isBuiltin(name) || FILE_FINDERS.has(name) ? { path: name, namespace: 'absent' } : undefined;
    });
    build.onLoad({ filter: /./, namespace: 'absent' }, ({ path: name }) => ({
      contents: `module.exports = require('./absent').absentModule(${JSON.stringify(name)});`,
      resolveDir: STAND_INS,
    }));
  },
};

module.exports = { withoutNode };
