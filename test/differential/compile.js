// The Babel configurations that programs are compiled under.
const { transformSync } = require('@babel/core');

const PACKAGES = ['babel-plugin-inline-consts', 'babel-plugin-nofn', 'babel-plugin-inline-functions'];

const eitherOrder = (setup) => [setup, { ...setup, isReversed: true }];

const ALONE = [
  ...eitherOrder({ sourceType: 'script' }),
  ...eitherOrder({ sourceType: 'script' }),
  ...eitherOrder({ sourceType: 'module' }),
];

const BESIDE_PRESET_ENV = [
  ...eitherOrder({ sourceType: 'script', env: { targets: { ie: '11' }, modules: false } }),
  ...eitherOrder({ sourceType: 'module', env: { targets: { ie: '11' }, modules: 'commonjs' } }),
  ...eitherOrder({ sourceType: 'module', env: { targets: { node: '20' }, modules: 'commonjs' } }),
];

function transform({ source, setup }, presets) {
  // Exports make the CommonJS transform rewrite every assignment to these names.
  const exported = setup.env?.modules && /^(let|var) a =/m.test(source) && !source.includes('run(() => {\n');
  return transformSync(exported ? `${source}\nexport { a };` : source, {
    babelrc: false,
    configFile: false,
    browserslistConfigFile: false,
    highlightCode: false,
    sourceType: setup.sourceType,
    presets,
  }).code;
}

const presetEnv = ({ env }) => (env ? [[require('@babel/preset-env'), env]] : []);

/** `load` gives a plugin by its package name. */
function createCompiler(load = require) {
  const [consts, nofn, functions] = PACKAGES.map((name) => load(name));
  const preset = (_, { auto, isReversed }) => {
    const plugins = [
      [consts, { onSkip: 'ignore', define: { __DEV__: false } }],
      [nofn, { onSkip: 'ignore' }],
      [functions, { onSkip: 'ignore', auto }],
    ];
    return { plugins: isReversed ? plugins.reverse() : plugins };
  };
  return (program) => {
    const { auto, setup } = program;
    const presets = [...presetEnv(setup), [preset, { auto, isReversed: setup.isReversed }]];
    return transform(program, setup.isReversed ? presets.reverse() : presets);
  };
}

/** The same configuration without our plugins. */
const compileWithoutPlugins = (program) => transform(program, presetEnv(program.setup));

module.exports = { ALONE, BESIDE_PRESET_ENV, PACKAGES, compileWithoutPlugins, createCompiler };
