// Comment tags, against pre-proc: the same program, or an error that says where.
const vm = require('node:vm');
const babel = require('@babel/core');
const { originalPositionFor, TraceMap } = require('@jridgewell/trace-mapping');
const preProc = require('pre-proc');
const consts = require('babel-plugin-inline-consts');
const { compileFile } = require('./modules/project');
const { compile, errorOf } = require('./support/compile');
const { temporaryFolders } = require('./support/folders');

const makeFolder = temporaryFolders();
const TAGS = { removeTags: ['DEBUG'], replaceTags: { API: 'remote(1)' } };
const BASE = {
  configFile: false,
  babelrc: false,
  filename: 'main.tsx',
  parserOpts: { plugins: ['jsx', 'typescript'] },
};

const transform = (code, options) => babel.transformSync(code, { ...BASE, plugins: [[consts, TAGS]], ...options });
const plain = (code) => transform(code, { plugins: [], minified: true, comments: false }).code.replace(/\s+/g, '');
const asPreProc = (code) => preProc.removeTag('DEBUG', preProc.replaceTag('API', 'remote(1)', code));

const WRITTEN_FOR_PRE_PROC = {
  'a line': 'a();\nwindow.last = scene; // [DEBUG/]\nb();',
  'a line with a block comment and other words': 'a();\nb(); /* only now [ DEBUG / ] */ c();\nd();',
  'the first and the last line': 'a(); // [DEBUG/]\nb();\nc(); // [DEBUG/]',
  'block comments': 'a(); /* [DEBUG] */ trace(start); /* [/DEBUG] */ b();',
  'line comments': 'a(); // [DEBUG] why\nb();\nif (c) {\n  d();\n}\ne(); // [/DEBUG] done\nf();',
  'class members':
    'class A {\n  a = 1; // [DEBUG/]\n  // [DEBUG]\n  dump() {}\n  static {}\n  // [/DEBUG]\n  b() {}\n}',
  properties: 'x = {\n  a, // [DEBUG/]\n  b: 1,\n  /* [DEBUG] */ c() {}, ...d, /* [/DEBUG] */\n};',
  elements: 'x = [1, /* [DEBUG] */ 2, (3), /* [/DEBUG] */ 4 /* [DEBUG] */, 5 /* [/DEBUG] */];',
  'an argument after a comma that is removed':
    'f(a /* [DEBUG] */, b, /* [/DEBUG] */ /* [DEBUG] */ c /* [/DEBUG] */, (d));',
  'an argument that gives way to an uncommented one':
    'f(a,\n  b // [DEBUG/]\n  /* [DEBUG/]\n  c\n  [DEBUG/] */\n  , d);',
  'an uncommented argument whose comment ends in a comma':
    'f(a,\n  b // [DEBUG/]\n  /* [DEBUG/]\n  c // first,\n  [DEBUG/] */\n  , (d));',
  'an argument that gives way to a replacement': 'f(a, /* [DEBUG] */ b /* [/DEBUG] */ /* [API] */ /* [/API] */, c);',
  'an element that leaves a hole': 'x = [1, /* [DEBUG] */ 2 /* [/DEBUG] */, 3];',
  'arguments and parameters':
    'function f(a /* [DEBUG] */, why /* [/DEBUG] */) {}\nf(1 /* [DEBUG] */, "why" /* [/DEBUG] */);',
  imports:
    "import 'a'; // [DEBUG/]\nimport { b, /* [DEBUG] */ c /* [/DEBUG] */ } from 'b';\nexport { b }; // [DEBUG/]\nb();",
  'JSX children':
    'x = <p>\n  one {/* [DEBUG] */}<b>two</b> {three}{/* [/DEBUG] */} four\n  <i /> five {/* [DEBUG/] */}\n</p>;',
  'JSX attributes': 'x = <p\n  id="a" // [DEBUG/]\n  /* [DEBUG] */ b /* [/DEBUG] */ c\n/>;',
  'cases and declarators':
    'switch (x) {\n  case 1: a(); break; // [DEBUG/]\n  default:\n}\nlet a,\n  b = 1, // [DEBUG/]\n  c;',
  'members of types': 'interface A {\n  a: 1; // [DEBUG/]\n  b: 2;\n}',
  'an expression that is replaced': 'x = 2 * /* [API] */ local(0) /* [/API] */;',
  'a line that is replaced': 'a();\nlocal(); // [API/]\nb();',
  'a value that is only there once replaced': 'x = /* [API] */ /* [/API] */; y = "/*";',
  'a name that is declared twice': 'let a = 1; // [DEBUG/]\nlet a = 2;',
  'code that a tag uncomments': 'let a = 1; // [DEBUG/]\n/* [DEBUG/]\nlet a = /a/;\nb(); // [API/]\n[DEBUG/] */\nc();',
  'tags inside tags':
    '// [DEBUG]\nif (a) { // [DEBUG/]\n  /* [API] */ b() /* [/API] */;\n} // [DEBUG/]\n// [/DEBUG]\nc();',
  'other tags': 'a(); // [TRACE/]\n/* [DEBUGGING] */ b(); /** @param [DEBUG] */ c(); // [DEBUG/ x]\nd(); // [DEBUG/]',
  'an else': 'if (a) {\n  b();\n}\nelse { log(); } // [DEBUG/]\nc();',
  'parts of an expression':
    'x = f()\n  ? y : // [DEBUG/]\n  g(z) // [DEBUG/]\n;\nx\n  .tap(log) // [DEBUG/]\n  .end();',
  'a wrapper in two parts': '/* [DEBUG] */ if (a) { b(); } else { /* [/DEBUG] */ c(); /* [DEBUG] */ } /* [/DEBUG] */',
  'each line of a statement': 'log(a, // [DEBUG/]\n  b); // [DEBUG/]\nc("(");',
  'code without semicolons': 'a()\nlog() // [DEBUG/]\n;[1].map(b)',
  'a keyword that a tag uncomments': '/* [DEBUG/]\nconst\n[DEBUG/] */\nlet // [DEBUG/]\n  a = 1;',
  'code that two pairs uncomment': '// [DEBUG]\n/*\n// [/DEBUG]\nrelease();\n// [DEBUG]\n*/\n// [/DEBUG]\n',
  'a link of an else-if chain': 'if (a) b();\nelse if (c) log(); // [DEBUG/]\nelse d();',
  'a replacement that leads into the next statement': '/* [API] */ /* [/API] */ (a);',
  'a line break inside': 'function f() { return /* [DEBUG] */ log(),\n /* [/DEBUG] */ 1, 2; }',
};

