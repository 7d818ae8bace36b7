// A seeded share of `npm run test:long -- --react-compiler` and `--solid`.
const assert = require('node:assert/strict');
const { before, describe, test } = require('node:test');
const { checkPrograms, shareDiscarded, shareGone } = require('../../differential/property');

// The least share of each count.
const SUITES = [
  {
    name: 'React Compiler',
    mode: require('../generated/react/mode'),
    count: 15,
    shares: { calls: 0.8, loops: 0.8, components: 0.8, outlined: 0.8 },
  },
  { name: 'Solid', mode: require('../generated/solid/mode'), count: 40, shares: { calls: 0.9 } },
];

for (const { name, mode, count, shares } of SUITES) {
  void describe(`generated programs beside ${name}`, () => {
    let result;
    before(() => {
      result = checkPrograms({ mode, count, seed: 1 });
    });

    void test('do what they do without the plugins', () => {
      if (result.failure) assert.fail(result.failure);
      assert.ok(result.events / count > 10);
    });

    void test('are seldom discarded', () => assert.ok(shareDiscarded(result) < 0.1, result.discarded.join(', ')));

    for (const [kind, least] of Object.entries(shares)) {
      void test(`reach the least share of ${kind}`, () => {
        assert.ok(result[kind] && shareGone(result[kind]) > least, JSON.stringify({ [kind]: result[kind] }));
      });
    }
  });
}
