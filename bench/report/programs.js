const ENGINES = require('../harness/engines');
const { estimate, geometricMean, pairedRatio } = require('../harness/statistics');
const { fixed, kilobytes, table } = require('./markdown');

/** Too few rounds give no interval, and a count of instructions needs none. */
function withInterval(times) {
  const { ratio, interval } = estimate(times);
  return interval[1] === Infinity ? fixed(ratio) : `${fixed(ratio)} (${interval.map(fixed).join(' to ')})`;
}

/** Round by round, so that the mean gets an interval in the same way as one program. */
const meanTimes = (lists) => lists[0].map((_, round) => geometricMean(lists.map((times) => times[round])));

const timeColumn = (title, timesOf) => ({
  title,
  cellOf: (programs) =>
    withInterval({
      plain: meanTimes(programs.map((program) => timesOf(program).plain)),
      inlined: meanTimes(programs.map((program) => timesOf(program).inlined)),
    }),
});

const ratioColumn = (title, ratioOf) => ({ title, cellOf: (programs) => fixed(geometricMean(programs.map(ratioOf))) });

/** `about` gives the cells that describe a program, by their titles. */
function programsTable(programs, about, columns) {
  const figures = (some) => columns.map(({ cellOf }) => cellOf(some));
  const descriptions = Object.values(about);
  return table(
    [...Object.keys(about), ...columns.map(({ title }) => title)],
    [
      ...programs.map((program) => [...descriptions.map((describe) => describe(program)), ...figures([program])]),
      [...descriptions.map((_, column) => (column === 0 ? 'Geometric mean' : '')), ...figures(programs)],
    ],
  );
}

function speed(programs) {
  const [{ times, counted }] = programs;
  const columns = Object.keys(times).flatMap((engine) => [
    timeColumn(`${ENGINES[engine].label} ${counted ? 'instructions' : 'time'}`, ({ times }) => times[engine]),
    ...(times[engine].assumed
      ? [timeColumn('With the assumptions', ({ times }) => ({ ...times[engine], inlined: times[engine].assumed }))]
      : []),
  ]);
  return programsTable(
    programs,
    { Program: ({ name, version }) => `${name} ${version}`, Job: ({ job }) => job },
    columns,
  );
}

function costs(programs) {
  return programsTable(programs, { Program: ({ name }) => name, 'Plain size': ({ bytes }) => kilobytes(bytes.plain) }, [
    ratioColumn('Minified size', ({ bytes }) => bytes.inlined / bytes.plain),
    ratioColumn('Bytecode size', ({ bytecode }) => bytecode.inlined / bytecode.plain),
    ...(programs[0].firstResult ? [timeColumn('First result on Hermes', ({ firstResult }) => firstResult)] : []),
    ratioColumn('Cold build', ({ buildTimes }) => pairedRatio(buildTimes.inlined, buildTimes.plain)),
  ]);
}

module.exports = (programs) => ({ programs: speed(programs), 'programs-costs': costs(programs) });
