// Provided names. test/toolchains runs them against webpack's ProvidePlugin.
const vm = require('node:vm');
const { compileFile } = require('./modules/project');
const { compile, errorOf } = require('./support/compile');
const { temporaryFolders } = require('./support/folders');

const makeFolder = temporaryFolders();
const provide = {
  $: 'jquery',
  'window.jQuery': 'jquery',
  React: 'react',
  invariant: ['./src/invariant.ts', 'invariant'],
  LIMIT: ['./src/invariant.ts', 'LIMIT'],
  debug: ['./src/debug.js', 'default'],
};
const FILES = {
  'package.json': {},
  'node_modules/jquery/index.js': 'module.exports = () => {};',
  'src/invariant.ts': `export const LIMIT = 3;
    /** @inline */
    export function invariant(holds: unknown, message: string) {
      if (__DEV__ && !holds) throw new Error(message);
    }
    export const check = () => typeof invariant;`,
  'src/debug.js': "console.log('loaded');\nexport default function (text) { console.log(text); }",
};

function compiled(name, text, options = {}, babelOptions = {}) {
  const root = makeFolder({ ...FILES, [name]: text });
  const { define, ...shared } = options;
  return compileFile(root, name, { consts: { provide, define }, ...shared }, babelOptions).code;
}

test.each([
  [
    'a module',
    'src/ui/a.js',
    'export default $(invariant);',
    'import $ from "jquery";\nimport { invariant } from "../invariant.ts";\nexport default $(invariant);',
  ],
  ['after its own imports', 'a.js', "import 'b';\n$();", `import 'b';\nimport $ from "jquery";\n$();`],
  [
    'CommonJS',
    'a.js',
    "'use strict';\nexports.a = () => debug($);",
    `'use strict';\n\nvar $ = require("jquery");\nvar debug = require("./src/debug.js").default;\nexports.a = () => debug($);`,
  ],
  ['a .cjs file', 'a.cjs', '$();', 'var $ = require("jquery");\n$();'],
  [
    'a member of a global',
    'a.mjs',
    'window.jQuery(window.other);',
    'import _window_jQuery from "jquery";\n_window_jQuery(window.other);',
  ],
  ['a name that is assigned', 'a.mjs', '$ = $();', 'import _$ from "jquery";\nlet $ = _$;\n$ = $();'],
  [
    'an ambient declaration',
    'a.ts',
    'declare const $: () => void;\nexport default $();',
    'import $ from "jquery";\nexport default $();',
  ],
  [
    'classic JSX',
    'a.jsx',
    'export default <p />;',
    'import React from "react";\nexport default React.createElement("p", null);',
  ],
  [
    'an old script',
    'a.js',
    '(function (root) { $(); })(this);',
    'var $ = require("jquery");\n(function (root) {\n  $();\n})(this);',
  ],
  [
    'a member as a tag',
    'a.jsx',
    '<window.jQuery />;',
    'import _window_jQuery from "jquery";\nimport React from "react";\nReact.createElement(_window_jQuery, null);',
  ],
  [
    'a comment below a directive',
    'a.mjs',
    '"use client";\n/** Starts. */\n$();',
    '"use client";\n\nimport $ from "jquery";\n/** Starts. */\n$();',
  ],
  ['a licence', 'a.mjs', '/*! MIT */\n$();', '/*! MIT */\nimport $ from "jquery";\n$();'],
])('%s', (_, name, text, expected) => {
  expect(compiled(name, text)).toBe(expected);
});

test.each([
  ['declares the name', 'a.js', 'export const f = $ => $(a.invariant, "debug");'],
  ['only writes the member', 'a.js', 'window.jQuery = 1;'],
  ['provides it', 'src/debug.js', 'export default () => typeof debug;'],
  ['is the provided package', 'node_modules/jquery/index.js', 'module.exports = typeof $;'],
])('a file that %s gets nothing', (_, name, text) => {
  expect(compiled(name, text)).toBe(text);
});

test('a name that only a type uses gets nothing', () => {
  expect(compiled('a.ts', 'export let a: typeof $;')).toBe('export let a;');
});

test('a write through a cast stays as it is', () => {
  expect(compiled('a.ts', '(window.jQuery as any) = 1;')).toBe('window.jQuery = 1;');
});

test('an alias may lead to either kind of module', () => {
  const { code } = compile('tools.run();', { consts: { provide: { tools: '@/tools' } } }, { sourceType: 'module' });
  expect(code).toContain('import * as _tools from "@/tools";\nlet tools = Object(_tools).default ?? _tools;');
});

