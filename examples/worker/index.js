// Compiles job.js, and runs its map step in worker threads from nothing but `fn.toString()`.
// Usage: node examples/worker
const events = require('node:events');
const { Worker } = require('node:worker_threads');
const { transformFileSync } = require('@babel/core');

/** In a project of your own, your build does this. */
function loadCompiled(file) {
  const { code } = transformFileSync(file, {
    plugins: [require('babel-plugin-nofn'), require('babel-plugin-inline-functions')],
    configFile: false,
  });
  const compiled = {};
  // oxlint-disable-next-line typescript/no-implied-eval
  new Function('module', code)(compiled);
  return compiled.exports;
}

async function inWorker(job, input) {
  const script = `const { parentPort, workerData } = require('node:worker_threads');
    parentPort.postMessage((${job.toString()})(workerData));`;
  const [result] = await events.once(new Worker(script, { eval: true, workerData: input }), 'message');
  return result;
}

const SHARDS = [
  [
    { region: 'north', year: 2024, price: 10, quantity: 3 },
    { region: 'south', year: 2025, price: 7, quantity: 2 },
    { region: 'north', year: 2019, price: 99, quantity: 1 },
  ],
  [
    { region: 'north', year: 2025, price: 4, quantity: 5 },
    { region: 'south', year: 2025, price: 50, quantity: 1, cancelled: true },
  ],
];

async function main() {
  const { summarise, merge } = loadCompiled(require.resolve('./job.js'));
  console.log(`Sent to each worker:\n\n${summarise.toString()}\n`);
  const summaries = await Promise.all(SHARDS.map((orders) => inWorker(summarise, { orders, since: 2024 })));
  console.log(JSON.stringify(merge(summaries)));
}

void main();
