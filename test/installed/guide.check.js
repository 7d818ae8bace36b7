// Follows docs/guide.md from top to bottom, as a reader does in a clone.
const fs = require('node:fs');
const path = require('node:path');
const { temporaryFolders } = require('../support/folders');
const { copyTracked, ROOT, run } = require('./shell');

const APP = 'examples/guide';
const makeFolder = temporaryFolders();

// The section on React Native needs a device.
const [page] = fs.readFileSync(path.join(ROOT, 'docs/guide.md'), 'utf8').split(/^## React Native$/m);
const fences = [...page.matchAll(/^```(\w+)\n([^]*?)^```$/gm)].map(([, language, text]) => ({ language, text }));

/** Sizes change with the compiler, and times and their verdict with the machine. */
const withoutFigures = (text) => text.replace(/^Time .*/m, 'Time').replace(/ *[-+]?\d[\d.,]*/g, '#');

function applyDiff(file, diff) {
  const without = (sign) => diff.replace(new RegExp(`^[${sign}].*\n`, 'gm'), '').replace(/^./gm, '');
  const source = fs.readFileSync(file, 'utf8');
  expect(source).toContain(without('+'));
  fs.writeFileSync(file, source.replace(without('+'), without('-')));
}

test('each command of the guide works, and prints what the guide shows', () => {
  const clone = makeFolder();
  const app = copyTracked(path.join(ROOT, APP), path.join(clone, APP));
  const read = (file) => fs.readFileSync(path.join(app, file), 'utf8');

  // The package has been packed once for all of the checks.
  const [packing, ...steps] = fences;
  expect(packing.text).toBe('npm pack\n');
  fs.copyFileSync(process.env.PACKED_PRESET, path.join(clone, 'babel-preset-inline-0.0.0.tgz'));

  let printed;
  let beforeMark;
  const follow = {
    sh(text) {
      printed = run(text.startsWith('cd ') ? clone : app, 'sh', '-ec', `exec 2>&1\n${text}`);
    },
    text: (text) =>
      expect(withoutFigures(printed).split('\n')).toEqual(
        expect.arrayContaining(withoutFigures(text).trimEnd().split('\n')),
      ),
    js: (text) => expect(text).toBe(read('build.js')),
    diff(text) {
      beforeMark = read('dist/main.js');
      applyDiff(path.join(app, 'src/hose.js'), text);
    },
  };
  for (const { language, text } of steps) follow[language](text);

  // The profile takes out the generator, and the mark the objects.
  expect(beforeMark).not.toContain('of neighbours(');
  expect(beforeMark).toContain('new Vec(0, 1)');
  expect(read('dist/main.js')).not.toContain('new Vec(0, 1)');
});
