// A module that a `@flatten` reaches is rewritten though it has no mark. It must do what it did, however it is lowered.
const { runInNewContext } = require('node:vm');
const { temporaryFolders } = require('../support/folders');
const { compileFile } = require('./project');

const makeFolder = temporaryFolders();
const plugin = (name) => require.resolve(`@babel/plugin-transform-${name}`);
const TOOLCHAINS = {
  CommonJS: [plugin('modules-commonjs')],
  '`let` lowered to `var`': [plugin('modules-commonjs'), plugin('block-scoping')],
};

const NEXT = 'let count = 0; export function next() { return ++count; }';
const MAIN = `import * as all from './lib.ts';
  import { next } from './lib.ts';
  /** @flatten */
  const run = () => next();
  log(run(), run(), Object.keys(all).sort());`;

const LIBRARIES = {
  'an exported type has the name of a private value': `${NEXT}
    export interface peek { a: 1 }
    const peek = () => count;
    export { peek as look };`,
  'a type and a value of one name are exported apart': `${NEXT}
    export type peek = number;
    const peek = () => count;
    export { peek };`,
  'an exported type has the name of the default export': `${NEXT}
    export type peek = number;
    export default function peek() { return count; }`,
  'a private variable is read before its declaration': `
    function peek() { try { return typeof late; } catch (error) { return error.name; } }
    log(peek());
    let count = 0;
    let late = 0;
    export const skip = () => late++;
    export function next() { return ++count + late; }`,
  'a subclass has static methods among its others': `
    let count = 0;
    class Base {}
    export class Counter extends Base { static of() { return new Counter(); } next() { return ++count; } static reset() {} peek() {} }
    export function next() { return Counter.of().next() + count; }`,
  'a namespace calls its function ahead of a constant': `${NEXT}
    function peek() { try { return Scale.twice(1); } catch (error) { return error.name; } }
    namespace Scale {
      /** @inline */
      export function twice(n) { return n * FACTOR; }
      log(peek());
      const FACTOR = 2;
    }`,
  'a merged namespace meets a static setter': `
    let count = 0;
    export class Step { static set by(value) { count += 10; } static get by() { return () => 2; } }
    export namespace Step { export function by() { return 1; } }
    export function next() { return (count += Step.by()); }`,
  'a merged namespace replaces a static method that has been called': `
    let count = 0;
    export class Step { static by() { return 5; } }
    export function next() { return (count += Step.by()); }
    log(next());
    export namespace Step { export function by() { return 1; } }`,
  'a function of a merged namespace patches its class through `this`': `
    let count = 0;
    class Step { /** @inline */ static by() { return 1; } }
    namespace Step { export function patch(this: any) { this.by = () => 7; } }
    Step.patch();
    export function next() { return (count += Step.by()); }`,
  'a default object is followed by a read of its state': `${NEXT}
    export default { peek: () => count, first: next() };
    log(count);`,
  'a private variable is named __proto__': `
    let count = 0;
    let __proto__ = {};
    export function next() { __proto__ = { count: ++count }; return { __proto__ }; }`,
};

function build(library, plugins, options) {
  const root = makeFolder({ 'package.json': {}, 'lib.ts': library, 'main.ts': MAIN });
  const [lines, loaded, code] = [[], {}, {}];
  const load = (name) => {
    if (loaded[name]) return loaded[name];
    code[name] = compileFile(root, name, options, { plugins }).code;
    const log = (...values) => lines.push(JSON.stringify(values));
    const run = runInNewContext(`(exports, require) => { ${code[name]}\n}`, { log, WeakMap });
    run((loaded[name] = {}), load);
    return loaded[name];
  };
  load('./main.ts');
  return { lines, code };
}

describe.each(Object.entries(TOOLCHAINS))('under %s', (_, plugins) => {
  test.each(Object.entries(LIBRARIES))('%s', (_, library) => {
    const ours = build(library, plugins, { sources: ['*.ts'], onSkip: 'ignore' });
    expect(ours.code['./lib.ts']).toContain('handOver(');
    expect(ours.lines).toEqual(build(library, plugins).lines);
  });
});

describe('a bundler still sees', () => {
  const compiled = (files) =>
    compileFile(makeFolder({ 'package.json': { sideEffects: false }, 'main.ts': MAIN, ...files }), 'lib.ts', {
      sources: ['*.ts'],
    }).code;

  test('which export has no side effects', () => {
    const code = compiled({ 'lib.ts': `${NEXT}\n/* @__NO_SIDE_EFFECTS__ */\nexport function peek() { log(count); }` });
    expect(code).toContain('handOver(next,');
    expect(code).toContain('export function peek');
  });

  test('the flag that switches off an import', () => {
    const code = compiled({
      'trace.ts': 'log("loaded"); export function trace() {}',
      'lib.ts': `import { trace } from './trace.ts';
        ${NEXT}
        let isOn = false;
        const shouldTrace = () => isOn;
        export function turnOn() { isOn = true; }
        export function step() { if (shouldTrace()) trace(); }`,
    });
    expect(code).toContain('count.value');
    expect(code).toContain('let isOn = false');
  });
});
