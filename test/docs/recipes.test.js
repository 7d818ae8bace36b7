// The apps in examples/ are built in CI. This holds the recipes equal to their files.
const fs = require('node:fs');
const path = require('node:path');
const { globSync } = require('tinyglobby');

const ROOT = path.join(__dirname, '..', '..');
const read = (file) => fs.readFileSync(path.join(ROOT, file), 'utf8');

// A recipe is the file's path, then its text in a fence.
const RECIPE = /^`(examples\/.+)`\n\n```\w+\n([^]*?)^```$/gm;
const recipes = new Map([...read('docs/recipes.md').matchAll(RECIPE)].map(([, file, text]) => [file, text]));
const WITH_ADAPTERS = [
  'examples/{adapters,expo,expo-router,next,next-14,next-15,nuxt,react-router,sveltekit,tanstack-start}/*',
  'examples/metro/adapter.config.js',
];
const configs = globSync('examples/*/*.config.*', { cwd: ROOT, ignore: WITH_ADAPTERS });

test('every config of every app is a recipe', () => {
  expect([...recipes.keys()].sort()).toEqual(configs.sort());
});

test.each(configs)('the recipe is %s', (file) => {
  expect(recipes.get(file)).toBe(read(file));
});

test('the page on the examples links to every config that has an adapter', () => {
  const page = read('examples/README.md');
  const unlinked = globSync(WITH_ADAPTERS, { cwd: ROOT }).filter(
    (file) => !page.includes(`(${path.posix.relative('examples', file)})`),
  );
  expect(unlinked.filter((file) => file.endsWith('.config.js'))).toEqual([]);
});
