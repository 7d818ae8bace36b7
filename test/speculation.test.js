// Under `@flatten` the instances of an unmarked class go, yet every patch of the class is seen, whenever it comes.
const { compile } = require('./support/compile');
const { run } = require('./support/run');

const PLAIN = { assume: ['plainData'] };
const EXPLAIN = { caller: { name: 'babel-inline', inlineExplain: true } };

const VEC = `'use strict';
  class Vec {
    constructor(x, y) { this.x = x; this.y = y; }
    plus(other) { return new Vec(this.x + other.x, this.y + other.y); }
    times(n) { return new Vec(this.x * n, this.y * n); }
    get size() { return this.x + this.y; }
  }`;

/** Each runs outside the compiled file, and has only an instance to go by. */
const PATCHES = {
  'replaces a method': `prototype.times = function () { log('times', this); return this; }`,
  'deletes a method': `delete prototype.times`,
  'turns a method into a getter': `define('times', { get() { return this.x > 2 ? this.plus : () => this; } })`,
  'replaces a getter': `define('size', { get() { return this.x; } })`,
  'turns a getter into a value': `define('size', { value: 100 })`,
  'deletes a getter': `delete prototype.size`,
  'gives a field a setter': `define('y', { set(y) { log('set', y); }, get: () => 50 })`,
  'makes a field read-only': `define('x', { value: 1 })`,
  'swaps the base for a proxy': `Object.setPrototypeOf(prototype, new Proxy({}, {
    get: (target, key) => target[key],
    set: (target, key, value, self) => Reflect.defineProperty(self, key, { value: value + 1 }),
  }))`,
};

const outside = (patch) => `
  function patch(instance) {
    const prototype = Object.getPrototypeOf(instance);
    const define = (key, descriptor) => Object.defineProperty(prototype, key, { configurable: true, ...descriptor });
    ${patch};
  }`;

const STEP = `for (let k = 0; k < 2; k++) sum += item.plus(new Vec(k, 1)).times(2).plus(item).size;`;
const work = (body) => `
  /** @flatten */
  function work(items, hook) { let sum = 0; ${body} return sum; }
  const one = new Vec(1, 2);
  const items = [one, new Vec(3, 4), new Vec(5, 6)];
  let calls = 0;
  const patchLater = () => ++calls === 2 && patch(one);`;
const PURE = work(`for (const item of items) { ${STEP} }`);

const MOMENTS = {
  'before the first call': `${PURE} patch(one); log(work(items));`,
  'between two calls': `${PURE} log(work(items)); patch(one); log(work(items));`,
  'from a callback in the loop': `${work(`for (const item of items) { hook(); ${STEP} }`)} log(work(items, patchLater));`,
  'from a setter in the loop': `${work(`for (const item of items) { ${STEP} hook.sum = sum; }`)}
    log(work(items, { set sum(value) { log(value); patchLater(); } }));`,
  'from an element that has a setter': `${work(`for (let i = 0; i < 3; i++) { const item = items[i]; ${STEP} hook[0] = sum; }`)}
    log(work(items, Object.defineProperty([], 0, { set: patchLater })));`,
  "from a guard's fallback": `${PURE}
    const stranger = { x: 1, y: 1, ['pl' + 'us']: (other) => (log('stranger'), patchLater(), other) };
    log(work([one, stranger, one]));`,
  'from an iterator': `${PURE}
    log(work((function* () { for (const item of items) yield (patchLater(), item); })()));`,
  'from an Array method that is not the built-in one': `${work(`items.forEach((item) => { ${STEP} });`)}
    log(work(Object.assign(items, { ['for' + 'Each'](visit) { for (const item of this) (patchLater(), visit(item)); } })));`,
  "from a fallback in a loop's test": `${work(`let i = 0;
      while (i < 3 && items[i].times(1) !== null) { const item = items[i++]; ${STEP} }`)}
    const stranger = Object.assign(new Vec(1, 1), { ['tim' + 'es']: () => (log('stranger'), patch(one)) });
    log(work([one, stranger, one]));`,
  'between making an instance and using it': `${work(`for (const item of items) {
      let total = item;
      for (let k = 0; k < 2; k++) total = total.plus(new Vec(k, 1).times(2));
      hook();
      sum += total.times(2).size;
    }`)} log(work(items, patchLater));`,
};

describe.each(Object.entries(MOMENTS))('with plainData, a patch %s', (_, program) => {
  const source = VEC + program;
  let code;
  beforeAll(() => ({ code } = compile(source, PLAIN)));

  test('meets a fast copy', () => expect(code).toMatch(/hasMissed/));

  test.each(Object.entries(PATCHES))('is seen if it %s', async (_name, patch) => {
    const expected = await run(source, outside(patch));
    expect(expected).not.toEqual(await run(source, outside('')));
    expect(await run(code, outside(patch))).toEqual(expected);
  });
});

