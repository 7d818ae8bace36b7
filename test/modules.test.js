// Each file in fixtures/modules is a small project. After a first line that says what must hold come sections:
//   --- options      the preset's options, as JSON; `sources` is every file unless given
//   --- <file>       a file; the one called main is the entry
//   === <file>       what the preset makes of that file, if it changes it
//   === skipped      the skips reported
//   === log          what the program logs, before and after
// UPDATE_FIXTURES=1 writes the === sections anew.
const fs = require('node:fs');
const path = require('node:path');
const { unzip, zipObjectDeep } = require('lodash');
const { FOLDER, readFixture } = require('./modules/fixtures');
const { compileFile } = require('./modules/project');
const { startRunner } = require('./modules/run');
const { temporaryFolders } = require('./support/folders');

const makeFolder = temporaryFolders();

let runner;
beforeAll(() => void (runner = startRunner()));
afterAll(() => runner.stop());

/** `{ 'a.b': 1 }` as `{ a: { b: 1 } }`: what the uncompiled program finds in place of the defined names. */
function globalsOf(options) {
  return zipObjectDeep(...unzip(Object.entries(options.consts?.define ?? {})));
}

function compileAll(root, names, options) {
  const [before, after, sections, skips] = [{}, {}, [], []];
  for (const name of names) {
    const file = path.join(root, name);
    before[file] = compileFile(root, name, undefined, { comments: false }).code;
    const { code, metadata } = compileFile(root, name, options, { comments: false });
    after[file] = code;
    if (code !== before[file]) sections.push(`=== ${name}\n${code}\n`);
    for (const { status, line, message } of metadata.inlining) {
      if (status === 'skipped') skips.push(`${name}:${line} ${message.split('\n')[0]}\n`);
    }
  }
  if (skips.length > 0) sections.push(`=== skipped\n${skips.join('').replaceAll(root + path.sep, '')}`);
  return { before, after, sections };
}

test.each(fs.readdirSync(FOLDER))('%s', async (name) => {
  const { input, files, options } = readFixture(path.join(FOLDER, name));
  const root = makeFolder({ 'package.json': {}, ...files });
  const code = Object.keys(files).filter((file) => /\.[jt]sx?$/.test(file));
  const { before, after, sections } = compileAll(root, code, options);

  const entry = code.find((file) => path.parse(file).name === 'main');
  const log = await runner.run({ root, entry, files: before, globals: globalsOf(options) });
  expect(await runner.run({ root, entry, files: after })).toEqual(log);

  const actual = `${sections.join('')}=== log\n${log.join('\n')}\n`;
  if (process.env.UPDATE_FIXTURES) fs.writeFileSync(path.join(FOLDER, name), input + actual);
  expect(input + actual).toBe(fs.readFileSync(path.join(FOLDER, name), 'utf8'));
});
