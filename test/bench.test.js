// The benchmark's own parts that need none of its engines. Nothing here is timed.
const { readdirSync, readFileSync } = require('node:fs');
const path = require('node:path');
const { runInNewContext } = require('node:vm');
const { GROWING, checkedJob } = require('../bench/build-time/growing');
const { script } = require('../bench/harness/script');
const report = require('../bench/report');
const { fillBlocks, mergeRuns } = require('../bench/report/publish');
const { WORKLOADS, inputOf, modulesOf, variantsOf } = require('../bench/workloads');

const NEEDS_NO_PEER = ['ours', 'assumed', 'written', 'array-methods'];

function resultsOf(workload, variant) {
  let printed;
  const code = script(modulesOf(workload, variant), inputOf(workload), { warmUpMs: 1, sampleMs: 1, samples: 1 });
  runInNewContext(code, { console: { log: (line) => (printed = line) } });
  return JSON.parse(printed).results;
}

test.each(WORKLOADS)('$name gives the hand-written result in every form', (workload) => {
  const [expected] = resultsOf(workload, 'hand');
  // A NaN in the input, or a result of nothing, means that the workload does not do what it says.
  expect(JSON.stringify(inputOf(workload))).not.toContain('null');
  expect(expected).toMatch(/[1-9]/);
  for (const variant of variantsOf(workload.kind).filter((name) => NEEDS_NO_PEER.includes(name))) {
    expect({ [variant]: resultsOf(workload, variant) }).toEqual({ [variant]: [expected, expected] });
  }
});

test.each(WORKLOADS.filter(({ kind }) => kind === 'projects'))('$name has five files and one mark', ({ folder }) => {
  const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith('.ts'));
  expect(files.length).toBeGreaterThanOrEqual(5);
  const marks = files.flatMap((file) => readFileSync(path.join(folder, file), 'utf8').match(/@\w+/g) ?? []);
  expect(marks).toEqual(['@flatten']);
});

describe.each(GROWING)('the build-time input $name', (input) => {
  test('has all of its work done', () => {
    expect(checkedJob(input, 40).source).toBe(input.write(40));
  });

  test('is refused when the build leaves the work undone', () => {
    expect(() => checkedJob({ ...input, options: { bare: true } }, 40)).toThrow(`0 ${input.work}`);
  });

  test('has a row with the ratio of its two sizes', () => {
    const entry = { name: input.name, size: 3000, baseSize: 300, times: { base: [10], ours: [115] } };
    expect(report('build', [entry]).build).toMatch(/3,000 .*115 ms .* 300 .*10 ms +\| 11\.50/);
  });
});

describe('the report', () => {
  const workload = (name, kind, times, skipped = []) => ({
    name,
    kind,
    skipped,
    bytes: { written: 100, ours: 150, assumed: 120 },
    times: { v8: { hand: [3, 1], assumed: [1, 1], ...times } },
  });
  const {
    means,
    sizes,
    skips,
    'no-gain': noGain,
  } = report('workloads', [
    workload('heap', 'functions', { ours: [1.5, 9], written: [3, 3], closure: [2, 2] }),
    workload('rows', 'loops', { ours: [0.8, 0.8], written: [0.8, 0.8], 'inline-loops': [0.5, 0.5] }, [
      { name: 'f', line: 2, code: 'ASYNC' },
    ]),
  ]);

  test('gives each kind of workload its own means, over the variants that ran on it', () => {
    const [functions, loops] = means.split('\n\n');
    expect(functions).toMatch(/Compiled by us +\| 1\.50/);
    expect(functions).not.toContain('inline-loops');
    expect(loops).toMatch(/inline-loops.macro +\| 0\.50/);
  });

  test('gives the bytes, and the calls that stayed', () => {
    expect(sizes).toMatch(/1 loop workload +\| 100 +\| 150 \(1\.50\) +\| 120 \(1\.20\)/);
    expect(skips).toContain('`f` in rows, line 2 (ASYNC)');
  });

  test('names the workloads that compiling did not speed up', () => {
    expect(noGain).toMatch(/\| V8 +\| rows +\|/);
  });

  test('gives each program and their mean a ratio, with an interval where there are enough rounds', () => {
    const rounds = (time, count = 16) => Array(count).fill(time);
    const program = (name, inlined) => ({
      name,
      version: '1.0.0',
      job: 'work',
      times: { hermes: { plain: rounds(10), inlined, assumed: rounds(1) } },
      firstResult: { plain: rounds(50, 2), inlined: rounds(45, 2) },
      bytes: { plain: 2000, inlined: 2100 },
      bytecode: { plain: 100, inlined: 110 },
      buildTimes: { plain: [100, 300], inlined: [250, 230] },
    });
    const tables = report('programs', [program('parser', rounds(2.5)), program('store', [40, 40, ...rounds(10, 14)])]);
    expect(tables.programs).toMatch(/store 1\.0\.0 +\| work \| 1\.00 \(1\.00 to 4\.00\) \| 0\.10 /);
    expect(tables.programs).toMatch(/Geometric mean \| +\| 0\.50 \(0\.50 to 1\.00\)/);
    expect(tables['programs-costs']).toMatch(/parser +\| 2\.0 kB +\| 1\.05 +\| 1\.10 +\| 0\.90 +\| 1\.20/);
    expect(tables['programs-mean']).toMatch(/Hermes +\| 0\.50 \(0\.50 to 1\.00\) +\| 0\.25, parser \| 1 +\| 1 +\| 0 /);
    expect(tables['programs-mean']).toContain('1.05 times the size, and a cold build takes 1.20 times as long');
  });

  test('puts a partial run among the saved figures of the same setup only', () => {
    const run = (date, machine, ...entries) => ({ date, machine, engines: ['Node 24'], entries });
    const [heap, rows, newRows, arena] = ['heap', 'rows', 'rows', 'arena'].map((name, times) => ({ name, times }));
    const saved = run('old', 'x64', rows, heap);
    expect(mergeRuns(saved, run('new', 'x64', arena, newRows))).toEqual(run('new', 'x64', newRows, heap, arena));
    expect(() => mergeRuns(saved, run('new', 'arm', arena))).toThrow('no saved figures from arm, Node 24');
  });

  test('rewrites only the blocks that it has figures for', () => {
    const page = 'a\n<!-- bench:x -->old<!-- /bench -->\nb\n<!-- bench:y -->kept<!-- /bench -->';
    expect(fillBlocks(page, { x: '$& new' })).toBe(page.replace('old', () => '\n\n$& new\n\n'));
  });
});