describe('without assumptions', () => {
  const source = `${VEC}
    /** @flatten */
    function fall(steps, speed) {
      let at = new Vec(0, 0);
      for (let i = 0; i < steps; i++) for (let k = 0; k < 2; k++) at = at.plus(new Vec(speed, k).times(2));
      return at.size;
    }
    let calls = 0;
    const two = { valueOf: () => (++calls === 2 && patch(new Vec(0, 0)), 2) };`;

  describe.each(['fall(two, 1)', 'fall(2, two)', 'fall(2, 1), patch(new Vec(0, 0)), fall(2, 1)'])('%s', (calls) => {
    test.each(Object.entries(PATCHES))('sees a patch that %s', async (_, patch) => {
      const program = `${source} log(${calls});`;
      const { code } = compile(program);
      expect(code).toMatch(/typeof steps === "number"/);
      expect(await run(code, outside(patch))).toEqual(await run(program, outside(patch)));
    });
  });

  test('a conversion after a read that turns out to be of null is not left unchecked', async () => {
    const program = `${source.replace('get size', 'orNull(n) { return this.x > n ? this.times(2) : null; } get size')}
      /** @flatten */
      function count(steps) {
        let sum = 0;
        for (let i = 0; i < steps; i++)
          for (let k = 0; k < steps; k++) sum += new Vec(i, 1).times(2).orNull(k)?.x ?? 0;
        return sum;
      }
      log(count(two));`;
    const patch = outside(PATCHES['replaces a method']);
    expect(await run(compile(program).code, patch)).toEqual(await run(program, patch));
  });

  test('a read of an unknown object keeps the instances', () => {
    expect(compile(VEC + PURE).code).not.toMatch(/hasMissed/);
  });
});

test('the fast copy makes no instance, and is not tried again once it has missed', async () => {
  const source = `${VEC + PURE}
    const stranger = { x: 1, y: 1, ['pl' + 'us']: (other) => other };
    for (const list of [items, items, [stranger], items]) { made = 0; work(list); log(made); }`;
  const counting = compile(source, PLAIN).code.replace('this.x = x;', '$& made++;');
  expect(await run(counting, 'var made;')).toEqual(['0', '0', '6', '24']);
});

test('a call with two guards bails out for a third class', async () => {
  const source = `${VEC}
    class Left { step() { return new Vec(-1, 0); } }
    class Right { step() { return new Vec(1, 0); } }
    ${work('for (const item of items) sum += item.step().times(2).times(3).size;')}
    log(work([new Left(), new Right(), new Right()]), work([new Left(), { ['st' + 'ep']: () => one }]));`;
  const { code } = compile(source, PLAIN);
  expect(code).toMatch(/step === \w*left[\s\S]*step [!=]== \w*right[\s\S]*hasMissed\w* = true/);
  expect(await run(code)).toEqual(['6 12']);
});

test('a bail-out undoes the assignments before it', async () => {
  const source = `${VEC}
    /** @flatten */
    function work(rows) {
      let sum = 0, count = 0;
      for (const row of rows) {
        log(count);
        for (const item of row) { count++; ${STEP} }
      }
      return [sum, count];
    }
    log(work([[new Vec(1, 2)], [new Vec(3, 4), { x: 1, y: 1, ['pl' + 'us']: (other) => other }]]));`;
  const { code } = compile(source, PLAIN);
  expect(code).toMatch(/count = countBefore/);
  expect(await run(code)).toEqual(await run(source));
});

test.each([
  ['assume `plainData`', {}, VEC + PURE],
  ['would cost more than the object', PLAIN, VEC + work('sum = new Vec(items.x, 1).x;')],
  ['a base class', PLAIN, `${VEC} class Unit extends Vec {} ${work('sum = new Unit(1, 0).x;')}`],
  ['does more than set fields', PLAIN, VEC.replace('this.y = y;', '$& log(x);') + PURE],
])('the note on an instance that stays says %j', (words, options, source) => {
  const notes = compile(source, options, EXPLAIN).metadata.inliningNotes.filter(({ code }) => code === 'INSTANCE_MADE');
  expect(notes.length).toBeGreaterThan(0);
  for (const { message } of notes) expect(message).toContain(words);
});

test('an instance that goes is reported as inlined, and has no note', () => {
  const { inlining, inliningNotes } = compile(VEC + PURE, PLAIN, EXPLAIN).metadata;
  expect(new Set(inlining.map(({ name, status }) => `${name} ${status}`))).toEqual(
    new Set(['new Vec', 'Vec.plus', 'Vec.times', 'Vec.size'].map((name) => `${name} inlined`)),
  );
  expect(inliningNotes.filter(({ code }) => code === 'INSTANCE_MADE')).toEqual([]);
});
