const { writeFileSync } = require('node:fs');
const writeBundleScript = require('../harness/bundle-script');
const { hermes } = require('../harness/engines');
const { driving } = require('../harness/script');
const spawn = require('../harness/spawn');

/** Runs a recording build on Hermes, as on a device, and has `cli` turn its counts into the file `profile`. */
module.exports = function record(program, bundle, { cli, folder, profile }) {
  const what = `Recording ${program.name}`;
  const ending = `${driving('globalThis.job', program.record(), { runs: 0 })}print(globalThis.inlineProfile());`;
  const file = writeBundleScript(hermes, `${folder}/recording.js`, bundle, ending);
  const [, ...counts] = spawn(what, [...hermes.command, file]).split('\n');
  writeFileSync(`${folder}/counts.json`, counts.join('\n'));
  spawn(what, [process.execPath, cli, 'record', '--from', `${folder}/counts.json`, '--out', profile]);
};
