const { compile } = require('../compilers/babel');
const race = require('../harness/race');
const { WORKLOADS, inputOf, modulesOf, pathOf, sourceOf, variantsOf } = require('../workloads');

function tasks({ wants, variants }) {
  return WORKLOADS.filter(({ name, kind }) => wants(name) || wants(kind)).map((workload) => {
    const chosen = variantsOf(workload.kind).filter((variant) => variant === 'hand' || variants.includes(variant));
    return { workload, chosen };
  });
}

function skippedCalls(workload) {
  return compile(sourceOf(workload, 'source.js'), {}, pathOf(workload, 'source.js')).skipped.map(
    ({ name, line, code }) => ({ name, line, code }),
  );
}

function measure(options) {
  return tasks(options).map(({ workload, chosen }) => {
    const { name, kind } = workload;
    const variants = Object.fromEntries(chosen.map((variant) => [variant, modulesOf(workload, variant)]));
    const skipped = chosen.includes('ours') ? skippedCalls(workload) : [];
    return {
      name,
      kind,
      skipped,
      times: race({ name, variants, input: inputOf(workload) }, { rounds: 5, ...options }),
    };
  });
}

function print(options) {
  for (const { workload, chosen } of tasks(options)) {
    for (const variant of chosen.filter((name) => options.variants.includes(name))) {
      console.log(`// ==== ${workload.name}: ${variant}\n${modulesOf(workload, variant).main}\n`);
    }
  }
}

module.exports = { names: WORKLOADS.flatMap(({ name, kind }) => [kind, name]), measure, print };
