// Random TypeScript projects with one `@flatten` and no other mark. The flattened function uses classes, objects and
// functions of other files, which a further file patches and subclasses before, between and during its calls.
const random = require('../../bench/data/random');

const PATCHES = [
  "Vec.prototype.plus = function (other) { log('patched plus'); return new Vec(this.x - other.x, 0); };",
  "{ const dot = Vec.prototype.dot; Vec.prototype.dot = function (other) { log('spy', this.x); return dot.call(this, other); }; }",
  "{ const dot = Vec.prototype.dot; Object.defineProperty(Vec.prototype, 'dot', { configurable: true, get: () => dot }); }",
  "Object.defineProperty(Vec.prototype, 'size', { configurable: true, get() { return this.x + 100; } });",
  "Object.defineProperty(Vec.prototype, 'y', { configurable: true, get: () => 7, set(y) { log('set y', y); } });",
  'delete Vec.prototype.times;',
  'Vec.prototype.times = Vec.prototype.plus;',
  "Vec.of = (x) => (log('patched of'), new Vec(x, x));",
  'Vec.ZERO.x = 5;',
  "Vec.ZERO.plus = () => (log('own plus'), new Vec(9, 9));",
  'Shape.prototype.twice = function () { return this.area() * 3; };',
  'Square.prototype.area = () => -1;',
  'delete Square.prototype.twice;',
  "Object.setPrototypeOf(Square.prototype, { twice: () => 'another base' });",
  "units.half = (n) => (log('patched half'), n);",
  "Maths.square = (n) => (log('patched square'), n);",
  "Maths.Int.low = (n) => (log('patched low'), n);",
  "Maths.Int = { low: () => 'another namespace' };",
  "units.big.double = () => (log('patched double'), 1);",
  "units.third = (n) => (log('patched third'), n);",
  'Ring.prototype.area = Square.prototype.area;',
  "Ring.prototype.area = () => (log('patched ring'), 4);",
  'delete Ring.prototype.reach;',
  'Object.setPrototypeOf(Ring.prototype, Square.prototype);',
  'reset(40);',
  'Object.freeze(Vec.prototype);',
];

