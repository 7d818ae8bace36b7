const { ourPlugins } = require('../compilers/babel');

const CONSTS = require.resolve('babel-plugin-inline-consts');

/** The plugins of one build. `functions` and `consts` are the options of those two plugins. */
module.exports = ({ bare, functions, consts }) =>
  bare ? [] : [...(consts ? [[CONSTS, consts]] : []), ...ourPlugins(functions)];
