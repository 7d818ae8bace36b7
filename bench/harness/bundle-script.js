// Runs a finished bundle as an app does: at the top level of a script, and on Hermes from bytecode.
const { writeFileSync } = require('node:fs');

// React Native sets these before an app's code runs.
const HOST = 'globalThis.window = globalThis.self = globalThis;';

/** Writes a script that loads the bundle and then runs `ending`. Returns the file to give the engine. */
module.exports = function writeBundleScript(engine, file, bundle, ending) {
  writeFileSync(file, [HOST, engine.lowersBundles ? engine.lower(bundle) : bundle, ending].join('\n'));
  return engine.compile?.(file) ?? file;
};
