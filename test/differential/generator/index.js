const fc = require('fast-check');
const { generateProgram } = require('./program');
const { print, smallerTrees } = require('./tree');

const withSource = (program) => ({ ...program, source: print(program.tree) });

/** Programs for one of `setups` each. They shrink by whole statements and expressions. */
class Programs extends fc.Arbitrary {
  constructor(setups, dialectOf) {
    super();
    this.dialectOf = dialectOf;
    this.setups = setups;
  }

  generate(random) {
    const setup = this.setups[random.nextInt(0, this.setups.length - 1)];
    return new fc.Value(withSource({ ...generateProgram(random, setup, this.dialectOf?.(setup)), setup }), 0);
  }

  canShrinkWithoutContext() {
    return false;
  }

  shrink(program, lastPlace) {
    return fc
      .stream(smallerTrees(program.tree, lastPlace))
      .map(({ tree, place }) => new fc.Value(withSource({ ...program, tree, isShrunk: true }), place));
  }
}

module.exports = { programs: (setups, dialectOf) => new Programs(setups, dialectOf) };