test.each([
  ['CommonJS with the word in a comment', '// export for node\nmodule.exports = 1;', 'import lib from'],
  ['CommonJS that asks for the flag', 'module.exports = (m) => m.__esModule === true;', 'import lib from'],
  [
    'CommonJS that sets the flag',
    "Object.defineProperty(exports, '__esModule', { value: true });",
    'Object(_lib).default ?? _lib',
  ],
  ['a default that is passed on', "export { default } from './a.js';", 'import lib from'],
  ['a default under another name', "export { default as a } from './a.js'; // export default", 'import * as lib from'],
])('a package is known for what it is: %s', (_, text, expected) => {
  const root = makeFolder({ 'package.json': {}, 'node_modules/lib/index.js': text, 'a.mjs': 'lib();' });
  expect(compileFile(root, 'a.mjs', { consts: { provide: { lib: 'lib' } } }).code).toContain(expected);
});

test.each(['process', 'process.env'])('a defined member wins over a provided %s', (name) => {
  const consts = { provide: { [name]: 'shim' }, define: { 'process.env.STAGE': 'live' } };
  const build = (text) => compile(text, { consts }, { filename: 'a.mjs' }).code;
  expect(build('log(process.env.STAGE);')).toBe('log("live");');
  expect(build('log(process.env.STAGE, process.env.HOME);')).toMatch(
    /^import \w+ from "shim";\nlog\("live", \S+HOME\);$/,
  );
});

test.each(['export declare const $: any; $();', 'export namespace A { declare const $: any; $(); }'])(
  '%s gets its import',
  (text) => {
    expect(compiled('a.ts', text)).toContain('import $ from "jquery";');
  },
);

test('JSX is not pasted into a file that is given no React', () => {
  const root = makeFolder({
    ...FILES,
    'rule.jsx': 'export const rule = () => <hr />;',
    'main.jsx': "import { rule } from './rule.jsx';\nrule();",
  });
  expect(
    compileFile(root, 'main.jsx', { sources: ['*.jsx'], functions: { auto: true }, consts: { provide } }).code,
  ).toContain('rule();');
});

test('a script gets a require', () => {
  expect(compiled('a.js', '$();', {}, { sourceType: 'script' })).toBe('var $ = require("jquery");\n$();');
});

test('a marked helper leaves no call and no import in a release build', () => {
  const text = `export function take(queue, isOpen) {
    invariant(isOpen, 'closed');
    if (__DEV__) debug('take');
    return queue[LIMIT];
  }`;
  const build = (__DEV__) => compiled('src/queue.js', text, { sources: ['src/*'], define: { __DEV__ } });
  expect(build(false)).toBe('export function take(queue, isOpen) {\n  return queue[3];\n}');
  expect(build(true)).toMatch(/^import debug from "\.\/debug\.js";\n[^]*throw new Error\('closed'\)/);
});

test('a source that uses a provided name brings its import along', () => {
  const root = makeFolder({
    ...FILES,
    'src/find.js': '/** @inline */ export const find = (id) => $(id);',
    'main.js': "import { find } from './src/find.js';\nexport default ($) => find($);",
  });
  expect(compileFile(root, 'main.js', { sources: ['src/*'], consts: { provide } }).code).toMatch(
    /import (\S+) from "jquery";\nexport default \$ => \{\s*find;\s*return \1\(\$\);/,
  );
});

test('a module that is not there is an error', () => {
  const { message } = errorOf(() =>
    compile('a();', { consts: { provide: { a: './missing.js' } } }, { filename: 'main.js' }),
  );
  expect(message).toMatch(/`a` in `provide` names .*missing\.js, and there is no such file/);
});

test.each([
  [{ $: [] }, '`provide` must be an object'],
  [{ 'a-b': 'a' }, 'the key "a-b" of `provide` must be a name'],
])('%j is refused', (given, message) => {
  expect(() => compile('', { consts: { provide: given } })).toThrow(message);
});

test('define turns off the module systems for one old script', () => {
  const script = `(function (root, make) {
    if (typeof define === 'function' && define.amd) define(make);
    else if (typeof require === 'function') require('./other.js');
    else root.old = make();
  })(globalThis, () => 1);`;
  const preset = require('..');
  const overrides = [
    { test: /old\.js$/, presets: [[preset, { consts: { define: { define: false, require: false } } }]] },
  ];
  const run = (filename) => {
    const globals = { define: Object.assign(() => {}, { amd: true }), require() {} };
    vm.runInNewContext(compile(script, {}, { overrides, filename }).code, globals);
    return globals.old;
  };
  expect([run('old.js'), run('new.js')]).toEqual([1, undefined]);
});
