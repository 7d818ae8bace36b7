// Imports run one way. The linter finds cycles between files, and this holds core's folders to their order, types included.
const fs = require('node:fs');
const path = require('node:path');
const { globSync } = require('tinyglobby');

const PACKAGES = path.join(__dirname, '..', 'packages');
/** Each may import only those before it. */
const LAYERS =
  `ast analyse report mode compilers profile constants preprocess tidy place decide budget expand loops generators
  sites rewrite inliner refine finish engine sources maps finder participant pipeline linked babel entries index`.split(
    /\s+/,
  );

const imports = globSync('*/src/**/*.ts', { cwd: PACKAGES }).flatMap((file) =>
  [
    ...fs
      .readFileSync(path.join(PACKAGES, file), 'utf8')
      .matchAll(/^(?:import|export|\}) .*from '(\.[^']*)(?<!\.json)';$/gm),
  ].map(([, specifier]) => ({ file, target: path.posix.join(path.posix.dirname(file), specifier) })),
);
const isInCore = (file) => file.startsWith('core/');
const layerOf = (file) => LAYERS.indexOf(file.split('/')[2].replace('.ts', ''));

test("core's folders import only those below them", () => {
  const own = imports.filter(({ file }) => isInCore(file));
  expect(own.length).toBeGreaterThan(500);
  expect(
    own.filter(({ file, target }) => !isInCore(target) || layerOf(target) < 0 || layerOf(target) > layerOf(file)),
  ).toEqual([]);
});

test('the other packages reach core only through its entries', () => {
  expect(imports.filter(({ file, target }) => !isInCore(file) && isInCore(target))).toEqual([]);
});
