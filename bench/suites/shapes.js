// Ways to write one loop, timed against each other. The first shape of each job is the one that nofn emits.
const race = require('../harness/race');

const JOBS = [...require('../shapes/arrays'), ...require('../shapes/objects')];

const asModule = (method) => ({ main: `'use strict'; module.exports = Object.values({ ${method.toString()} })[0];` });

function measure(options) {
  return JOBS.filter(({ name }) => options.wants(name)).map(({ name, title, input, shapes }) => {
    const variants = Object.fromEntries(Object.entries(shapes).map(([shape, method]) => [shape, asModule(method)]));
    return { name, title, times: race({ name, variants, input }, { rounds: 3, ...options }) };
  });
}

module.exports = { names: JOBS.map(({ name }) => name), measure };
