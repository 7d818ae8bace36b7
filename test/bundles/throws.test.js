// Each throw of a generated project has the same top frame with and without us, once the source map is applied.
// THROW_RUNS=20 builds more projects.
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { after, test } = require('node:test');
const { range, uniq } = require('lodash');
const { writeFiles } = require('../support/folders');
const { OPTIONS, throwingProject, topFrames } = require('../support/throwing-project');
const { MAPPING_HOSTS } = require('./mapping-hosts');

const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'inline-throws-')));
after(() => fs.rmSync(root, { recursive: true }));

const project = (files) =>
  writeFiles(fs.mkdtempSync(path.join(root, 'app-')), { 'package.json': { type: 'module' }, ...files });

const underNode = (file) => execFileSync(process.execPath, ['--enable-source-maps', file], { encoding: 'utf8' });

async function buildBoth(build, folder, ourOptions) {
  const side = async (name, options) => {
    const { file, run = underNode } = await build(folder, path.join(folder, name), options);
    return { file, code: fs.readFileSync(file, 'utf8'), frames: topFrames(run(file)) };
  };
  return [await side('plain'), await side('ours', ourOptions)];
}

function mapOf({ file, code }) {
  const inline = /sourceMappingURL=data:.*base64,(.*)/.exec(code)?.[1];
  return JSON.parse(inline ? Buffer.from(inline, 'base64').toString() : fs.readFileSync(`${file}.map`, 'utf8'));
}

for (const [name, build] of Object.entries(MAPPING_HOSTS)) {
  test(`${name}: each throw is reported where it is written`, async () => {
    for (const seed of range(Number(process.env.THROW_RUNS ?? 1))) {
      const files = throwingProject(seed);
      const [plain, ours] = await buildBoth(build, project(files), { ...OPTIONS, functions: { auto: seed % 2 === 1 } });
      assert.equal(uniq(plain.frames.map((frame) => frame.split(':')[0])).length, 4, 'each file throws');
      const callsIn = ({ code }) => code.match(/case\d+level\d\)?\(given\);/g)?.length ?? 0;
      assert.ok(callsIn(ours) <= callsIn(plain) / 5 && ours.code !== plain.code, 'too little was inlined');
      // Terser has no mapping for the `.` or `[` of `read().x`, so that takes the place of what comes before it.
      const moved = ours.frames.filter((frame, at) => frame !== plain.frames[at]);
      if (!name.includes('minifier') || moved.length > plain.frames.length / 10)
        assert.deepEqual(ours.frames, plain.frames);

      const { sources, sourcesContent } = mapOf(ours);
      for (const file of ['src/main.js', 'src/high.js', 'src/deep/low.js', 'node_modules/kit/index.js']) {
        const namesIn = (list) => list.filter((source) => source.includes(file));
        assert.equal(namesIn(sources).length, 1, `${file} is once in ${sources.join()}`);
        if (name !== 'Babel') assert.deepEqual(namesIn(sources), namesIn(mapOf(plain).sources));
        assert.equal(sourcesContent[sources.indexOf(namesIn(sources)[0])], files[file]);
      }
    }
  });

  test(`${name}: a file's own map is followed if it is without us`, async () => {
    const folder = project({
      'lib/check.ts': `interface Unused {\n  a: 1;\n  b: 2;\n}\nconst LIMIT = 3;
        export function called(n: number): void {\n  if (n > LIMIT) throw new Error('called');\n}
        /*! @inline */ export function pasted(n: number): void {\n  if (n > LIMIT) throw new Error('pasted');\n}`,
      'src/main.js': `import { called, pasted } from './built.js';
        const stacks = [];
        try { called(Date.now()); } catch (error) { stacks.push(error.stack); }
        try { pasted(Date.now()); } catch (error) { stacks.push(error.stack); }
        (typeof print === 'function' ? print : console.log)(JSON.stringify(stacks));`,
    });
    const options = { entryPoints: ['lib/check.ts'], outfile: 'src/built.js', legalComments: 'inline' };
    require('esbuild').buildSync({ ...options, absWorkingDir: folder, sourcemap: true });
    const [plain, ours] = await buildBoth(build, folder, { sources: 'src/*.js' });
    assert.equal(ours.code.match(/\(Date.now\(\)\)/g).length, 1, 'one call is inlined');
    assert.match(plain.frames.join(), /^(check\.ts:7,check\.ts:10|built\.js:\d,built\.js:\d)$/);
    assert.deepEqual(ours.frames, plain.frames);
  });
}

test('Metro names the functions of a file that has left the bundle', async () => {
  const folder = project({
    'src/size.ts': '/** @inline */\nexport const sizeOf = (box: { size: number }): number => box.size;',
    'src/main.js': `import { sizeOf } from './size';
      try { print(sizeOf(globalThis.box)); } catch (error) { print(JSON.stringify([error.stack])); }`,
  });
  const { file, run } = await MAPPING_HOSTS.Metro(folder, path.join(folder, 'out'), {});
  assert.doesNotMatch(fs.readFileSync(file, 'utf8').split('//#')[0], /sizeOf/);
  assert.match(run(file), /at sizeOf \(.*size\.ts:2:/);
});

test('in a Vite build, code that is pasted after another plugin has compiled the file maps to its call', async () => {
  const folder = project({
    'src/size.js': '/** @inline */ export const sizeOf = (box) => box.size;',
    'src/main.js': `import { sizeOf } from './size.js';
      try {
        console.log(sizeOf(globalThis.box));
      } catch (error) { console.log(JSON.stringify([error.stack])); }`,
  });
  const handler = (code, filename) => {
    if (!filename.endsWith('main.js')) return undefined;
    const compiled = require('@babel/core').transformSync(code, { filename, sourceMaps: true });
    return { code: compiled.code, map: compiled.map };
  };
  const compiler = { name: 'compiler', transform: { order: 'pre', handler } };
  const { file } = await MAPPING_HOSTS.Vite(folder, path.join(folder, 'out'), {}, [compiler]);
  assert.deepEqual(topFrames(underNode(file)), ['main.js:3']);
});
