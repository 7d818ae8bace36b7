const { execFileSync } = require('node:child_process');

test('a compiled job runs in worker threads from its source text alone', () => {
  const output = execFileSync(process.execPath, [require.resolve('../../examples/worker')], { encoding: 'utf8' });
  expect(JSON.parse(output.trim().split('\n').at(-1))).toEqual({ north: 50, south: 14 });
});
