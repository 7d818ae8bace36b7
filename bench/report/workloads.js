const ENGINES = require('../harness/engines');
const { median } = require('../harness/statistics');
const { VARIANTS } = require('../workloads');
const { fixed, table } = require('./markdown');
const { enginesOf, groupsOf, meanOf, ratioOf, variantsOf } = require('./ratios');

// Compiled time over uncompiled time, from which the gain is too small to count.
const NO_CHANGE = 0.05;

const engineLabels = (workloads) => enginesOf(workloads).map((engine) => ENGINES[engine].label);
const row = (workloads, title, cell) => [title, ...enginesOf(workloads).map(cell)];

function means(workloads) {
  const tables = groupsOf(workloads).map(({ title, members, variants }) =>
    table(
      [title, ...engineLabels(members)],
      variants.map((variant) =>
        row(members, VARIANTS[variant].label, (engine) => fixed(meanOf(members, engine, variant))),
      ),
    ),
  );
  return tables.join('\n\n');
}

const KINDS = {
  functions: 'Small functions',
  loops: 'Loops with callbacks, as `nofn`',
  objects: 'Classes and small objects',
  flatten: 'Generators and Array methods',
  projects: 'Projects with one `@flatten`',
};

/** Uncompiled time over compiled time, and in brackets the same with the assumptions. */
function gains(workloads) {
  const rows = groupsOf(workloads).map(({ members }) =>
    row(members, KINDS[members[0].kind], (engine) => {
      const gain = (variant) =>
        `${(meanOf(members, engine, 'written') / meanOf(members, engine, variant)).toFixed(1)}×`;
      return `${gain('ours')} (${gain('assumed')})`;
    }),
  );
  return table(['Times as fast as uncompiled', ...engineLabels(workloads)], rows);
}

function skips(workloads) {
  const calls = workloads.flatMap(({ name, skipped }) =>
    skipped.map((call) => `\`${call.name}\` in ${name}, line ${call.line} (${call.code})`),
  );
  return calls.length > 0 ? `Calls that were not inlined: ${calls.join('; ')}.` : 'Every marked call was inlined.';
}

function sizes(workloads) {
  const variants = ['ours', 'assumed'];
  const rows = groupsOf(workloads).map(({ title, members }) => {
    const total = (variant) => members.reduce((sum, { bytes }) => sum + bytes[variant], 0);
    return [
      title,
      total('written'),
      ...variants.map((variant) => `${total(variant)} (${fixed(total(variant) / total('written'))})`),
    ];
  });
  return table(['Bytes, minified', ...['written', ...variants].map((variant) => VARIANTS[variant].label)], rows);
}

const costOf = ({ counted }, cost) =>
  counted ? `${cost.toLocaleString('en')} instructions` : `${(cost * 1000).toFixed(1)} µs`;

function detailTable({ members, variants }, engine) {
  const rows = members.map((workload) => [
    workload.name,
    costOf(workload, Math.min(...workload.times[engine].hand)),
    ...variants.map((variant) => fixed(ratioOf(workload, engine, variant))),
  ]);
  return table([ENGINES[engine].label, ...['hand', ...variants].map((variant) => VARIANTS[variant].label)], rows);
}

function details(workloads) {
  const groups = groupsOf(workloads);
  return enginesOf(workloads)
    .flatMap((engine) => groups.map((group) => detailTable(group, engine)))
    .join('\n\n');
}

function noGain(workloads) {
  const rows = enginesOf(workloads).map((engine) => {
    const changeOf = (workload) => ratioOf(workload, engine, 'ours') / ratioOf(workload, engine, 'written') - 1;
    const namesWhere = (test) =>
      workloads.flatMap((each) => (test(changeOf(each)) ? each.name : [])).join(', ') || 'none';
    return [
      ENGINES[engine].label,
      namesWhere((change) => Math.abs(change) <= NO_CHANGE),
      namesWhere((change) => change > NO_CHANGE),
    ];
  });
  return table(['Engine', `Within ${NO_CHANGE * 100}% of uncompiled`, 'Slower than that'], rows);
}

function noise(workloads) {
  const lists = workloads.flatMap(({ times }) => Object.values(times).flatMap(Object.values));
  const gaps = lists.map((list) => list.toSorted((a, b) => a - b)).map(([best, second]) => second / best - 1);
  const percent = (gap) => `${(gap * 100).toFixed(1)}%`;
  const gapText = `${percent(median(gaps))} slower than its fastest in the median, and ${percent(Math.max(...gaps))} at worst`;
  return `Noise in this run: a variant's second-fastest round was ${gapText}.`;
}

module.exports = function report(workloads) {
  const variants = variantsOf(workloads);
  const ran = (...needed) => needed.every((variant) => variants.includes(variant));
  const rounds = Object.values(workloads[0].times)[0].hand.length;
  return {
    details: details(workloads),
    means: means(workloads),
    ...(rounds > 1 && { noise: noise(workloads) }),
    ...(ran('ours', 'written') && { 'no-gain': noGain(workloads) }),
    ...(ran('ours') && { skips: skips(workloads) }),
    ...(ran('ours', 'assumed', 'written') && { sizes: sizes(workloads), gains: gains(workloads) }),
  };
};
