// A recording build does the same as the program that was written.
const { flatten } = require('../differential/modes/flatten');
const { forms } = require('../differential/modes/forms');
const { jsx } = require('../differential/modes/jsx');
const { mixed } = require('../differential/modes/mixed');
const { alone, presetEnv } = require('../differential/modes/plain');
const { typescript } = require('../differential/modes/typescript');
const { unmarked } = require('../differential/modes/unmarked');
const { checkPrograms } = require('../differential/property');

const SCALE = Number(process.env.RECORD_SCALE ?? 1);

beforeAll(() => void (process.env.BABEL_INLINE = 'record'));
afterAll(() => delete process.env.BABEL_INLINE);

test.each([
  ['alone', alone, 60],
  ['with generators and Array methods', flatten, 15],
  ['with classes that get patched', unmarked, 20],
  ['with classes, generators and objects', mixed, 15],
  ['with namespaces, static instances and arrow fields', forms, 15],
  ['beside preset-env', presetEnv, 8],
  ['with their JSX', jsx, 15],
  ['with their types kept for tsc', typescript, 15],
])('generated programs, recorded %s, leave the same trace', (_, mode, count) => {
  let counted = 0;
  // Only a file with a name is counted, and the generated programs have none.
  const naming = (plugin) => ({
    ...plugin,
    post(file) {
      file.opts.filename ??= 'program.js';
      plugin.post.call(this, file);
      if (file.ast.program.body.at(-1)?.id?.name?.startsWith('_setUp')) counted++;
    },
  });
  const load = (name) => (name.endsWith('functions') ? (...given) => naming(require(name)(...given)) : require(name));
  const { failure, programs } = checkPrograms({ mode, count: count * SCALE, seed: SCALE, load });
  expect(failure).toBeUndefined();
  expect(counted).toBeGreaterThan(programs * 0.9);
});
