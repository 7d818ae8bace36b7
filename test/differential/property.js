// The property: a program leaves the same trace with our plugins as it does without.
const fc = require('fast-check');
const { createPreset } = require('./compile');
const { programs } = require('./generator');
const { Difference, Discard } = require('./verdict');

// Counted in the text, so that the figures do not rest on the engine's own report.
const SITES = {
  calls: /(?<!function )\b(f|useF)\d+(\.call)?[(<]/g,
  loops: /\bnofn\./g,
  flags: /\b__DEV__\b/g,
};

const STACK_LINES = 12;

const countIn = (text, pattern) => text.match(pattern)?.length ?? 0;

function record(tally, program, { code, events, counts }) {
  tally.programs++;
  tally.events += events;
  if (program.awkward || program.auto) return;
  const sites = Object.entries(SITES).map(([kind, pattern]) => [
    kind,
    { written: countIn(program.source, pattern), left: countIn(code, pattern) },
  ]);
  for (const [kind, { written, left }] of [...sites, ...Object.entries(counts ?? {})]) {
    tally[kind] ??= { written: 0, left: 0 };
    tally[kind].written += written;
    tally[kind].left += left;
  }
}

function check(mode, program, ours, tally) {
  try {
    const result = mode.check(program, ours);
    if (!program.isShrunk) record(tally, program, result);
  } catch (error) {
    if (!(error instanceof Discard)) throw error;
    if (!program.isShrunk) tally.discarded.push(error.message);
    fc.pre(false);
  }
}

function describeFailure({ counterexample, errorInstance, seed, numRuns }) {
  if (!counterexample) return 'Too many programs were discarded.';
  const [{ source, setup, auto }] = counterexample;
  const tidySource = source.replaceAll(/^;?\n/gm, '');
  return [
    `Program ${numRuns} of seed ${seed}, shrunk, under ${JSON.stringify({ ...setup, auto })}:`,
    tidySource,
    errorInstance instanceof Difference
      ? errorInstance.message
      : String(errorInstance.stack).split('\n', STACK_LINES).join('\n'),
  ].join('\n\n');
}

/**
 * Gives the counts, and `failure` if a program was miscompiled. `load` swaps in other builds of the plugins.
 *
 * A `mode` has `setups`, perhaps a `dialect` for each, and `check(program, ours)`. That throws a verdict, or gives the
 * compiled `code`, the number of `events` compared and any `counts` of its own.
 */
function checkPrograms({ mode, count, seed, shrink = true, load }) {
  const ours = createPreset(load);
  const tally = { programs: 0, events: 0, discarded: [] };
  for (const kind of Object.keys(SITES)) tally[kind] = { written: 0, left: 0 };
  const result = fc.check(
    fc.property(programs(mode.setups, mode.dialect), (program) => check(mode, program, ours, tally)),
    { numRuns: count, seed, endOnFailure: !shrink },
  );
  return { ...tally, failure: result.failed ? describeFailure(result) : undefined };
}

const shareGone = ({ written, left }) => 1 - left / written;
const shareDiscarded = ({ programs, discarded }) => discarded.length / (programs + discarded.length);

module.exports = { checkPrograms, countIn, shareDiscarded, shareGone };
