// Profiles for tests, made up rather than recorded.
const { parseSync, types } = require('@babel/core');
const { loadSource } = require('../../scripts/load-source');

const { positionOf } = loadSource('packages/core/src/profile/position.ts');
const { hashOfText } = loadSource('packages/core/src/ast/hash.ts');

/** Gives numbers from 0 to 1, the same for the same seed. */
function seeded(seed) {
  let state = Math.imul(seed, 0x9e3779b1) >>> 1 || 1;
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const below = (limit) => Math.floor(random() * limit);
  return { below, pick: (items) => items[below(items.length)], chance: (percent) => below(100) < percent };
}

/** The positions of the functions and calls of a file, and the marks of its lines. */
function placesIn(text, name) {
  const [functions, calls] = [[], []];
  const plugins = [
    ...(/\.tsx?$/.test(name) ? ['typescript', 'decorators-legacy'] : []),
    ...(name.endsWith('x') ? ['jsx'] : []),
  ];
  const parserOpts = { allowReturnOutsideFunction: true, errorRecovery: true, plugins };
  types.traverseFast(parseSync(text, { configFile: false, sourceType: 'unambiguous', parserOpts }), (node) => {
    if (types.isFunction(node)) functions.push(positionOf(node));
    else if (/^(Call|OptionalCall|New)Expression$/.test(node.type)) calls.push(positionOf(node));
  });
  const marks = text.split('\n').map((line, at) => [at + 1, [line.search(/\S|$/), hashOfText(line.trim())]]);
  return { functions, calls, lines: Object.fromEntries(marks) };
}

/**
 * A profile of `files` in which every function and call is hot, and each call reached up to two functions at random.
 * A guard for a random function nearly always fails, so those that `recorded` saw are drawn more often.
 */
function randomProfile(files, { below, pick, chance }, recorded) {
  const places = Object.entries(files)
    .filter(([name]) => /\.[cm]?[jt]sx?$/.test(name))
    .map(([name, text]) => ({ name, ...placesIn(text, name) }));
  const all = places.flatMap(({ name, functions }) => functions.map((position) => [name, position].join(':')));
  const profile = { version: 1, calls: 1000, weight: 1000, files: { ...recorded?.files } };
  for (const { name, functions, calls, lines } of places) {
    const site = (position) => {
      const seen = Object.keys(recorded?.files[name]?.calls[position]?.[1] ?? {});
      const draw = () => pick(seen.length > 0 && chance(70) ? seen : all);
      const targets = new Set(all.length === 0 || chance(seen.length > 0 ? 5 : 40) ? [] : [draw(), draw()]);
      const count = 2 * (1 + below(50));
      return [position, [count, Object.fromEntries([...targets].map((target) => [target, count / targets.size]))]];
    };
    const weights = functions.map((position) => [position, 500]);
    profile.files[name] = { functions: Object.fromEntries(weights), calls: Object.fromEntries(calls.map(site)), lines };
  }
  return profile;
}

/** The profile without half of its functions, whose bodies the link step then leaves as text. Their calls stay listed. */
function withColdFunctions(profile, { chance }) {
  const thinned = ({ functions, ...file }) => ({
    ...file,
    functions: Object.fromEntries(Object.entries(functions).filter(() => chance(50))),
  });
  const files = Object.entries(profile.files).map(([name, file]) => [name, thinned(file)]);
  return { ...profile, files: Object.fromEntries(files) };
}

/** The files as they were before an edit, for a stale profile: some lines have moved, and some have changed. */
function earlierVersionOf(files, { chance }) {
  const earlier = (line) => (chance(15) ? `\n  ${line}` : chance(10) ? `${line} // earlier` : line);
  const edit = ([name, text]) => [name, /\.[jt]s$/.test(name) ? text.split('\n').map(earlier).join('\n') : text];
  return Object.fromEntries(Object.entries(files).map(edit));
}

/** The files without a mark, so that only a profile has anything inlined. */
function withoutAnyMark(files) {
  const strip = (text) => (typeof text === 'string' ? text.replace(/@(inline|flatten)\b/g, '') : text);
  return Object.fromEntries(Object.entries(files).map(([name, text]) => [name, strip(text)]));
}

module.exports = { earlierVersionOf, withoutAnyMark, randomProfile, withColdFunctions, seeded };
