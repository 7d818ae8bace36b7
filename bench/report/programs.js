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

const SIZE = ratioColumn('Minified size', ({ bytes }) => bytes.inlined / bytes.plain);
const COLD_BUILD = ratioColumn('Cold build', ({ buildTimes }) => pairedRatio(buildTimes.inlined, buildTimes.plain));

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
    SIZE,
    ratioColumn('Bytecode size', ({ bytecode }) => bytecode.inlined / bytecode.plain),
    ...(programs[0].firstResult ? [timeColumn('First result on Hermes', ({ firstResult }) => firstResult)] : []),
    COLD_BUILD,
  ]);
}

const VERDICTS = { faster: 'Faster', 'no measurable difference': 'No measurable difference', slower: 'Slower' };

/** The README's opening: one row for each engine, with the programs that gain nothing counted as plainly as the rest. */
function headline(programs) {
  const rows = Object.keys(programs[0].times).map((engine) => {
    const estimates = programs.map(({ name, times }) => ({ name, ...estimate(times[engine]) }));
    const judged = (wanted) => estimates.filter(({ verdict }) => verdict === wanted);
    const [best] = judged('faster').sort((a, b) => a.ratio - b.ratio);
    return [
      ENGINES[engine].label,
      timeColumn('', ({ times }) => times[engine]).cellOf(programs),
      best ? `${fixed(best.ratio)}, ${best.name}` : 'None',
      ...Object.keys(VERDICTS).map((verdict) => judged(verdict).length),
    ];
  });
  const measured = programs[0].counted ? 'Instructions' : 'Time';
  const header = [`${programs.length} whole programs on`, `${measured}, where 1 is without inlining`, 'Best'];
  const [size, build] = [SIZE, COLD_BUILD].map(({ cellOf }) => cellOf(programs));
  return `${table([...header, ...Object.values(VERDICTS)], rows)}

The minified bundles are ${size} times the size, and a cold build takes ${build} times as long.`;
}

module.exports = (programs) => ({
  programs: speed(programs),
  'programs-costs': costs(programs),
  'programs-mean': headline(programs),
});