describe.each([
  ['LF', (code) => code],
  ['CRLF after a byte order mark', (code) => `\uFEFF${code.replaceAll('\n', '\r\n')}`],
])('with %s', (_, saved) => {
  test.each(Object.entries(WRITTEN_FOR_PRE_PROC))('%s', (_name, code) => {
    expect(asPreProc(code)).not.toBe(code);
    expect(plain(transform(saved(code)).code)).toBe(plain(asPreProc(code)));
  });
});

test('an argument goes with its comma', () => {
  expect(transform('f(a, /* [DEBUG] */ b /* [/DEBUG] */, c);').code).toBe('f(a, c);');
  expect(transform('f(a,\n  b // [DEBUG/]\n  , c // [DEBUG/]\n  , d);').code).toBe('f(a, d);');
  expect(transform('f(\n/* [DEBUG/]\na,\n[DEBUG/] */\nb // [DEBUG/]\n, c);').code).toBe('f(a, c);');
});

describe('a comment before tagged code', () => {
  const commentsOf = (code) => transform(code, { ast: true }).ast.comments.map(({ value }) => value.trim());

  test.each([
    '/** @inline */\nfunction dump() {} // [DEBUG/]\nfunction save() {}',
    'a();\n/** Dumps. */ /* MARK */\n// [DEBUG]\nfunction dump() {}\n// [/DEBUG]\nfunction save() {}',
    '/** @flatten */\n\nfunction dump() { // [DEBUG/]\n} // [DEBUG/]\nfunction save() {}',
    '/* @__PURE__ */\ntrace(); // [DEBUG/]\ntrace(); // [DEBUG/]\nsave();',
    '// @__PURE__\ntrace(); // [DEBUG/]\nsave();',
    '// @ts-expect-error\ntrace(); // [DEBUG/]\nsave();',
    'x = /* @__PURE__ */ /* [DEBUG] */ trace(/* [/DEBUG] */ save() /* [DEBUG] */) /* [/DEBUG] */;',
    '/* @inline */ /* [DEBUG] */ trace(), /* [/DEBUG] */ save();',
    'f(\n  /* @__PURE__ */\n  trace(), // [DEBUG/]\n  save(),\n);',
    'class A {\n  /** @inline */\n  dump() {} // [DEBUG/]\n  save() {}\n}',
    'x = {\n  /** @noinline */\n  dump() {}, // [DEBUG/]\n  save() {},\n};',
    '/** @inline */\nfunction dump() {} // [DEBUG/]\nfunction save() { return /* [API] */ /* [/API] */ + [/* [API] */ /* [/API] */.a]; }',
  ])('goes with it: %j', (code) => {
    expect(commentsOf(code)).toEqual([]);
    expect(plain(transform(code).code)).toBe(plain(asPreProc(code)));
  });

  test.each([
    ['/** @inline */ /* [DEBUG] */ export /* [/DEBUG] */ function save() {}', '* @inline'],
    ['/** @inline */\n// only for now [DEBUG/]\nfunction save() {}', '* @inline'],
    ['/** @inline */\n/* [DEBUG/]\nfunction save() {}\n[DEBUG/] */\nfunction save() { a(); } // [DEBUG/]', '* @inline'],
    ['x = /* @__PURE__ */ /* [API] */ local() /* [/API] */;', '@__PURE__'],
    ['/** @jsx h */\nimport "trace"; // [DEBUG/]\nsave();', '* @jsx h'],
    ['/*! Licence */\ntrace(); // [DEBUG/]\nsave();', '! Licence'],
    ['/* Heading */\n\ntrace(); // [DEBUG/]\nsave();', 'Heading'],
    ['a(); // why\ntrace(); // [DEBUG/]\nsave();', 'why'],
    ['/* [TRACE] */\ntrace(); // [DEBUG/]\nsave();', '[TRACE]'],
  ])('stays if it is about something else: %j', (code, comment) => {
    expect(commentsOf(code)).toEqual([comment]);
  });
});

