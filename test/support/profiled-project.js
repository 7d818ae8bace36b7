// An app whose hot calls are in its own file and in a package. `kit` is the package's name in node_modules.
const PACKAGE = `function hotStep(total, n) {
  return (total * 31 + n) % 1009;
}
function fold(count) {
  let total = 0;
  for (let i = 0; i < count; i++) total = hotStep(total, i);
  return total + ' ' + typeof STAGE;
}
`;

const FILES = {
  'node_modules/kit/package.json': { name: 'kit', type: 'module', main: 'index.js' },
  'node_modules/kit/index.js': `${PACKAGE}export { fold };\nexport { cold } from './cold.js';\n`,
  'node_modules/kit/cold.js':
    '/** @inline */\nfunction coldStep(n) {\n  return n + 1;\n}\nexport const cold = (n) => coldStep(coldStep(n));\n',
  'src/main.js': `import { cold, fold } from 'kit';
function ownStep(total, n) {
  return (total * 17 + n) % 1013;
}
function run(count) {
  let total = 0;
  for (let i = 0; i < count; i++) total = ownStep(total, i);
  return total;
}
export const line = [run(5000), fold(5000), cold(process.pid) - process.pid, STAGE].join(' ');
console.log(line);
`,
};

/** The package must not get the project's `define`. */
const OPTIONS = { consts: { define: { STAGE: 'live' } } };
const PRINTED = /\d+ \d+ undefined 2 live/;

/** The calls of a profile, as `file count target`. */
const callsIn = (text) =>
  Object.entries(JSON.parse(text).files).flatMap(([file, { calls }]) =>
    Object.values(calls).map(([count, targets = {}]) => `${file} ${count} ${Object.keys(targets).join()}`),
  );
const CALLS = ['node_modules/kit/index.js 5000 node_modules/kit/index.js:1:0', 'src/main.js 5000 src/main.js:2:0'];

/** Which of the three small functions a bundle still calls. */
const stepsCalledIn = (code) =>
  ['hotStep(total, i)', 'ownStep(total, i)', 'coldStep(coldStep'].filter((call) => code.includes(call));

/** Puts the package into an installed app, and the app's own code into `file`. Gives the calls that a recording finds. */
function addTo(app, file) {
  const { 'src/main.js': main, ...kit } = FILES;
  app.write({ ...kit, [file]: main.replace('STAGE', "'live'") });
  return CALLS.map((call) => call.replaceAll('src/main.js', file));
}

module.exports = { addTo, CALLS, callsIn, FILES, OPTIONS, PRINTED, stepsCalledIn };
