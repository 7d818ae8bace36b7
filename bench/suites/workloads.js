const { compile } = require('../compilers/babel');
const { minify } = require('../compilers/terser');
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

function bytesOf(variants) {
  const counted = ['written', 'ours', 'assumed'].filter((variant) => variants[variant]);
  return Object.fromEntries(
    counted.map((variant) => [variant, minify(variants[variant].main, { toplevel: true, compress: false }).length]),
  );
}

function measure(options) {
  return tasks(options).map(({ workload, chosen }) => {
    const { name, kind } = workload;
    const variants = Object.fromEntries(chosen.map((variant) => [variant, modulesOf(workload, variant)]));
    // A project marks no call.
    const skipped = chosen.includes('ours') && kind !== 'projects' ? skippedCalls(workload) : [];
    return {
      name,
      kind,
      skipped,
      ...(options.instructions && { counted: true }),
      bytes: bytesOf(variants),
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

module.exports = {
  names: WORKLOADS.flatMap(({ name, kind }) => [kind, name]),
  countsInstructions: true,
  measure,
  print,
};
