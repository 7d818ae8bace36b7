// However the calls multiply, the output keeps to the budget, and the budget goes to the calls that matter most.
const { parseSync, transformSync, types } = require('@babel/core');
const fc = require('fast-check');
const { compile } = require('./support/compile');
const { run } = require('./support/run');

const RUNS = Number(process.env.BUDGET_RUNS ?? 40);
const MODULE = { sourceType: 'module' };
const BARE = { configFile: false, babelrc: false };
const EXPLAIN = { caller: { name: 'babel-inline', inlineExplain: true } };

const times = (count, line) => Array.from({ length: count }, (_, n) => line(n)).join('\n');
const printed = (source) => transformSync(source, BARE).code;

function sizeOf(root) {
  let size = 0;
  types.traverseFast(root, () => {
    size++;
  });
  return size;
}

async function expectSameResult(code, source) {
  const expected = await run(source);
  expect(expected.join()).not.toMatch(/^$|uncaught/);
  expect(await run(code)).toEqual(expected);
}

function methodNamed(name, code) {
  let found;
  types.traverseFast(parseSync(code, BARE), (node) => {
    if (node.type === 'ClassMethod' && node.key.name === name) found = node;
  });
  return found;
}

/** Ways for one level to call the level below, whose call is `call(argument)`. */
const STATEMENTS = [
  (call) => `sum += ${call('n + 1')};`,
  (call) => `sum += ${call('n')} - ${call('2')};`,
  (call) => `if (n % 2) sum += ${call('n')}; else sum -= ${call('n + 3')};`,
  (call) => `for (let i = 0; i < 1; i++) sum += ${call('n + i')};`,
  (call) => `sum += twice((m) => ${call('m + n')});`,
  (call) => `sum += LIST.map((m) => ${call('m + n')}).filter((m) => m > 0).length;`,
  (call) => `for (const m of pair(n)) sum += ${call('m')};`,
];

/** A level is a function, a method, or a method that two classes have, and so has two guards. */
const level = fc.record({
  kind: fc.constantFrom('function', 'method', 'marked method', 'shared method'),
  statements: fc.array(fc.constantFrom(...STATEMENTS), { minLength: 1, maxLength: 2 }),
});
const callTrees = fc.array(level, { minLength: 3, maxLength: 7 });

function programOf(levels, { onClass = '', onTop = '' }) {
  const [functions, methods, others] = [[], [], []];
  let call = (argument) => `Math.abs(${argument})`;
  const bodyOf = (statements) =>
    `{ let sum = 0; ${statements.map((write) => write(call)).join(' ')} return sum % 97; }`;
  levels.forEach(({ kind, statements }, depth) => {
    const definition = `f${depth}(it, n) ${bodyOf(statements)}`;
    if (kind === 'function') functions.push(`${onClass} function ${definition}`);
    else methods.push(kind === 'marked method' && onTop ? `/** @inline */ ${definition}` : definition);
    if (kind === 'shared method') others.push(definition);
    call = (argument) => `${kind === 'function' ? '' : 'it.'}f${depth}(it, ${argument})`;
  });
  return `'use strict';
    const LIST = [1];
    const twice = (f) => f(0) + f(1);
    function* pair(n) { yield n; yield n + 1; }
    ${functions.join('\n')}
    ${onClass} class Other { ${others.join('\n')} }
    ${onClass} class Main { ${methods.join('\n')}
      ${onTop} top(it, n) ${bodyOf(STATEMENTS)}
    }
    log(new Main().top(new Main(), 1));`;
}

test('a flattened function takes in at most `maxSize` nodes, guards and fallbacks included', async () => {
  let fullest = 0;
  await fc.assert(
    fc.asyncProperty(callTrees, fc.integer({ min: 100, max: 2000 }), async (levels, maxSize) => {
      const source = programOf(levels, { onTop: '/** @flatten */' });
      const { code } = compile(source, { onSkip: 'ignore', functions: { maxSize } });
      const share = (sizeOf(methodNamed('top', code)) - sizeOf(methodNamed('top', source))) / maxSize;
      fullest = Math.max(fullest, share);
      expect(share).toBeLessThanOrEqual(1);
      await expectSameResult(code, source);
    }),
    { numRuns: RUNS, seed: 1 },
  );
  expect(fullest).toBeGreaterThan(0.8);
});

// A file of a few lines may take in more, as a later test shows.
test('a library in which everything is flattened grows at most five times', async () => {
  let most = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(callTrees, { minLength: 3, maxLength: 4 }), async (trees) => {
      const source = trees.map((levels) => `{ ${programOf(levels, { onClass: '/** @flatten */' })} }`).join('\n');
      const { code } = compile(source, {}, MODULE);
      const growth = code.length / printed(source).length;
      most = Math.max(most, growth);
      expect(growth).toBeLessThanOrEqual(5);
      await expectSameResult(code, source);
    }),
    { numRuns: RUNS, seed: 1 },
  );
  expect(most).toBeGreaterThan(2);
});

