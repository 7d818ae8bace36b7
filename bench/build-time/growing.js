// Generated files of any size, to show whether build time grows faster than the input.
const { babel } = require('../compilers/babel');
const Failure = require('../harness/failure');
const pluginsOf = require('./plugins');

const times = (count, write) => Array.from({ length: count }, (_, n) => write(n)).join('\n');

const LINES_PER_CLASS = 20;

const shape = (n) => `class Shape${n} {
  constructor(width, height) {
    this.width = width;
    this.height = height;
  }
  #scaled(value) {
    return value * ${n + 2};
  }
  area() {
    return this.width * this.height;
  }
  total(count) {
    let sum = 0;
    for (let i = 0; i < count; i++) {
      sum += this.area() + this.#scaled(i);
    }
    return sum;
  }
}
exports.total${n} = (count) => new Shape${n}(count, 2).total(count);`;

const ROOT = `class Node0 {
  /** @inline */
  weight() {
    return this.size * 2;
  }
}`;

/** Each subclass calls the root's method, and one of its own. */
const subclass = (n, parent) => `class Node${n} extends Node${parent} {
  /** @inline */
  offset${n}() {
    return this.size + ${n};
  }
  cost() {
    return this.weight() + this.offset${n}();
  }
}
exports.cost${n} = (size) => Object.assign(new Node${n}(), { size }).cost();`;

const hierarchy = (count, parentOf) =>
  `'use strict';\n${ROOT}\n${times(count, (n) => subclass(n + 1, parentOf(n + 1)))}`;

/** One of each form: a line, a pair with a comment that goes with it, and a pair that is replaced. */
const tagGroup = (n) => `exports.step${n} = function (scene) {
  debug(scene, ${n}); // [DEBUG/]
  /* Describes the debug call. */
  // [DEBUG]
  debug(scene.children);
  // [/DEBUG]
  return draw(scene, /* [API] */ debug() /* [/API] */);
};`;

const inlinedCalls = ({ metadata }) => (metadata.inlining ?? []).filter(({ status }) => status === 'inlined').length;

const appliedGroups = ({ code }) => (/debug/.test(code) ? 0 : code.split('remote(1)').length - 1);

const subclasses = { size: 200, options: {}, work: 'calls inlined', count: inlinedCalls, expected: (size) => size * 2 };

/** `count` finds how much of the work a build has done, which has to be what is `expected` at that size. */
const GROWING = [
  {
    name: 'auto-classes',
    size: 5000,
    write: (lines) => `'use strict';\n${times(lines / LINES_PER_CLASS, shape)}`,
    options: { functions: { auto: true } },
    work: 'calls inlined',
    count: inlinedCalls,
    expected: (lines) => (lines / LINES_PER_CLASS) * 2,
  },
  { ...subclasses, name: 'many-subclasses', write: (size) => hierarchy(size, () => 0) },
  { ...subclasses, name: 'class-tree', write: (size) => hierarchy(size, (n) => (n - 1) >> 1) },
  {
    name: 'comment-tags',
    size: 300,
    write: (size) => times(size, tagGroup),
    options: { consts: { removeTags: ['DEBUG'], replaceTags: { API: 'remote(1)' } } },
    work: 'groups applied',
    count: appliedGroups,
    expected: (size) => size,
  },
];

/** A job for the probe. It is built once first, since a build that left work undone would look fast. */
function checkedJob({ name, write, options, work, count, expected }, size) {
  const job = { source: write(size), ...options };
  const done = count(babel(job.source, pluginsOf(job)));
  if (done < expected(size)) throw new Failure(`${name} at size ${size}: ${done} ${work}, not ${expected(size)}.`);
  return job;
}

module.exports = { GROWING, checkedJob };
