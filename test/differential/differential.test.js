const { flatten, flattenAssuming } = require('./modes/flatten');
const { forms } = require('./modes/forms');
const { jsx } = require('./modes/jsx');
const { mixed } = require('./modes/mixed');
const { assuming, objects } = require('./modes/objects');
const { alone, presetEnv } = require('./modes/plain');
const { typescript } = require('./modes/typescript');
const { unmarked, unmarkedAssuming } = require('./modes/unmarked');
const { checkPrograms, shareDiscarded, shareGone } = require('./property');

describe.each([
  ['alone', alone, 200, ['calls', 'loops', 'flags'], 0.9],
  ['with classes and carried objects', objects, 60, ['methods'], 0.6],
  ['with both assumptions', assuming, 60, ['calls'], 0.9],
  ['with generators and Array methods', flatten, 60, ['generators'], 0.6],
  ['with those and both assumptions', flattenAssuming, 40, ['generators'], 0.6],
  ['with unmarked classes that get patched', unmarked, 100, ['regions'], 0.05],
  ['with those and plainData', unmarkedAssuming, 100, ['regions'], 0.4],
  ['with all of those in each program', mixed, 80, ['methods', 'generators'], 0.6],
  ['with namespaces, static instances and arrow fields', forms, 40, ['methods'], 0.4],
  ['beside preset-env', presetEnv, 24, ['calls'], 0.9],
  ['with their JSX', jsx, 50, ['calls'], 0.9],
  // Enums, namespaces and decorators have many places where a call has to stay.
  ['with their types kept for tsc', typescript, 50, ['calls'], 0.7],
])('generated programs, compiled %s', (_, mode, count, kinds, least) => {
  let result;
  beforeAll(() => {
    result = checkPrograms({ mode, count, seed: 1 });
  });

  test('leave the same trace', () => {
    expect(result.failure).toBeUndefined();
    expect(result.events / count).toBeGreaterThan(10);
  });

  test('are seldom discarded', () => {
    // preset-env alone changes the meaning of many.
    expect(shareDiscarded(result)).toBeLessThan(mode === presetEnv ? 0.7 : 0.1);
  });

  test.each(kinds)('lose most of their %s', (kind) => {
    expect(shareGone(result[kind])).toBeGreaterThan(least);
  });
});
