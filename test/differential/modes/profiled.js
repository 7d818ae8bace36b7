// Another mode's programs without their marks, so that a profile chooses what is inlined. Any profile must do.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { omit } = require('lodash');
const { randomProfile, seeded } = require('../../support/profiles');
const { print, smallerTrees } = require('../generator/tree');
const { countIn } = require('../property');
const { Discard } = require('../verdict');

const withoutMarks = (source) => source.replaceAll(/@(inline|flatten)\b/g, '');

const CALLS = /(?<!function )\bf\d+\(/g;
const GUARDS = /\bcallee\w* ===|=== \w+\$/;

/** The counts of one run of a recording build, whose trace is checked too. */
function record(mode, program, ours) {
  let realm;
  process.env.BABEL_INLINE = 'record';
  try {
    mode.check({ ...program, onRealm: (each) => (realm = each) }, ours);
  } finally {
    delete process.env.BABEL_INLINE;
  }
  return JSON.parse(realm.inlineProfile?.() ?? '{ "version": 1, "calls": 0, "weight": 0, "files": {} }');
}

const PROFILES = {
  recorded: record,
  random(mode, program, ours) {
    const files = { [path.basename(program.setup.filename)]: program.source };
    return randomProfile(files, seeded(program.source.length), record(mode, program, ours));
  },
  /** Recorded when some of the program was not written yet. */
  stale(mode, program, ours) {
    const earlier = [];
    for (const { tree } of smallerTrees(program.tree, 0)) if (earlier.push(tree) === 80) break;
    for (const tree of earlier.toReversed()) {
      try {
        return record(mode, { ...program, source: withoutMarks(print(tree)), isShrunk: true }, ours);
      } catch (error) {
        if (!(error instanceof Discard)) throw error;
      }
    }
    throw new Discard('no earlier version of it runs');
  },
};

function profiled(mode, kinds = Object.keys(PROFILES)) {
  const { extensionsOf = ({ sourceType }) => (sourceType === 'module' ? ['mjs'] : ['js', 'cjs']) } = mode;
  return {
    ...mode,
    setups: mode.setups.flatMap((setup) =>
      extensionsOf(setup).flatMap((extension) => kinds.map((kind) => ({ ...setup, extension, kind }))),
    ),
    check(written, ours) {
      const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'inline-profiled-')));
      try {
        const { extension, kind } = written.setup;
        const [filename, profile] = [`program.${extension}`, 'profile.json'].map((name) => path.join(folder, name));
        const setup = { ...written.setup, filename, profile };
        const program = { ...written, setup, source: withoutMarks(written.source), auto: false };
        fs.writeFileSync(profile, JSON.stringify(PROFILES[kind](mode, program, ours)));
        const { code, events, counts } = mode.check(program, ours);
        const hotCalls = { written: countIn(program.source, CALLS), left: countIn(code, CALLS) };
        const guarded = { written: 1, left: GUARDS.test(code) ? 0 : 1 };
        // A function that is pasted several times takes its method calls along, so more may be left.
        return { code, events, counts: { ...omit(counts, 'methods'), hotCalls, guarded } };
      } finally {
        fs.rmSync(folder, { recursive: true });
      }
    },
  };
}

module.exports = { profiled, withoutMarks };
