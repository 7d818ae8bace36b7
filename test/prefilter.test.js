// The adapters skip a file when a look at its text shows that the plugins have nothing to do there. Here they have to
// agree with plain Babel, which parses every file. PREFILTER_RUNS=5000 PREFILTER_SEED=2 tries more files, and others.
const fs = require('node:fs');
const path = require('node:path');
const babel = require('@babel/core');
const fc = require('fast-check');
const { globSync } = require('tinyglobby');
const { inline } = require('babel-preset-inline/rollup');
const preset = require('..');
const { temporaryFolders } = require('./support/folders');

const makeFolder = temporaryFolders();
const RUNS = { numRuns: Number(process.env.PREFILTER_RUNS ?? 150), seed: Number(process.env.PREFILTER_SEED ?? 1) };
const TIMEOUT = 60_000 + RUNS.numRuns * 500;

const parserOf = (file) => ({
  plugins: [...(/\.tsx?$/.test(file) ? ['typescript'] : []), ...(file.endsWith('.ts') ? [] : ['jsx'])],
});
const print = (text, filename, more) =>
  babel.transformSync(text, {
    filename,
    configFile: false,
    babelrc: false,
    parserOpts: parserOf(filename),
    comments: false,
    ...more,
  }).code;

function parses(text, file) {
  try {
    return !!babel.parseSync(text, { configFile: false, babelrc: false, parserOpts: parserOf(file) });
  } catch {
    return false;
  }
}

/** What the Rollup adapter makes of a file, or undefined if it does not run Babel on it. */
async function adapted(text, file, options) {
  const [plugin] = inline({ onSkip: 'ignore', ...options });
  const context = {
    meta: { rollupVersion: '4.0.0' },
    resolve: async (specifier, from) => ({ id: path.resolve(path.dirname(from), specifier) }),
    getModuleInfo: () => null,
    addWatchFile() {},
    warn() {},
  };
  plugin.buildStart.call(context, { plugins: [] });
  return (await plugin.transform.handler.call(context, text, file))?.code;
}

/** Counts the files that are skipped and those that change, so that a test can show that it has met both kinds. */
async function expectNoWorkMissed(text, file, options, counts, sources) {
  const own = await adapted(text, file, options);
  const plain = print(text, file, {
    cwd: path.dirname(file),
    presets: [[preset, { onSkip: 'ignore', sources, ...options }]],
  });
  const changes = plain !== print(text, file);
  if (own === undefined) counts.skipped++;
  if (changes) counts.changed++;
  if (changes && (own === undefined || own === text))
    throw new Error(`The adapter misses work in ${file}:\n${text}\n\n${plain}`);
}

const one = (...choices) => fc.constantFrom(...choices);
const join = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
    .map((texts) => texts.join(''));
const often = (arbitrary, weight) => ({ arbitrary, weight });

const gap = fc.oneof(often(one(' '), 8), one('\n', '\r\n  ', ' /* ; */ ', ' // (;\n', ' /* = \n */ ', '\t'));
const CONSTANT = [
  ...['1', '.5', '-1', '+1', '~0', '!0', '1n', "'a'", '"a, b; {"', '`a`', '`${1}`', 'true', 'null', 'undefined', 'NaN'],
  ...[
    'void 0',
    'typeof 1',
    'Math.PI',
    "Math['PI']",
    'Number.EPSILON',
    'Math.max(1, 2)',
    '(Math).abs(-1)',
    '(1)',
    '((1) + 2)',
  ],
  ...[
    '1 < 2',
    '8 / 2 / 2',
    '1 || f()',
    '0 && f()',
    '1 ?? f()',
    'true ? 1 : () => {}',
    '1 as T',
    '(1 as { a: 1 })',
    '1!',
  ],
  ...[
    '1 satisfies T',
    '<T>1',
    'Object.freeze({ a: 1 })',
    '{ a: 1 } as const',
    '<const>{ a: 1 }',
    '{ a: 1 } as /* */ const',
    '1 +\n 2',
    '(\n1\n)',
  ],
];
const OTHER = [
  'f()',
  'f(1, 2)',
  'f',
  'f.a',
  'new F()',
  '[1, 2]',
  '{ a: 1, b: 2 }',
  '() => 1',
  '(a, b) => { a; }',
  '(a?: T) => a',
  'function () { return 1; }',
  'f! / 2',
  'f / 2',
  "/'/",
  '/[{(]/',
  '`${f};`',
  '<a b="1">it\'s (</a>',
  '<T,>(a: T) => a',
  '<T>(a: T) => a',
  'f<T, U>()',
  'f < 1',
  'class { a = 1; }',
];
const type = fc.oneof(
  often(one(''), 5),
  one(': T', ': M<T, U>', ': { a: 1; b: 2 }', ':\n| 1\n| 2', ': F<() => T>', ": ';'", ': F<<T = U>() => T>'),
);
const declarator = (name, value) => join(name, type, one(' =', '='), gap, value);
const value = fc.oneof(one(...CONSTANT), one(...OTHER));
const neighbour = (name) => declarator(name, one(...OTHER));
const end = one(';\n', ';', '\n');
const noise = fc
  .array(
    join(
      fc.oneof(
        join('f(', value, ')'),
        one('if (f) /`/.test(f)', 'var i = 0', '// `\nf()', 'type G = <T>(a: T) => T', 'f.const'),
      ),
      end,
    ),
    { maxLength: 2 },
  )
  .map((texts) => texts.join(''));

/** A statement that declares `K`, beside other variables. */
const declaration = fc.oneof(
  often(
    join(
      'const',
      gap,
      fc.oneof(one(''), join(neighbour('before'), ',', gap), one('{ a } = f, ')),
      declarator(fc.oneof(often(one('K'), 9), one('\\u004B')), value),
      fc.oneof(one(''), join(', ', neighbour('after'))),
    ),
    12,
  ),
  one('enum K { a }', 'const enum K { a = 2 }'),
);

