// The two ways in which a program can fall short of being clean.

/** The program cannot judge us. The message is the reason, by which these are counted. */
class Discard extends Error {}

/** Our plugins changed something. */
class Difference extends Error {
  constructor(what, code) {
    super(`${what}\n\nCompiled:\n${code}`);
  }
}

/** Gives what `action` does, which uses none of our plugins, or else discards the program. */
function unlessRejected(tool, action) {
  try {
    return action();
  } catch (error) {
    throw new Discard(`${tool} rejects it`, { cause: error });
  }
}

const MAX_EVENTS = 100_000;

/** How deep the stack goes is outside the promise, and differs between two runs of the same text. */
function repeatable(trace) {
  if (trace.includes('stack overflow')) throw new Discard('it overflows the stack');
  // As when an array grows while a generator walks it.
  if (trace.length > MAX_EVENTS) throw new Discard('it may never end');
  return trace;
}

function firstDifference(expected, actual) {
  const at = [...expected, undefined].findIndex((event, index) => event !== actual[index]);
  return at < 0 ? undefined : `event ${at}: expected ${expected[at] ?? 'the end'}, got ${actual[at] ?? 'the end'}`;
}

function expectSameTrace(expected, actual, code) {
  const difference = firstDifference(expected, actual);
  if (difference) throw new Difference(`The traces differ at ${difference}`, code);
}

module.exports = { Difference, Discard, expectSameTrace, firstDifference, repeatable, unlessRejected };