describe('a pair in documentation comments', () => {
  let warn;
  beforeEach(() => (warn = jest.spyOn(console, 'warn').mockImplementation(() => {})));
  afterEach(() => warn.mockRestore());

  test.each([
    '/** [DEBUG] */ a(); /** [/DEBUG] */ b();',
    '/**\n * [DEBUG]\n */\na();\n/* [/DEBUG] */ b();',
    '/// [DEBUG]\na();\n/// [/DEBUG]\nb();',
  ])('counts: %j', (code) => {
    expect(transform(code).code).toBe('b();');
    expect(warn).not.toHaveBeenCalled();
  });

  test.each([
    ['/** [DEBUG] */ a();', 'is never closed'],
    ['/** [DEBUG] */ if (x) { /** [/DEBUG] */ a(); }', 'only one half'],
    ['x = /** [DEBUG] */ a() /** [/DEBUG] */;', 'does not parse'],
  ])('only warns if it cannot be applied: %j', (code, cause) => {
    expect(plain(transform(`${code}\nb(); // [DEBUG/]`).code)).toBe(plain(code));
    expect(warn.mock.calls).toEqual([[expect.stringMatching(`^\\[DOC_TAGS_IGNORED\\] .*${cause}[^]*main.tsx:1:`)]]);
  });
});

