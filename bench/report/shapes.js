const ENGINES = require('../harness/engines');
const { bestRatio } = require('../harness/statistics');
const { fixed, table } = require('./markdown');
const { enginesOf, variantsOf } = require('./ratios');

module.exports = function report(jobs) {
  const engines = enginesOf(jobs);
  const rows = jobs.flatMap((job) => {
    const shapes = variantsOf([job]);
    const [emitted] = shapes;
    return shapes.map((shape) => [
      ...(shape === emitted ? [job.title, `**${shape}**`] : ['', shape]),
      ...engines.map((engine) => fixed(bestRatio(job.times[engine][shape], job.times[engine][emitted]))),
    ]);
  });
  return { shapes: table(['Job', 'Shape', ...engines.map((engine) => ENGINES[engine].label)], rows) };
};
