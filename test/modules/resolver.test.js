// What an import means under plain Babel, which is not told what it builds for.
const fs = require('node:fs');
const path = require('node:path');
const { temporaryFolders } = require('../support/folders');
const { compileFile } = require('./project');

const makeFolder = temporaryFolders();
const valued = (value) => `export const K = ${value};`;
const importing = (specifier) => `import { K } from '${specifier}';\nexport default K;`;
const codesOf = ({ metadata }) => metadata.inlining.map(({ code, status }) => code ?? status);

beforeEach(() => void jest.spyOn(console, 'warn').mockImplementation(() => {}));
afterEach(() => jest.restoreAllMocks());

describe('a bundler could pick another file', () => {
  const branching = (target) => ({ 'package.json': { imports: { '#k': target } }, 'k.js': 1, 'other.js': 2 });
  const [ours, theirs] = ['./k.js', './other.js'];

  test.each([
    ...['windows', 'macos', 'tvos', 'native'].map((name) => [
      `k.${name}.js`,
      './k',
      { 'k.js': 1, [`k.${name}.js`]: 2 },
    ]),
    ['k.ios.js beside k/index.js', './k', { 'k/index.js': 1, 'k.ios.js': 2 }],
    ['k.js beside k.ts', './k', { 'k.js': 1, 'k.ts': 2 }],
    ...['react-native', 'browser'].map((field) => [
      `a ${field} map`,
      './k.js',
      { 'package.json': { [field]: { [ours]: theirs } }, 'k.js': 1, 'other.js': 2 },
    ]),
    ...['worker', 'react-server', 'workerd', 'deno', 'require'].map((name) => [
      `the ${name} condition`,
      '#k',
      branching({ [name]: theirs, default: ours }),
    ]),
    ['a nested condition', '#k', branching({ browser: { development: ours, default: theirs }, default: ours })],
    [
      'moduleSuffixes',
      './k',
      { 'tsconfig.json': { compilerOptions: { moduleSuffixes: ['.kiosk', ''] } }, 'k.js': 1, 'k.kiosk.js': 2 },
    ],
  ])('%s', (_, specifier, files) => {
    const texts = Object.entries(files).map(([name, it]) => [name, typeof it === 'number' ? valued(it) : it]);
    const root = makeFolder({ 'package.json': {}, 'main.js': importing(specifier), ...Object.fromEntries(texts) });
    const result = compileFile(root, 'main.js', { sources: '**/*.{js,ts}' });
    expect(result.code).toContain('export default K;');
    expect(codesOf(result)).toEqual(['AMBIGUOUS_IMPORT']);
  });
});

describe('there is one file', () => {
  const inlined = (root, name, sources) => compileFile(root, name, { sources }).code.split('\n').at(-1);

  test('where the specifier names it, whatever is beside it', () => {
    const root = makeFolder({ 'main.js': importing('./k.js'), 'k.js': valued(1), 'k.ios.js': valued(2) });
    expect(inlined(root, 'main.js', '*.js')).toBe('export default 1;');
  });

  test('behind the paths of a referenced tsconfig', () => {
    const root = makeFolder({
      'tsconfig.json': { files: [], references: [{ path: './tsconfig.node.json' }, { path: './tsconfig.app.json' }] },
      'tsconfig.node.json': { include: ['*.config.ts'], compilerOptions: { paths: { '@/*': ['./tools/*'] } } },
      'tsconfig.app.json': { include: ['src'], compilerOptions: { paths: { '@/*': ['./src/*'] } } },
      'src/main.ts': importing('@/k'),
      'src/k.ts': valued(1),
      'tools/k.ts': valued(2),
    });
    expect(inlined(root, 'src/main.ts', '**/k.ts')).toBe('export default 1;');
  });

  test.each(['./k', '@/k'])('for %s in a project with a # in its path', (specifier) => {
    const root = makeFolder({
      'c#/tsconfig.json': { compilerOptions: { paths: { '@/*': ['./*'] } } },
      'c#/main.ts': importing(specifier),
      'c#/k.ts': valued(1),
    });
    expect(inlined(path.join(root, 'c#'), 'main.ts', 'k.ts')).toBe('export default 1;');
  });

  test('at a path that looks like a glob', () => {
    const root = makeFolder({ 'main.js': importing('./app/(shop)/[id]/k.js'), 'app/(shop)/[id]/k.js': valued(1) });
    expect(inlined(root, 'main.js', 'app/(shop)/[id]/k.js')).toBe('export default 1;');
  });
});

test('exclusions and node_modules hold above the folder of the config', () => {
  const root = makeFolder({
    'app/main.js': importing('../shared/k.js'),
    'shared/k.js': valued(1),
    'shared/deep/k.mocked.js': '',
    'shared/node_modules/dep/index.js': '',
  });
  const sources = ['../shared/**/*.js', '!**/*.mocked.js'];
  const { externalDependencies } = compileFile(path.join(root, 'app'), 'main.js', { sources });
  const files = [...externalDependencies].filter((file) => fs.statSync(file).isFile());
  expect(files).toEqual([path.join(root, 'shared/k.js')]);
});
