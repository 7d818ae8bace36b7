// Modules that Babel turns into CommonJS, where imports can be written, read early and mixed with `require`.
const path = require('node:path');
const { mapKeys, mapValues } = require('lodash');
const { temporaryFolders } = require('../support/folders');
const { runLikeMetro } = require('./like-metro');
const { compileFile } = require('./project');

const makeFolder = temporaryFolders();
const COMMON_JS = require.resolve('@babel/plugin-transform-modules-commonjs');

function linesOf(files, options, babelOptions = { plugins: [COMMON_JS] }) {
  const root = makeFolder({ 'package.json': {}, ...files });
  const code = mapValues(files, (_, name) => compileFile(root, name, options, babelOptions).code);
  const placed = mapKeys(code, (_, name) => path.join(root, name));
  return runLikeMetro(path.join(root, 'main.js'), placed, { inlineRequires: false }).lines;
}

const LOGGER = 'Object.setPrototypeOf(exports, { info: () => 1 });';
const BARREL = {
  'index.js': "import './widget.cjs';\nimport './setup.js';\nexport { sizes } from './sizes.js';",
  'page.js': "import { sizes } from './index.js';\nexport function render() { return sizes; }",
  'setup.js': "log('setup');",
  'sizes.js': "log('sizes'); export const sizes = [];",
  'main.js': "import './index.js';",
};
const USES_PROVIDED = { ...BARREL, 'widget.cjs': 'export default () => render();' };

test.each(
  Object.entries({
    'a named import beside a default one': {
      'logger.cjs': LOGGER,
      'note.js': "import { info } from './logger.cjs'; export const note = () => info();",
      'main.js': "import logger from './logger.cjs'; import { note } from './note.js'; log(logger.info(), note());",
    },
    'a default import beside a named one': {
      'logger.cjs': LOGGER,
      'note.js': "import logger from './logger.cjs'; export const note = () => logger.info();",
      'main.js': "import { info } from './logger.cjs'; import { note } from './note.js'; log(info(), note());",
    },
    'a write to a namespace': {
      'clock.js': 'export function now() { return 1; }',
      'main.js': "import * as clock from './clock.js'; clock.now = () => 2; log(clock.now());",
    },
    "an early read of the importer's own variable": {
      'get.js': "import { config } from './main.js'; export const get = () => config;",
      'main.js': "import { get } from './get.js'; function show() { log(get()); } show(); export let config = {};",
    },
    'a cycle through `require`': { ...BARREL, 'widget.cjs': "require('./page.js');" },
    'a cycle through an import with a comment and CRLF': {
      ...BARREL,
      'widget.cjs': "import {\r\n  render, // draws\r\n} from './page.js';",
    },
    'a cycle through a provided name': USES_PROVIDED,
  }),
)('auto is exact with %s', (_, files) => {
  const consts = { provide: files === USES_PROVIDED ? { render: ['./page.js', 'render'] } : {} };
  const before = linesOf(files, { consts });
  expect(before.join()).toMatch(/^(?!.*throws)./);
  expect(linesOf(files, { consts, sources: ['*.js'], functions: { auto: true } })).toEqual(before);
});

const AUTO = { sources: ['**/*.js'], functions: { auto: true } };

test.each([
  { plugins: [[COMMON_JS, { loose: true }]] },
  { plugins: [COMMON_JS], assumptions: { constantReexports: true } },
])('a barrel that copies what it passes on is not read past %#', (babelOptions) => {
  const files = {
    'count.js': 'export let count = 0; export function bump() { count++; }',
    'index.js': "export * from './count.js';",
    'main.js': "import { bump, count } from './index.js'; bump(); log(count);",
  };
  expect(linesOf(files, undefined, babelOptions)).toEqual(['0']);
  expect(linesOf(files, AUTO, babelOptions)).toEqual(['0']);
});

test.each(['exports.one = () => 2;', 'exports["one"] = () => 2;'])('a source that has %s is called', (write) => {
  const files = {
    'one.js': `export const one = () => 1; ${write}`,
    'main.js': "import { one } from './one.js'; log(one());",
  };
  expect(linesOf(files, AUTO)).toEqual(['2']);
});

test('a specifier with a loader stays in its folder, with a warning', () => {
  const main = "import { card } from './views/card.js';\nlog(card());";
  const root = makeFolder({
    'package.json': {},
    'views/card.js': "import html from 'raw-loader!./card.html'; /** @inline */ export const card = () => html;",
    'main.js': main,
  });
  const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
  expect(compileFile(root, 'main.js', { sources: ['**/*.js'] }).code).toBe(main);
  expect(warn.mock.calls).toEqual([[expect.stringContaining('[UNREACHABLE_IMPORT]')]]);
  warn.mockRestore();
});
