// Non-blocking loops over five million elements: how late a timer gets, and the time over the blocking loop.
// Usage: node bench/async-loop.js [--json]. Run `npm run build` first.
const { execFileSync } = require('node:child_process');
const os = require('node:os');

const ELEMENTS = 5_000_000;
const ROUNDS = 9;
const TIMER_MS = 1;

/** The arguments after the list. The callbacks are as cheap as they come, the hardest case for the ratio. */
const CALLS = {
  forEach: '(n) => { seen[n & 255]++; }',
  map: '(n) => n * 2 + 1',
  filter: '(n) => n % 3 === 0',
  reduce: '(sum, n) => (sum + n) | 0, 0',
};

function load(form, name) {
  const source = `const seen = new Int32Array(256);
    function blocking(list) { return nofn.${name}(list, ${CALLS[name]}); }
    async function yielding(list) { return await nofn.async.${name}(list, ${CALLS[name]}); }`;
  const compile = () =>
    require('@babel/core').transformSync(source, {
      plugins: [[require('babel-plugin-nofn'), { onSkip: 'error' }]],
      configFile: false,
    }).code;
  const code = form === 'compiled' ? compile() : source;
  // oxlint-disable-next-line typescript/no-implied-eval
  return new Function('nofn', `${code}\nreturn { blocking, yielding };`)(require('babel-plugin-nofn/runtime'));
}

/** Times `run`, and finds how late a repeating timer gets meanwhile. */
async function time(run) {
  // The garbage of the round before is not this round's cost.
  globalThis.gc();
  let lateMs = 0;
  let firedAt = performance.now();
  const onTimer = () => {
    const now = performance.now();
    lateMs = Math.max(lateMs, now - firedAt - TIMER_MS);
    firedAt = now;
  };
  const timer = setInterval(onTimer, TIMER_MS);
  const start = performance.now();
  const result = await run();
  const ms = performance.now() - start;
  onTimer();
  clearInterval(timer);
  return { ms, lateMs, digest: Array.isArray(result) ? `${result.length} ${result.at(-1)}` : result };
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

async function measure(form, name) {
  const { blocking, yielding } = load(form, name);
  const list = Array.from({ length: ELEMENTS }, (_, index) => index % 1000);
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    const [plain, paced] = [await time(() => blocking(list)), await time(() => yielding(list))];
    if (plain.digest !== paced.digest) throw new Error(`${form} ${name}: the two loops disagree`);
    rounds.push({ plain, paced });
  }
  return {
    form,
    name,
    blockingMs: median(rounds.map(({ plain }) => plain.ms)),
    asyncMs: median(rounds.map(({ paced }) => paced.ms)),
    ratio: median(rounds.map(({ plain, paced }) => paced.ms / plain.ms)),
    lateMs: Math.max(...rounds.map(({ paced }) => paced.lateMs)),
  };
}

/** A process for each row, so that none inherits what the JIT learnt from another. */
function measureApart(form, name) {
  return JSON.parse(execFileSync(process.execPath, ['--expose-gc', __filename, '--row', form, name]).toString());
}

/** An array is allocated in one piece, so no loop that returns one this long can be less late than this. */
function allocationMs() {
  const times = Array.from({ length: ROUNDS }, () => {
    const start = performance.now();
    // oxlint-disable-next-line unicorn/no-new-array
    globalThis.allocated = new Array(ELEMENTS);
    return performance.now() - start;
  });
  return median(times);
}

function print({ runtime, cpu, rows, allocationMs: allocation }) {
  console.log(`${ELEMENTS} elements, ${ROUNDS} rounds, ${runtime}, ${cpu}`);
  console.table(
    rows.map((row) => ({
      loop: `${row.name}, ${row.form}`,
      'blocking ms': row.blockingMs.toFixed(1),
      'async ms': row.asyncMs.toFixed(1),
      ratio: row.ratio.toFixed(2),
      'worst lateness ms': row.lateMs.toFixed(2),
    })),
  );
  console.log(`new Array(${ELEMENTS}) alone blocks for ${allocation.toFixed(1)} ms.`);
}

const [flag, ...row] = process.argv.slice(2);
if (flag === '--row') {
  void measure(...row).then((result) => console.log(JSON.stringify(result)));
} else if (flag === undefined || flag === '--json') {
  const rows = ['compiled', 'runtime'].flatMap((form) => Object.keys(CALLS).map((name) => measureApart(form, name)));
  const report = {
    runtime: `Node ${process.version}`,
    cpu: os.cpus()[0].model,

    rows,
    allocationMs: allocationMs(),
  };
  if (flag === '--json') console.log(JSON.stringify(report, null, 2));
  else print(report);
} else {
  console.error(`Unknown argument ${flag}. Usage: node bench/async-loop.js [--json]`);
  process.exitCode = 1;
}
