const { babel } = require('./babel');

const isMarked = (binding) =>
  binding?.path.getStatementParent().node.leadingComments?.some(({ value }) => value.includes('@inline'));

// Terser takes its mark on each call, not on the function.
const markCalls = () => ({
  visitor: {
    CallExpression(call) {
      const { callee } = call.node;
      if (callee.type !== 'Identifier') return;
      const binding = call.scope.getBinding(callee.name);
      if (binding?.kind !== 'param' && isMarked(binding)) call.addComment('leading', '@__INLINE__');
    },
  },
});

// Loaded on use: the list of variants is needed before anything is installed.
const minify = (source, options) => require('terser').minify_sync(source, options).code;

const optimise = (source) =>
  minify(source, { toplevel: true, mangle: false, compress: { passes: 3, inline: 3 }, format: { beautify: true } });

const optimiseWithMarks = (source) => optimise(babel(source, [markCalls]).code);

module.exports = { minify, optimise, optimiseWithMarks };
