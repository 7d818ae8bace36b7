const { readFileSync } = require('node:fs');
const path = require('node:path');
const { globSync } = require('tinyglobby');
const { namesOf } = require('../../packages/babel-plugin-nofn/src/loops');

const sections = readFileSync(require.resolve('../../docs/nofn.md'), 'utf8').split(/^#+ /m);

test.each([
  ['direct', 'Direct calls'],
  ['source', 'Sources'],
  ['stage', 'Stages'],
  ['end', 'Ends'],
  ['async', 'Non-blocking loops'],
])('the reference has a row for each %s operation, and no other', (kind, heading) => {
  const section = sections.find((text) => text.startsWith(`${heading}\n`));
  const rows = [...section.matchAll(/^\| `(?:async\.)?(\w+)\(/gm)].map(([, name]) => name);
  expect(new Set(rows)).toEqual(new Set(namesOf(kind)));
});

test.each(['direct', 'source', 'stage'])('each %s operation is in a fixture', (kind) => {
  const folder = path.join(__dirname, '..', '..', 'fixtures', 'nofn');
  const inputs = globSync('*/input.*', { cwd: folder, absolute: true }).map((file) => readFileSync(file, 'utf8'));
  // A stage follows a bracket, where a direct call of the same name follows `nofn`.
  const call = (name) => new RegExp(`${kind === 'stage' ? '\\)' : 'nofn'}\\s*\\.${name}\\(`);
  expect(namesOf(kind).filter((name) => !inputs.some((input) => call(name).test(input)))).toEqual([]);
});
