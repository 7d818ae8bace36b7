// Turns the workloads' times into ratios over hand-written code.
const { geometricMean, bestRatio } = require('../harness/statistics');

const enginesOf = (entries) => Object.keys(entries[0].times);

const variantsOf = (entries) => [...new Set(entries.flatMap(({ times }) => Object.keys(Object.values(times)[0])))];

const ratioOf = ({ times }, engine, variant) => bestRatio(times[engine][variant], times[engine].hand);

const meanOf = (workloads, engine, variant) =>
  geometricMean(workloads.map((workload) => ratioOf(workload, engine, variant)));

/** Every variant runs on all the workloads of a kind, so means within one group can be compared. */
const groupsOf = (workloads) =>
  [...new Set(workloads.map(({ kind }) => kind))].map((kind) => {
    const members = workloads.filter((workload) => workload.kind === kind);
    const title = `${members.length} ${kind.replace(/s$/, '')} workload${members.length > 1 ? 's' : ''}`;
    return { title, members, variants: variantsOf(members).filter((variant) => variant !== 'hand') };
  });

module.exports = { enginesOf, groupsOf, meanOf, ratioOf, variantsOf };
