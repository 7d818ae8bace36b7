const { transformSync } = require('@babel/core');
const { dependencies } = require('../package.json');
const { installedFile } = require('./install');
const spawn = require('./spawn');

const HERMES_FOLDERS = { linux: 'linux64-bin', darwin: 'osx-bin', win32: 'win64-bin' };

/** The path of Hermes V1, which npm does not carry. Without it, the old Hermes from npm runs. */
const { HERMES } = process.env;

// Both treat `let` as `var`, and 0.12 has no classes. Everything else stays as it is written.
const CLASSES = ['classes', 'class-properties', 'private-methods', 'private-property-in-object'];
const HERMES_LOWERING = {
  targets: { node: '20' },
  modules: false,
  include: ['block-scoping', ...(HERMES ? [] : CLASSES)].map((name) => `transform-${name}`),
};

function lowerForHermes(code) {
  const presets = [[require.resolve('@babel/preset-env'), HERMES_LOWERING]];
  return transformSync(code, { presets, sourceType: 'script', configFile: false, babelrc: false, compact: false }).code;
}

const HERMES_COMMAND = [
  HERMES ?? installedFile('hermes-engine-cli', HERMES_FOLDERS[process.platform], 'hermes'),
  '-O',
  '-w',
];

function compileToBytecode(file) {
  const bytecode = `${file}.hbc`;
  spawn('Compiling for Hermes', [...HERMES_COMMAND, '-emit-binary', '-out', bytecode, file]);
  return bytecode;
}

const JIT_TIMING = { warmUpMs: 80, sampleMs: 10, samples: 5 };
const JIT_RUNS = 1000;

module.exports = {
  hermes: {
    label: 'Hermes',
    version: HERMES ? 'Hermes V1' : `Hermes ${dependencies['hermes-engine-cli']}`,
    command: HERMES_COMMAND,
    lower: lowerForHermes,
    // Metro's output is meant for Hermes V1.
    lowersBundles: !HERMES,
    compile: compileToBytecode,
    // An interpreter needs little warming up, but its clock only counts whole milliseconds.
    timing: { warmUpMs: 10, sampleMs: 40, samples: 2 },
    counting: { runs: 50 },
  },
  v8: {
    label: 'V8',
    version: `Node ${dependencies.node}`,
    command: [installedFile('node', 'bin', 'node')],
    lower: (code) => code,
    timing: JIT_TIMING,
    // On one thread, optimised code arrives at the same run each time.
    counting: { runs: JIT_RUNS, flags: ['--predictable'] },
  },
  jsc: {
    label: 'JavaScriptCore',
    version: `Bun ${dependencies.bun}`,
    command: [installedFile('bun', 'bin', 'bun.exe')],
    lower: (code) => code,
    timing: JIT_TIMING,
    counting: { runs: JIT_RUNS, env: ['BUN_JSC_useConcurrentJIT=0', 'BUN_JSC_useConcurrentGC=0'] },
  },
};
