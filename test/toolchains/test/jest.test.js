const assert = require('node:assert/strict');
const { describe, test } = require('node:test');
const { fromCheckout, input, node, project } = require('../support');

const afterImport = (mock) => `import { read } from './io';
  const OFFLINE = true, PATH = './io';
  ${mock}
  test('has imported the real module', () => expect(read()).toBe('real'));`;
const slowLoop = (docblock, setUp) => `/** ${docblock} */
  import nofn from 'babel-preset-inline/runtime';
  test('a long loop ends', async () => {
    ${setUp}
    const step = (n) => { jest.advanceTimersByTime(10); for (const end = process.uptime() + 0.006; process.uptime() < end; ); return n; };
    expect(await nofn.async.map([1, 2, 3], step)).toEqual([1, 2, 3]);
  });`;
const [JSDOM, NODE] = ['@jest-environment jsdom', '@jest-environment node'];

const TESTS = {
  'branch.test.js': `${input('jest-mock-becomes-hoisted.jsx')}\ntest('has imported the real module', () => expect(read()).toBe('real'));`,
  'bare-branch.test.js': `import { read } from './io';
    /** @inline */ function isOffline() { for (const key in process.env) return true; }
    if (isOffline()) jest.mock('./io');
    test('has moved the whole statement', () => expect(read()).toBe(undefined));`,
  'logical.test.js': afterImport("OFFLINE && jest.mock('./io');"),
  'constant-path.test.js': afterImport('jest.mock(PATH);'),
  'marked.test.js': afterImport("/** @inline */ function goOffline() { jest.mock('./io'); }\ngoOffline();"),
  'inlined-path.test.js': afterImport("/** @inline */ const pathOf = (name) => './' + name;\njest.mock(pathOf('io'));"),
  'own-block.test.js': `const ON = true;\nconst before = require('./io');\nif (ON) { test('has required the real module', () => expect(before.read()).toBe('real')); jest.mock('./io'); }`,
  'factory.test.js': `${input('jest-mock-factory.js')}\ntest('mocks', () => expect(require('./user').current()).toEqual({ name: 'a' }));`,
  'loop-in-factory.test.js': `import { read } from './io';
    /** @inline */ function mockTwice(n) { return n * factor(); }
    function factor() { return 2; }
    jest.mock('./io', () => ({ read: () => require('babel-preset-inline/runtime').map([1], mockTwice) }));
    test('mocks', () => expect(read()).toEqual([2]));`,
  'jsdom.test.js': `/** ${JSDOM} */\n${input('async-loop-under-jsdom.js')}`,
  'fake.test.js': slowLoop(NODE, 'jest.useFakeTimers();'),
  'fake-jsdom.test.js': slowLoop(JSDOM, 'jest.useFakeTimers();'),
  'legacy-fake-jsdom.test.js': slowLoop(JSDOM, 'jest.useFakeTimers({ legacyFakeTimers: true });'),
};

const env = [fromCheckout.resolve('@babel/preset-env'), { targets: { node: 'current' } }];

describe('Jest passes the same tests', () => {
  for (const [name, presets] of Object.entries({
    uncompiled: [env],
    'with the preset first': [env, 'inline'],
    'with the preset last': ['inline', env],
  })) {
    test(name, () => {
      const root = project({
        ...TESTS,
        'io.js': "exports.read = () => 'real';",
        'user.js': '',
        'package.json': { jest: { transformIgnorePatterns: ['/node_modules/', '/dist/'] } },
        'babel.config.json': { presets },
      });
      const report = JSON.parse(node(root, require.resolve('jest/bin/jest'), '--json', '--runInBand', '--no-cache'));
      assert.equal(report.numPassedTests, Object.keys(TESTS).length);
    });
  }
});