test.each([2, 6, 10])('so does a flattened parser with %i levels of rules', async (levels) => {
  const rule = (n) => `
    rule${n + 1}() {
      let left = this.rule${n}();
      while (this.eat('${'+-*/%&|^<>'[n]}')) left = left ${'+-*/%&|^<>'[n]} this.rule${n}();
      return left;
    }`;
  const source = `
    /** @flatten */
    class Parser {
      constructor(text) { this.text = text; this.at = 0; }
      peek() { return this.text[this.at]; }
      eat(mark) { return this.peek() === mark && ++this.at > 0; }
      rule0() {
        if (!this.eat('(')) return Number(this.text[this.at++]);
        const value = this.rule${levels}();
        this.eat(')');
        return value;
      }
      ${times(levels, rule)}
    }
    log(new Parser('(1+2)-(3+4)').rule${levels}());`;
  const { code } = compile(source);
  expect(code).toMatch(/=== _parserEat/);
  expect(code.length / printed(source).length).toBeLessThanOrEqual(5);
  await expectSameResult(code, source);
});

describe('when not all calls fit', () => {
  const helper = (name, lines, inner = '') => `${name}(n) { ${times(lines, (k) => `log(n * ${k});`)} ${inner} }`;
  const staying = (source) => {
    const { code } = compile(source, { functions: { maxSize: 300 } });
    return code.slice(code.indexOf('function go')).match(/\b(cold|hot|inner|small|large)(?=\()/g) ?? [];
  };

  test.each([
    ['a function', `function ${helper('hot', 30)}`, 'hot(i)'],
    ['the function that it calls', `function ${helper('inner', 30)} const hot = (n) => inner(n);`, 'hot(i)'],
    ['a method', `class Body { ${helper('hot', 30)} }`, 'body.hot(i)'],
  ])('%s in a loop comes before earlier calls', (_, definition, call) => {
    const source = `function ${helper('cold', 20)} ${definition}
      /** @flatten */ export function go(n, body) { cold(1); cold(2); for (let i = 0; i < n; i++) ${call}; }`;
    expect(staying(source)).toEqual(['cold', 'cold']);
  });

  test('small bodies come before an earlier large one', () => {
    const source = `function ${helper('large', 40)} function ${helper('small', 5)}
      /** @flatten */ export function go(n) { large(n); small(n); small(n); small(n); }`;
    expect(staying(source)).toEqual(['large']);
  });

  test('`explain` says where it stopped, and nothing warns', () => {
    const source = `function ${helper('large', 60)}\n/** @flatten */ export function go(n) { large(n); }`;
    const { metadata } = compile(source, { onSkip: 'error', functions: { maxSize: 300 } }, EXPLAIN);
    const message = expect.stringContaining('the function at line 61 takes in at most 300 syntax nodes');
    expect(metadata.inlining).toMatchObject([
      { name: 'large', line: 61, code: 'GROWTH_LIMIT', optional: true, message },
    ]);
  });
});

test('a short file has room for the Array methods and small helpers that it calls', () => {
  const source = `class Vec { dot(o) { return this.x * o.x + this.y * o.y; } length() { return this.dot(this) ** 0.5; } }
    /** @flatten */ export function go(list, v) {
      ${times(6, (n) => `log(list.filter((each) => each > ${n}), v.length());`)}
    }`;
  const { code } = compile(source);
  expect(code.match(/=== vecDot/g)).toHaveLength(6);
  expect(code.match(/for \(/g)).toHaveLength(6);
});

test('a small marked method is inlined at every call that is written, however short the file', () => {
  const source = `export class Sum { /** @inline */ add(a) { this.x += a.x; this.y += a.y; return this; } }
    export function go(sum, a) { ${times(150, () => 'sum.add(a);')} }`;
  expect(compile(source).code.match(/=== sumAdd/g)).toHaveLength(150);
});

test('a marked method that does not fit only warns, even under `onSkip`', () => {
  const source = `export class Log { /** @inline */ all(n) { ${times(100, (k) => `log(n * ${k});`)} } }
    export function go(it) { ${times(20, () => 'it.all(1);')} }`;
  const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
  compile(source, { onSkip: 'error' });
  expect(warn).toHaveBeenCalledWith(expect.stringContaining('[GROWTH_LIMIT]'));
  warn.mockRestore();
});

test('the copies of a factory add no guards to each other, nor to a string', async () => {
  const sourceOf = (count) => `'use strict';
    /** @inline */ function label(text) {
      const api = {
        /** @inline */ concat(piece) { text = text.concat('-'.concat(piece)); return api; },
        /** @inline */ end() { return text; },
      };
      return api;
    }
    ${times(count, () => "log(label('a').concat('b').concat('').end());")}`;
  const [few, many] = [5, 20].map((count) => compile(sourceOf(count), { onSkip: 'ignore' }).code);
  expect(few.match(/===/g).length).toBeLessThanOrEqual(5);
  expect(many.length / few.length).toBeLessThan(4.2);
  await expectSameResult(few, sourceOf(5));
});