test('text in a string, a template, a regular expression or JSX is no tag', () => {
  const code = 'a("// [DEBUG/]", `\n/* [DEBUG] */`, /[DEBUG/]/, <p>// [DEBUG/]</p>);';
  expect(plain(transform(code).code)).toBe(plain(code));
});

test('a replacement is code as it stands', () => {
  const plugins = [[consts, { replaceTags: { A: "'$& [A/]'" } }]];
  expect(transform('x = /* [A] */ 1 /* [/A] */;', { plugins }).code).toBe("x = '$& [A/]';");
});

test.each([
  ['a();\n/* [DEBUG] */ b();', 'The tag `[DEBUG]` is never closed', '2:4'],
  ['a();\n// [/DEBUG]', 'The tag `[/DEBUG]` is never opened', '2:4'],
  ['if (a) { // [DEBUG/]\n  b();\n}', 'it takes only one half of `{ … }`', '1:13'],
  ['f(/* [DEBUG] */ a); g(/* [/DEBUG] */ b);', 'it takes only one half of `( … )`', '1:6'],
  ['x = a +\n  b; // [DEBUG/]\nc();', 'would take in the statement on line 3', '2:9'],
  ['if (a)\n  b(); // [DEBUG/]\nc();', 'would take in the statement on line 3', '2:11'],
  ['x = a\nlog(); // [DEBUG/]\n(b)();', 'would take in the statement on line 3', '2:11'],
  ['namespace A { if (a)\n  b(); // [DEBUG/]\nc(); }', 'would take in the statement on line 3', '2:11'],
  ['if (a)\n  b(); // [DEBUG/]\nc();\n/* [DEBUG/]\nd();\n[DEBUG/] */', 'would take in the statement on line 3', '2:11'],
  ['class A { a = 1\n  b = 2; // [DEBUG/]\n[c] = 3 }', 'would take in the member on line 3', '2:13'],
  ['if (a) b();\nif (c) d(); // [DEBUG/]\nelse e();', 'would leave the `else` on line 3 to another', '2:16'],
  ['// [DEBUG]\na();\n// [DEBUG]\nb();\n// [/DEBUG]', 'The tag `[DEBUG]` is never closed', '1:4'],
  ['x = /* [DEBUG] */ a /* [/DEBUG] */;', 'leaves code that does not parse', '1:8'],
  ['/* [DEBUG] */ a(); /* [API] */ b(); /* [/DEBUG] */ c(); /* [/API] */', 'overlaps `[DEBUG]`', '1:23'],
  ['class A {\n  a() {} // [API/]\n}', 'leaves code that does not parse', '2:13'],
])('%j is an error with a frame', (code, cause, place) => {
  const { message, stack } = errorOf(() => transform(code));
  expect(message).toContain(cause);
  expect(message).toContain(`main.tsx:${place}\n`);
  expect(message).toMatch(/^> \d \| /m);
  expect(stack).not.toMatch(/packages[\\/]/);
});

test('a decorator is not left to the next member', () => {
  const code = 'class A {\n  @trace\n  dump() {} // [DEBUG/]\n  save() {}\n}';
  expect(() => transform(code, { parserOpts: { plugins: ['decorators'] } })).toThrow('[TAG_CUTS]');
});

test('a cast that is counted up stays valid TypeScript', () => {
  expect(transform('(a.b as any)++;\nc(); // [DEBUG/]').code).toBe('a.b++;');
});

test('a syntax error elsewhere has the place where it is written', () => {
  const code = '/* [DEBUG] */ a();\nb(); /* [/DEBUG] */ let let;';
  expect(errorOf(() => transform(code, { highlightCode: false })).message).toMatch(/\(2:24\)[^]*> 2 \| b\(\);/);
});

