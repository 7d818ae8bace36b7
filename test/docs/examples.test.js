// An example is a fence after `<!-- before -->`, which may hold the preset's options as JSON, and one after `<!-- after -->`.
const babel = require('@babel/core');
const fs = require('node:fs');
const path = require('node:path');
const { globSync } = require('tinyglobby');
const { compile } = require('../support/compile');

const ROOT = path.join(__dirname, '..', '..');
const EXAMPLE = /<!-- before ?(.*?) ?-->\s+```(\w+)\n([^]*?)```[^]*?<!-- after -->\s+```\w+\n([^]*?)```/g;

const pages = globSync(['README.md', 'docs/*.md', 'packages/*/README.md'], { cwd: ROOT }).map((file) => [
  file,
  fs.readFileSync(path.join(ROOT, file), 'utf8'),
]);
const examples = pages.flatMap(([file, text]) =>
  [...text.matchAll(EXAMPLE)].map((match, index) => [`${file} #${index + 1}`, ...match.slice(1)]),
);

test('every marked example is found', () => {
  expect(examples).toHaveLength(pages.flatMap(([, text]) => text.match(/<!-- before/g) ?? []).length);
});

test.each(examples)('%s', (_, options, language, before, after) => {
  const parserOpts = { plugins: language === 'ts' ? ['typescript'] : [] };
  const withoutLayout = (code) =>
    babel.transformSync(code, { configFile: false, minified: true, comments: false, parserOpts }).code;
  const { code } = compile(before, JSON.parse(options || '{}'), { sourceType: 'module', parserOpts });
  expect(withoutLayout(code)).toBe(withoutLayout(after));
});
