const WORDS = `the a of to and in order river market window paper quiet early garden number travel letter simple
bright station answer follow carry change morning picture between under small green report ticket`.split(/\s/);

/** `dice` is a generator from ./random. */
module.exports = (dice, words) => dice.list(words, () => dice.pick(WORDS)).join(' ');
