// Small projects in which it shows which modules a bundle holds, and when each of them loads.
const fc = require('fast-check');

const MODULES = 6;

const PACKAGES = {
  'node_modules/dual/package.json': { name: 'dual', exports: { import: './index.mjs', require: './index.cjs' } },
  'node_modules/dual/index.mjs': 'let count = 0;\nexport const next = () => ++count;',
  'node_modules/dual/index.cjs': 'let count = 100;\nexports.next = () => ++count;',
  'node_modules/widget/package.json': { name: 'widget', main: 'index.js', sideEffects: false },
  'node_modules/widget/index.js': "log('EFFECT_widget');\nexport const widget = (x) => `<${x}>`;",
};

/**
 * Gives the files, and the names of the modules that do more than define things.
 * A marker that starts with EFFECT_ stands in such a module, or in CSS. One with TEXT_ is a value.
 */
function projectOf(seed) {
  const [numbers] = fc.sample(fc.array(fc.nat(5039), { minLength: 2000, maxLength: 2000 }), {
    seed,
    numRuns: 1,
    unbiased: true,
  });
  let position = 0;
  const below = (limit) => numbers[position++ % numbers.length] % limit;
  const pick = (...choices) => choices[below(choices.length)];
  const choose = (...makers) => pick(...makers)();
  const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
  const files = { ...PACKAGES };
  const loud = new Set(['widget']);
  const [flag, marks] = [pick(undefined, undefined, undefined, false, ['*.css']), pick(true, true, false)];
  const mark = () => (marks && below(4) > 0 ? '/** @inline */ ' : '');

  /** Writes expressions for one file, which imports only modules after `first`, and notes what it has to import. */
  function scopeOf(name, first) {
    const imports = new Map();
    const locals = [];
    let texts = 0;
    const neighbours = first < MODULES ? times(1 + below(2), () => first + below(MODULES - first)) : [];
    const styles = new Map(neighbours.map((index) => [index, pick('named', 'named', 'named', 'namespace')]));
    const take = (local, declaration) => (imports.set(local, declaration), local);
    const exported = (key) => {
      const index = pick(...neighbours);
      return styles.get(index) === 'namespace'
        ? `${take(`m${index}`, `import * as m${index} from './m${index}.js';`)}.${key}`
        : take(
            `${key}${index}`,
            `import ${key === 'default' ? `default${index}` : `{ ${key} as ${key}${index} }`} from './m${index}.js';`,
          );
    };
    const local = (make) => {
      const id = `local${locals.push('') - 1}`;
      locals[id.slice('local'.length)] = make(id);
      return id;
    };
    const text = () => `'TEXT_${name}_${texts++}_'`;
    const own = (x) =>
      choose(
        text,
        () => x,
        () => `${x} + ${text()}`,
      );
    const fromPackage = (x) =>
      choose(
        () => `${take('next', "import { next } from 'dual';")}()`,
        () => `${take('widget', "import { widget } from 'widget';")}(${x})`,
      );
    const imported = (x) =>
      choose(
        () => exported('TEXT'),
        () => `${exported('SIZE')} * 2`,
        () => `${exported('short')}(${x})`,
        () => `${exported('short')}(${x})`,
        () => `${exported('long')}(${pick(x, '0', '1')})`,
        () => `${exported('default')}(${x})`,
        () => `new ${exported('Box')}(${x}).get()`,
        () => `[...${exported('each')}(${x})].join()`,
        () => `${exported('api')}.get(${x})`,
        () => `${exported('count')}(${x})`,
      );
    const use = (x) => (below(6) === 0 ? fromPackage(x) : neighbours.length > 0 ? imported(x) : own(x));
    const never = () =>
      choose(
        () => '__DEV__',
        () => local((id) => `const ${id} = false;`),
        () => (neighbours.length > 0 ? exported('OFF') : '__DEV__'),
        () => `${local((id) => `${mark()}const ${id} = () => false;`)}()`,
      );
    const value = (x, depth = 0) =>
      depth > 1
        ? use(x)
        : choose(
            () => use(x),
            () => use(x),
            () => use(x),
            () => own(x),
            () => `${use(x)} + ${value(x, depth + 1)}`,
            () => `(globalThis.${pick('yes', 'no')} ? ${value(x, depth + 1)} : ${own(x)})`,
            () => `(${never()} ? ${use(x)} : ${own(x)})`,
            () => `${local((id) => `${mark()}function ${id}(y) { return ${value('y', depth + 1)}; }`)}(${x})`,
            () => `${local((id) => `${mark()}const ${id} = (a, b) => a;`)}(${own(x)}, () => ${use(x)})`,
          );
    const wrapped = (x) => {
      const wrap = local(
        (id) => `${mark()}function ${id}(run) { let n = 0; for (const i of [1, 2]) n += i; return () => run(n); }`,
      );
      return `${wrap}((${x}) => ${value(x)})`;
    };
    const write = (head, body) => (files[`${name}.js`] = [...imports.values(), ...head, ...locals, ...body].join('\n'));
    return { neighbours, text, value, wrapped, never, use, write };
  }

  function writeModule(index) {
    const name = `m${index}`;
    const scope = scopeOf(name, index + 1);
    const [head, body] = [[], []];
    if (below(5) === 0) {
      head.push(`import './${name}.css';`);
      files[`${name}.css`] = `.EFFECT_css_${name} { color: red }`;
      // What Metro finds, as it has no CSS.
      files[`${name}.css.js`] = `log('EFFECT_css_${name}');`;
    }
    if (below(5) < 2) {
      body.push(`log('EFFECT_${name}');`);
      loud.add(name);
    }
    if (index + 2 < MODULES && below(4) === 0) {
      const [main, other] = [index + 1 + below(MODULES - index - 1), index + 1 + below(MODULES - index - 1)];
      head.push(`export * from './m${main}.js';`, `export { default, short } from './m${other}.js';`);
      return scope.write(head, body);
    }
    // Most helpers import nothing, and only such modules can drop out.
    const isLeaf = below(2) === 0;
    const value = (x) => (isLeaf ? `${x} + ${scope.text()}` : scope.value(x));
    body.push(
      `${mark()}export const TEXT = ${scope.text()};`,
      `export const SIZE = ${below(9)}, OFF = false;`,
      `${mark()}export const short = (x) => ${value('x')};`,
      `${mark()}export function long(x) { if (x === 0) return ${value('x')}; const y = [x]; return y + ${value('x')}; }`,
      `${mark()}export default function (x) { return ${value('x')}; }`,
      `${mark()}export function* each(x) { yield x; yield ${value('x')}; }`,
      `export class Box { ${mark()}constructor(x) { this.x = x; } ${mark()}get() { return ${value('this.x')}; } }`,
      `export const api = { get(x) { return ${value('x')}; }, unused(x) { return ${value('x')}; } };`,
      // Private variables, which only `@flatten` in another file gets at.
      `let calls = 0;\nconst table = [${scope.text()}];\nconst trace = (x) => ${value('x')};`,
      `export function count(x) { if (${scope.never()}) log(trace(x)); return table[0] + calls++ + ${value('x')}; }`,
    );
    scope.write(head, body);
  }

  /** A file whose `run` logs, and which may have exports that nothing calls or that only the server keeps. */
  function writePage(name, withLoader) {
    const { value, wrapped, never, use, write } = scopeOf(name, 0);
    const flatten = () => (below(4) < (marks ? 1 : 3) ? '/** @flatten */ ' : '');
    const statement = () =>
      choose(
        () => `log('${name}', ${value('x')});`,
        () => `log('${name}', ${value('x')});`,
        () => `for (let i = 0; i < 2; i++) log(${value('i')});`,
        () => `if (${never()}) log(${use('x')});`,
      );
    const body = [
      ...times(below(2), () => `log('${name} loads', ${value('7')});`),
      ...times(below(2), () => `export const unused = (x) => ${value('x')};`),
      `${flatten()}export function run(x) { log('${name} runs'); ${times(1 + below(2), statement).join(' ')} }`,
    ];
    if (withLoader)
      body.push(
        choose(
          () => `${flatten()}export function loader(x) { ${statement()} return ${value('x')}; }`,
          () => `export const loader = (x) => ${value('x')};`,
          () => `export const loader = ${wrapped('x')};`,
          () => `const load = ${wrapped('x')};\nexport const loader = () => load();`,
        ),
      );
    write([], body);
  }

  times(MODULES, writeModule);
  // The hosts strip `loader` from a file of this name, as for a client.
  const page = pick('route', 'route', 'page');
  writePage(page, true);
  writePage('lazy', false);
  files['main.js'] = [
    `import { run${page === 'page' ? ', loader' : ''} } from './${page}.js';`,
    `log('main'); run(globalThis.one); ${page === 'page' ? 'log(loader(globalThis.one));' : ''}`,
    "globalThis.done = import('./lazy.js').then((lazy) => { log('loaded'); lazy.run(globalThis.one); });",
  ].join('\n');
  files['package.json'] = { private: true, type: 'module', sideEffects: flag };
  return { files, loud };
}

module.exports = { projectOf };