function projectOf(seed) {
  const { below, chance, pick, list } = random(seed * 7919);
  const choose = (...makers) => pick(makers)();
  const files = {};

  /** Writes the declaration and its export in one of the usual ways. Returns its line for a barrel. */
  const define = (file, name, before, declaration, after = '', merged = '') => {
    const isNamed = /^(namespace|const)/.test(declaration);
    const nameless = declaration.startsWith('const') ? ['nameless'] : [];
    const style = pick(
      isNamed ? ['inline', 'list', ...nameless] : ['inline', 'inline', 'list', 'default', 'default name'],
    );
    const namespace = merged ? `${style === 'inline' ? 'export ' : ''}namespace ${name} { ${merged} }` : '';
    const text = {
      inline: `export ${declaration}`,
      list: `${declaration}\nexport { ${name} };`,
      default: merged ? `${declaration}\nexport { ${name} as default };` : `export default ${declaration}`,
      nameless: declaration.replace(/^const \w+ =/, 'export default'),
      'default name': `${declaration}\nexport default ${name};`,
    }[style];
    files[`${file}.ts`] = [before, text, namespace, after].filter(Boolean).join('\n');
    const isDefault = /^(default|nameless)/.test(style);
    const clause = isDefault ? name : `{ ${name} }`;
    const line = isDefault ? `export { default as ${name} } from` : pick(['export * from', `export { ${name} } from`]);
    return { name, direct: (kind = '') => `import ${kind}${clause} from './${file}';`, barrel: `${line} './${file}';` };
  };
  const effect = (name) => (chance(0.15) ? `log('${name} loads');` : '');

  const isMerged = chance(0.3);
  const of = 'of(x: number): Vec { return new Vec(x, made % 2); }';
  const vec = define(
    'vec',
    'Vec',
    `const WEIGHTS = [1, 2];\nlet made = 0;\nconst weigh = (n: number, index: number) => n * WEIGHTS[index];`,
    `class Vec {
      static ZERO = ${pick(['new Vec(0, 0)', 'new Vec(0, 0)', "(log('static code'), new Vec(0, 0))"])};
      ${chance(0.15) ? 'static { const { plus } = this.prototype; this.prototype.plus = function (o) { return plus.call(o, this); }; }' : ''}
      ${pick([
        'constructor(public x: number, public y: number) {}',
        'x: number; y: number; constructor(x: number, y = 1) { this.x = x; this.y = y; }',
        'constructor(readonly x: number, readonly y: number) { made++; }',
      ])}
      ${isMerged ? '' : `static ${of}`}
      get size(): number { return this.x + this.y; }
      plus(other: Vec): Vec { return new Vec(this.x + other.x, this.y + other.y); }
      times(n: number): Vec { ${pick(['', 'made += 2;'])} return new Vec(this.x * n, this.y * n); }
      dot(other: Vec): number { return ${pick(['this.x * other.x + this.y * other.y', 'weigh(this.x, 0) + weigh(other.y, 1)'])}; }
      swap = (): Vec => new Vec(this.y, this.x);
    }`,
    effect('vec'),
    isMerged && `export function ${of}`,
  );
  const shape = define(
    'shape',
    'Shape',
    vec.direct('type '),
    `abstract class Shape {
      constructor(readonly at: Vec, readonly next?: Shape) {}
      abstract area(): number;
      twice(): number { return this.area() * 2; }
      reach(by: Vec): number { return this.at.plus(by).size; }
      *corners(): Generator<Vec> { yield this.at; yield this.at.times(2); }
    }`,
  );
  const square = define(
    'square',
    'Square',
    shape.direct(),
    `class Square extends Shape {
      area(): number { return this.at.x * this.at.x; }
      twice(): number { return super.twice() + 1; }
    }`,
    effect('square'),
  );
  // The flattened function never names this class.
  const ring = define(
    'ring',
    'Ring',
    `${shape.direct()}\n${vec.direct()}\nimport type { Sized } from './sized';\nconst HOLE = [1];`,
    `class Ring extends Shape implements Sized {
      ${pick(['', '', 'static SIDES = 1;', 'static { this.prototype.area = () => 8; }'])}
      area(): number { return ${pick(['this.at.dot(this.at)', 'new Vec(1, 2).dot(this.at)', 'this.at.x - HOLE[0]', 'Ring.name.length'])}; }
      reach(by: Vec): number { return by.y; }
      /** @flatten */ twice(): number { return super.twice() - super.reach(this.at); }
    }`,
    effect('ring'),
  );
  const units = define(
    'units',
    'units',
    'const PARTS = { half: 2 };\nfunction third(n: number) { return n / 3; }',
    'const units = { half(n: number) { return n / PARTS.half; }, quarter(n: number) { return this.half(n) / 2; }, same: (n: number) => n, third, big: { double: (n: number) => n * PARTS.half } };',
  );
  const maths = define(
    'maths',
    'Maths',
    '',
    `namespace Maths {
      export const ONE = 1;
      const MASK = 7;
      export function square(n: number) { return n * n; }
      export function cube(n: number) { return square(n) * n * ${pick(['ONE', 'MASK'])}; }
      export namespace Int { export function low(n: number) { return square(n) & MASK; } }
    }`,
  );
  const next = define(
    'counter',
    'next',
    `${chance(0.2) ? "import { run } from './run';\nexport const again = () => run;" : ''}\nlet count = 0;\nconst seen = new Set<number>();\nfunction note(n: number) { seen.add(n); }`,
    'function next(step = 1) { note(count); return (count += step) + seen.size; }',
    `export const reset = (to: number) => void (count = to);\n${effect('counter')}`,
  );
  const all = [vec, shape, square, ring, units, maths, next];
  files['sized.ts'] = pick([
    'export interface Sized { area(): number }',
    `${ring.direct('type ')}\n${square.direct('type ')}\nexport type Sized = Ring | Square;`,
  ]);
  files['index.ts'] = [...all.map(({ barrel }) => barrel), "export type { Sized } from './sized';"].join('\n');

  const named = new Set();
  const value = (name) => (named.add(name), name);
  const vector = (depth) =>
    depth === 0
      ? choose(
          () => 'v',
          () => 'shape.at',
          () => `${value('Vec')}.ZERO`,
          () => `new ${value('Vec')}(i, 2)`,
        )
      : choose(
          () => `${vector(depth - 1)}.plus(${vector(depth - 1)})`,
          () => `${vector(depth - 1)}.times(${number(depth - 1)})`,
          () => `${value('Vec')}.of(${number(depth - 1)})`,
          () => `${vector(depth - 1)}.swap()`,
          () => vector(0),
        );
  const number = (depth) =>
    depth === 0
      ? choose(
          () => 'i',
          () => '3',
          () => 'hook()',
          () => pick(['shape.area()', 'sized.area()']),
          () => `${value('next')}()`,
        )
      : choose(
          () => `${vector(depth - 1)}.dot(${vector(depth - 1)})`,
          () => `${vector(depth)}.${pick(['x', 'size'])}`,
          () => `shape.reach(${vector(depth - 1)})`,
          () => pick(['shape.twice()', '(shape.next?.twice() ?? 0)', '(shape.next?.at.times(2).x ?? 0)']),
          () => `new ${value('Square')}(${vector(depth - 1)}).twice()`,
          () =>
            `${value('units')}.${pick(['half', 'quarter', 'same', 'third', 'big.double', 'big?.double'])}(${number(depth - 1)})`,
          () => `${value('Maths')}.${pick(['square', 'cube', 'Int.low', 'square?.'])}(${number(depth - 1)})`,
          () => `${value('next')}(${number(depth - 1)})`,
        );
  const statement = () =>
    choose(
      () => `sum += ${number(2)};`,
      () => `v = ${vector(2)};`,
      () => `{ const p = ${vector(1)}; ${pick(['hook();', 'sum += i;', 'sink.last = i;'])} sum += p.dot(v) + p.size; }`,
      () => `for (const corner of shape.corners()) sum += corner.dot(${vector(0)});`,
      () => `if (sum % 2) log(${vector(1)});`,
    );
  const body = list(1 + below(4), statement).join('\n');

  const isPlain = chance(0.5);
  const asNamespace = chance(0.15);
  const imports = all.flatMap((each) => {
    const kind = named.has(each.name) ? '' : 'type ';
    if (kind && each !== vec && each !== shape) return [];
    if (!kind && asNamespace) return each === vec ? vec.direct('type ') : [];
    return chance(0.5) ? each.direct(kind) : `import ${kind}{ ${each.name} } from './index';`;
  });
  const qualified = asNamespace ? body.replace(/(?<![.\w])(Vec|Square|units|Maths|next)\b/g, 'lib.$1') : body;
  files['run.ts'] = `${[...imports, asNamespace ? "import * as lib from './index';" : ''].join('\n')}
    import type { Sized } from './index';
    /** @flatten ${isPlain ? '@assume plainData' : ''} */
    export function run(v: Vec, shape: Shape, hook: () => number, sink: { last: number }) {
      const sized: Sized = shape;
      let sum = 0;
      for (let i = 0; i < 3; i++) {\n${qualified}\n}
      return [sum, v];
    }`;

  const patch = () => `try { ${pick(PATCHES)} } catch (error) { log(error.name); }`;
  const patchIf = (probability) => (chance(probability) ? patch() : '');
  const everything =
    "import { Maths, next, Ring, Shape, Square, units, Vec } from './index';\nimport { reset } from './counter';";
  files['early.ts'] = `${everything}\n${patchIf(0.4)}`;
  const atCall = () => `if (++calls === ${1 + below(8)}) ${patch()}`;
  files['main.ts'] = `${chance(0.7) ? "import './early';" : ''}
    import { run } from './run';
    ${everything}
    import * as barrel from './index';
    import * as vecModule from './vec';
    let calls = 0;
    class Long extends Vec { plus(other) { return super.plus(other).times(2); } get size() { return -1; } }
    class Circle extends Shape { area() { ${atCall()} return 3; } }
    const hook = () => { ${atCall()} return 2; };
    const sink = { set last(n) { ${atCall()} } };
    const vectors = [
      () => new Vec(1, 2),
      () => new Long(2, 1),
      () => Object.assign(new Vec(1, 1), { dot: () => 11 }),
      ${isPlain ? '' : `() => new Vec({ valueOf() { ${atCall()} return 2; } }, 1),`}
    ];
    const shapes = [(v) => new Square(v), (v) => new Circle(v, new Square(v)), (v) => new Square(v, new Circle(v)), (v) => new Ring(v, new Ring(v))];
    const attempt = (v, s) => {
      try { log(run(vectors[v % vectors.length](), shapes[s](new Vec(2, 3)), hook, sink)); } catch (error) { log(error.name); }
    };
    ${list(5, () => `attempt(${pick([0, 0, 0, 1, 2, 3])}, ${pick([0, 0, 1, 2, 3, 3])}); ${patchIf(0.25)}`).join('\n')}
    log(next(), Object.keys(barrel), Object.keys(vecModule), Reflect.ownKeys(Vec), Vec.name, next.name);`;

  // A module that is left out stands for one that another config compiles.
  return { files, uncompiled: chance(0.15) ? pick(['vec.ts', 'counter.ts', 'units.ts', 'ring.ts']) : undefined };
}

module.exports = { projectOf };
