// One run of one test: instrumented, run, compiled, run again.
const { transformSync } = require('@babel/core');
const inlineFunctions = require('babel-plugin-inline-functions');
const { exceptionFor } = require('./exceptions');
const { failureOf } = require('./execute');
const { BABEL, countCalls, instrument } = require('./instrument');

// A script's functions are globals, and tests reach them as `this.f` or through `Function`. So they stay declared.
const PLUGINS = {
  script: [[inlineFunctions, { onSkip: 'ignore', remove: false }]],
  module: [[inlineFunctions, { onSkip: 'ignore' }]],
};

function tryToInstrument(run) {
  try {
    return instrument(run);
  } catch (error) {
    if (error.code === 'BABEL_PARSE_ERROR' || error.message.includes('Duplicate declaration')) return undefined;
    throw error;
  }
}

/** Gives nothing for a run that fails uncompiled, which says nothing about the plugin. */
async function judge(run) {
  const test = tryToInstrument(run);
  if (!test || (await failureOf(run, test.code))) return undefined;

  let compiled;
  try {
    compiled = transformSync(test.code, {
      ...BABEL,
      sourceType: run.sourceType,
      plugins: PLUGINS[run.sourceType],
      ast: true,
      compact: false,
    });
  } catch (error) {
    return {
      calls: test.calls,
      left: test.calls,
      skips: [],
      failure: `does not compile: ${error.message}`,
    };
  }
  const failure = await failureOf(run, compiled.code);
  const inlined = compiled.metadata.inlining.filter(({ status }) => status === 'inlined').map(({ name }) => name);
  const isLoop = (name) => /^(Array|Object)\./.test(name);
  return {
    calls: test.calls,
    left: countCalls(compiled.ast, test.names),
    members: inlined.filter((name) => /[. ]/.test(name) && !isLoop(name)).length,
    loops: inlined.filter(isLoop).length,
    generators: inlined.filter((name) => test.generators.has(name)).length,
    skips: (compiled.metadata.inlining ?? []).filter(({ status }) => status === 'skipped').map(({ code }) => code),
    failure,
    exception: failure && exceptionFor(run),
  };
}

module.exports = { judge };
