const babel = require('@babel/core');
const { pluginTester } = require('babel-plugin-tester/pure');
const preset = require('..');
const { babelOptions, compileFixture, listFixtures, runFixture } = require('./support/fixtures');

const fixtures = listFixtures();

pluginTester({
  preset,
  presetName: 'inline',
  title: 'compiles to the expected output',
  babel,
  tests: fixtures.map((fixture) => ({
    title: fixture.name,
    codeFixture: fixture.inputFile,
    outputFixture: fixture.outputFile,
    presetOptions: fixture.options,
    babelOptions: babelOptions(fixture),
  })),
});

describe('does the same before and after', () => {
  test.each(fixtures.map((fixture) => [fixture.name, fixture]))('%s', async (_, fixture) => {
    const { code, metadata } = compileFixture(babel, fixture);
    const before = await runFixture(fixture, fixture.input, { withGlobalNofn: true });
    expect(before).not.toEqual([]);
    expect(before.filter((line) => line.startsWith('uncaught'))).toEqual([]);
    expect(await runFixture(fixture, code)).toEqual(before);
    expect(metadata.inlining.filter(({ status }) => status === 'skipped').map((skip) => skip.code)).toEqual(
      fixture.skips,
    );
  });
});
