// People read the manual in node_modules too, so a link has to lead to a file of its own package.
const fs = require('node:fs');
const path = require('node:path');
const { globSync } = require('tinyglobby');

const ROOT = path.join(__dirname, '..', '..');
const read = (file) => fs.readFileSync(file, 'utf8');
const withoutFences = (file) => read(file).replace(/^ *```[^]*?^ *```/gm, '');

/** As GitHub names them. */
const anchorsOf = (page) =>
  [...withoutFences(page).matchAll(/^#+ (.+)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

function deadLinks(pages, exists) {
  return pages.flatMap((page) =>
    [...withoutFences(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)]
      .filter(([, name, anchor]) => {
        const target = name ? path.resolve(path.dirname(page), name) : page;
        return !exists(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
      })
      .map(([link]) => `${path.relative(ROOT, page)}: ${link.slice(2, -1)}`),
  );
}

const find = (...patterns) => globSync(patterns, { cwd: ROOT }).map((file) => path.join(ROOT, file));

test('the pages of the manual, which each package holds, link only to each other', () => {
  const pages = find('docs/*.md');
  expect(pages).toContain(path.join(ROOT, 'docs', 'guide.md'));
  expect(deadLinks(pages, (file) => pages.includes(file))).toEqual([]);
});

// `npm pack --dry-run` would build the package again, under the tests that are using it.
test.each(find('README.md', 'packages/babel-plugin-*/README.md'))('%s links only to packed files', (readme) => {
  const folder = path.dirname(readme);
  const { files } = JSON.parse(read(path.join(folder, 'package.json')));
  const packed = globSync(['LICENSE', ...files.map((pattern) => pattern.replace(/^\//, ''))], { cwd: folder });
  expect(deadLinks([readme], (file) => packed.some((name) => path.join(folder, name) === file))).toEqual([]);
});

test('no link is dead in the pages that are not packed', () => {
  const pages = find('{bench,examples,packages/core}/README.md');
  expect(deadLinks(pages, fs.existsSync)).toEqual([]);
});

test("the playground's help leads to pages and headings of the manual", () => {
  const help = read(path.join(ROOT, 'playground/src/page/help.ts'));
  const targets = [...help.matchAll(/',\s+'([a-z-]+)(?:#([a-z-]+))?',?\s*\]/g)];
  expect(targets.length).toBeGreaterThan(10);
  for (const [, name, anchor] of targets) {
    const anchors = anchorsOf(path.join(ROOT, 'docs', `${name}.md`));
    expect(anchors).toContain(anchor ?? anchors[0]);
  }
});