test('the source map leads to the file as it is written', () => {
  const code = '/* [DEBUG] */ a();\nb(); /* [/DEBUG] */ first(/* [API] */ c /* [/API] */, second);';
  const result = transform(code, { sourceMaps: true });
  const origin = (word) =>
    originalPositionFor(new TraceMap(result.map), { line: 1, column: result.code.indexOf(word) });
  expect(['first', 'remote', 'second'].map(origin)).toMatchObject(
    ['first', '/* [API]', 'second'].map((word) => ({ line: 2, column: code.split('\n')[1].indexOf(word) })),
  );
  expect(result.map.sourcesContent).toEqual([code]);
});

describe('a tree that was parsed without the plugin', () => {
  const code = 'a(); // [DEBUG/]\nb();';
  const fromTree = (ast) => babel.transformFromAstSync(ast, code, { ...BASE, plugins: [[consts, TAGS]] }).code;

  test('loses its tagged code too', () => {
    expect(fromTree(babel.parseSync(code, BASE))).toBe('b();');
  });

  test('is refused if another tool has changed it', () => {
    const ast = babel.parseSync(code, BASE);
    ast.program.body.push(babel.types.emptyStatement());
    expect(() => fromTree(ast)).toThrow('[TAGS_TOO_LATE]');
  });
});

test('tags are applied before anything is inlined, and what they put in is inlined', () => {
  const source = `'use strict';
    /** @inline */ function twice(n) {
      eval('log(n)'); // [DEBUG/]
      return n * 2;
    }
    /* [SUM] */ 0; /* [/SUM] */`;
  const { code } = compile(source, {
    consts: { removeTags: ['DEBUG'], replaceTags: { SUM: 'log(nofn.sum([1, 2], twice));' } },
  });
  expect(code).not.toMatch(/twice|nofn/);
  const log = jest.fn();
  vm.runInNewContext(code, { log });
  expect(log.mock.calls).toEqual([[6]]);
});

test('a source loses its tagged code and imports before it is inlined from', () => {
  const root = makeFolder({
    'package.json': {},
    'half.js': `import { trace } from './trace.js'; // [DEBUG/]
      /** @inline */ export function half(n) {
        trace(n); // [DEBUG/]
        return n / 2;
      }`,
    'trace.js': "log('loaded'); export function trace() {}",
    'main.js': "import { half } from './half.js';\nexport const run = (n) => half(n);",
  });
  const compiled = (options) => compileFile(root, 'main.js', { sources: ['*.js'], consts: options }).code;
  expect(compiled(TAGS)).toBe('export const run = n => n / 2;');
  expect(compiled({})).toContain('trace(n)');
});

test('the plugin and the preset may each have tags', () => {
  const presets = [[require('..'), { consts: { removeTags: ['TRACE'] } }]];
  const code = "import '@flowjs/flow.js';\nlet a; // [DEBUG/]\nlet a; // [TRACE/]\nlet a;";
  expect(transform(code, { presets }).code).toBe("import '@flowjs/flow.js';\nlet a;");
});

test('overrides picks the files', () => {
  const overrides = [{ test: /src/, plugins: [[consts, TAGS]] }];
  const code = 'a(); // [DEBUG/]';
  expect(
    ['src/a.js', 'lib/a.js'].map((filename) => transform(code, { plugins: [], overrides, filename }).code),
  ).toEqual(['', code]);
});

test.each([
  [{ removeTags: 'DEBUG' }, '`removeTags` must be an array'],
  [{ removeTags: ['[DEBUG]'] }, 'without their brackets'],
  [{ replaceTags: { API: 1 } }, '`replaceTags` must be an object'],
])('%j is refused', (options, message) => {
  expect(() => transform('', { plugins: [[consts, options]] })).toThrow(message);
});
