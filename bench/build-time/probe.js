// Measures builds in a process of its own. Reads a request as JSON from standard input and prints a figure as JSON.
const { readFileSync } = require('node:fs');
const { GCProfiler } = require('node:v8');
const { babel } = require('../compilers/babel');
const pluginsOf = require('./plugins');

const WARM_UP_ROUNDS = 2;

// Babel sets a plugin up again for each new options object, so a job keeps its list.
const build = (job) => babel(job.source, (job.plugins ??= pluginsOf(job)));

function timeOf(job) {
  const { repeat = 1 } = job;
  const start = performance.now();
  for (let i = 0; i < repeat; i++) build(job);
  return Number(((performance.now() - start) / repeat).toPrecision(4));
}

/** Milliseconds for each job, one entry a round. The order flips, so that each job inherits the other's garbage. */
function time({ jobs, rounds }) {
  const times = jobs.map(() => []);
  for (let round = 0; round < WARM_UP_ROUNDS + rounds; round++) {
    for (const index of round % 2 === 0 ? [0, 1] : [1, 0]) times[index].push(timeOf(jobs[index]));
  }
  return times.map((list) => list.slice(WARM_UP_ROUNDS));
}

/** How far the heap grows during one build, in bytes. Code that loads on first use is loaded beforehand. */
function memory({ job, warmUp }) {
  job.plugins = warmUp.plugins = pluginsOf(job);
  build(warmUp);
  globalThis.gc();
  const before = process.memoryUsage().heapUsed;
  const profiler = new GCProfiler();
  profiler.start();
  build(job);
  const sizes = profiler.stop().statistics.map(({ afterGC }) => afterGC.heapStatistics.usedHeapSize);
  return sizes.reduce((peak, size) => Math.max(peak, size)) - before;
}

const request = JSON.parse(readFileSync(0, 'utf8'));
console.log(JSON.stringify({ time, memory }[request.measure](request)));