test(
  'a file is compiled if it has a constant',
  async () => {
    const root = makeFolder();
    const counts = { skipped: 0, changed: 0 };
    const body = join(noise, declaration, end, noise, 'f(K, K.a);');
    const text = fc.oneof(join('export ', one('{};', 'let x;\n'), body), join('export function g() {', body, '}'));
    const property = fc.asyncProperty(text, one('a.js', 'a.ts', 'a.tsx'), async (code, name) => {
      fc.pre(parses(code, name));
      await expectNoWorkMissed(code, path.join(root, name), {}, counts);
    });
    await fc.assert(property, { ...RUNS, numRuns: RUNS.numRuns * 3 });
    expect(Math.min(counts.skipped, counts.changed)).toBeGreaterThan(RUNS.numRuns / 2);
  },
  TIMEOUT,
);

const mark = one('/** @inline */ ', '/* @__INLINE__ */\n', '', '');
const callable = fc.oneof(
  join(mark, one('function K(n) { return n / 2; }', 'const K = (n) => n / 2', 'function* K(n) { yield n; }')),
  join('const J = 0, K = ', mark, '(n) => n / 2'),
  join('class K { ', mark, 'a() { return 1; } ', mark, 'static b() { return 2; } }'),
  join('const K = { ', mark, 'b() { return 2; } }'),
);

/** A module that exports `K` under that name and as its default. */
const source = fc
  .tuple(fc.oneof(declaration, callable), one(0, 1, 2), gap, end)
  .map(([declared, form, space, stop]) => {
    const rest = [`export default K${stop}`, `export { K as default }${stop}`][form % 2];
    if (form === 0) return `${declared.replace(/^(\/\*.*?\*\/\s)?/, '$1export ')}${stop}${rest}`;
    if (form === 1) return `${declared}${stop}export${space}{${space}K }${stop}${rest}`;
    return `${declared.replace(/\bK\b/, 'L')}${stop}export { L${space}as K }${stop}export default L${stop}`;
  });
const barrel = one(
  "export * from './source.ts';\nexport { default } from './source.ts';",
  "export{K,K as default}from'./source.ts'",
  "export { default as K, /* } */ default } from './source.ts';",
  "import { K as M } from './source.ts'\nexport { M as K }\nexport default M\n",
  "import D, { K } from './source.ts';\nexport { K };\nexport default D;",
  "import { K as M } from './source.ts';\nexport const K = M;\nexport default M + 1;",
  "import * as all from './source.ts';\nexport const K = all.K * 2;\nexport default 5;",
  "import { K as M } from './source.ts';\nexport class K extends M {}\nexport default function () { return new M(); }",
);
const importer = fc
  .tuple(
    one(
      ['{ K }', 'K'],
      ['{ K as N }', 'N'],
      ['N', 'N'],
      ['{\n  default as N, // x\n}', 'N'],
      ['* as all', 'all.K'],
      ['*as all', "all['K']"],
      ['D, * as all', 'all\n  .K'],
    ),
    one('source', 'barrel'),
    one(
      '$',
      '$.a',
      '$(n)',
      '$.call(null, n)',
      '($)(n)',
      '$!(n)',
      'n.map($)',
      '$.b()',
      'new $().a()',
      '[...$(n)]',
      '$().a()',
    ),
    one(
      ['', ''],
      ['', ''],
      ['/** @flatten */ ', ''],
      ['', '/* @inline */ '],
      ['', '/** A long remark. @inline Another remark, longer than the first. */ '],
    ),
  )
  .map(
    ([[clause, name], from, use, [onFunction, onCall]]) =>
      `import ${clause} from './${from}.ts';\n${onFunction}export function run(n) { return ${onCall}${use.replace('$', name)}; }`,
  );

test(
  'a file is compiled if it can inline an import',
  async () => {
    const counts = { skipped: 0, changed: 0 };
    const options = one({}, {}, { consts: { trustAsConst: true } }, { consts: false }, { functions: { auto: true } });
    const property = fc.asyncProperty(source, barrel, importer, options, async (...texts) => {
      const given = texts.pop();
      fc.pre(texts.every((text) => parses(text, 'a.ts')));
      const root = makeFolder({
        'package.json': {},
        'source.ts': texts[0],
        'barrel.ts': texts[1],
        'main.ts': texts[2],
      });
      const sources = ['source.ts', 'barrel.ts'].map((name) => path.join(root, name));
      await expectNoWorkMissed(texts[2], path.join(root, 'main.ts'), given, counts, sources);
    });
    await fc.assert(property, RUNS);
    expect(Math.min(counts.skipped, counts.changed)).toBeGreaterThan(RUNS.numRuns / 20);
  },
  TIMEOUT,
);

test('the preset imports only the entries of the other packages', () => {
  const folder = path.join(__dirname, '..', 'packages', 'preset', 'src');
  const targets = globSync('**/*.ts', { cwd: folder, absolute: true }).flatMap((file) =>
    [...fs.readFileSync(file, 'utf8').matchAll(/(?:from |import\(|require\()'([^']+)'/g)].map(([, specifier]) =>
      specifier.startsWith('.') ? path.relative(folder, path.resolve(path.dirname(file), specifier)) : specifier,
    ),
  );
  expect(targets).toContain('babel-plugin-inline-consts');
  const isDeep = (target) => /^\.\.(?!.*package\.json$)|^babel-plugin-[\w-]+\//.test(target);
  expect(targets.filter(isDeep)).toEqual([]);
});
