const babel = require('@babel/core');
const preset = require('..');
const { babelOptions, compileFixture, listFixtures, runFixture } = require('./support/fixtures');

const fixtures = listFixtures();
const named = (list) => list.map((fixture) => [fixture.name, fixture]);

describe('beside preset-env, preset-typescript and preset-react, in any order', () => {
  const others = [
    ['@babel/preset-env', { targets: 'ie 11', modules: 'commonjs' }],
    '@babel/preset-typescript',
    '@babel/preset-react',
  ];
  const compile = (fixture, presets) => babel.transformSync(fixture.input, { ...babelOptions(fixture), presets }).code;
  test.each(named(fixtures))('%s', async (_, fixture) => {
    const ours = [preset, fixture.options];
    const [first, last] = [compile(fixture, [ours, ...others]), compile(fixture, [...others, ours])];
    const run = (code) => runFixture(fixture, code, { withGlobalNofn: true });
    // Where preset-env departs from the language, as in the order of destructuring, either result is right.
    const expected = [await run(fixture.input), await run(compile(fixture, others))];
    for (const code of new Set([first, last])) expect(expected).toContainEqual(await runFixture(fixture, code));
  });
});

describe('with the plugins in either order', () => {
  const plain = fixtures.filter(({ name }) => name.startsWith('cases/') || name.startsWith('tidy/'));
  test.each(named(plain))('%s', (_, fixture) => {
    const plugins = ['nofn', 'inline-functions'].map((name) => [name, { onSkip: 'ignore' }]);
    const compile = (list) => babel.transformSync(fixture.input, { ...babelOptions(fixture), plugins: list }).code;
    expect(compile(plugins.toReversed())).toBe(compile(plugins));
  });
});

describe('the next plugin sees the scope data that a fresh parse gives, and no node twice', () => {
  function survey(code, options) {
    const bindings = [];
    const seen = new Set();
    let repeated = 0;
    const describeScope = ({ bindings: own }) =>
      Object.entries(own).map(([name, { references, constant }]) => `${name} ${references} ${constant}`);
    const visitor = {
      Program: {
        exit(program) {
          bindings.push(...describeScope(program.scope));
          program.traverse({
            Scopable(path) {
              if (path.scope.path === path) bindings.push(...describeScope(path.scope));
            },
            enter({ node }) {
              if (seen.has(node)) repeated++;
              seen.add(node);
            },
          });
        },
      },
    };
    const result = babel.transformSync(code, { ...options, plugins: [{ visitor }] });
    return { code: result.code, facts: { bindings: bindings.sort((a, b) => a.localeCompare(b)), repeated } };
  }

  test.each(named(fixtures))('%s', (_, fixture) => {
    const { code, facts } = survey(fixture.input, { ...babelOptions(fixture), presets: [[preset, fixture.options]] });
    expect(facts).toEqual({ ...survey(code, babelOptions(fixture)).facts, repeated: 0 });
  });
});

describe('the behaviour cases leave no marked call, no nofn and no function called on the spot', () => {
  function count(code, marked) {
    const counts = { marked: 0, onTheSpot: 0, nofn: 0 };
    babel.traverse(babel.parseSync(code, { configFile: false, sourceType: 'script' }), {
      CallExpression(path) {
        const { callee } = path.node;
        if (babel.types.isFunction(callee)) counts.onTheSpot++;
        if (marked.includes(callee.name) && path.scope.getBinding(callee.name)?.path.node.id?.type !== 'ObjectPattern')
          counts.marked++;
      },
      ReferencedIdentifier({ node }) {
        if (node.name === 'nofn') counts.nofn++;
      },
    });
    return counts;
  }

  test.each(named(fixtures.filter(({ name }) => /^cases\/(fn|loop)-/.test(name))))('%s', (_, fixture) => {
    const { code, metadata } = compileFixture(babel, fixture);
    const marked = metadata.inliningMarks.map(({ name }) => name);
    expect(count(code, marked)).toEqual({ marked: 0, onTheSpot: count(fixture.input, marked).onTheSpot, nofn: 0 });
  });
});
