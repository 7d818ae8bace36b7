// Makes the files here with the real engines: node make.js HERMES_V1 HERMES_0_12 CHROMIUM
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const esbuild = require('esbuild');
const { chromium } = require('playwright-core');
const { composeSourceMaps } = require('../../bundles/node_modules/metro-source-map');

const [hermes, oldHermes, browserPath] = process.argv.slice(2);
const run = (program, ...args) => spawnSync(program, args, { encoding: 'utf8' }).stderr;
const save = (file, text) => fs.writeFileSync(file, `${JSON.stringify(JSON.parse(text))}\n`);

function sample(file, format, ...args) {
  run(hermes, '-w', `-sample-profiling=${format}`, `-profiling-out=${file}`, ...args);
  save(file, fs.readFileSync(file, 'utf8'));
}

async function make() {
  process.chdir(__dirname);
  esbuild.buildSync({ entryPoints: ['src/main.js'], outfile: 'app.js', bundle: true, minify: true, sourcemap: true });
  save('hermes-0.12.json', run(oldHermes, '-w', '-sample-profiling', 'app.js'));
  sample('hermes-v1.json', 'tracery', '-g', '-fno-inline', 'app.js');
  sample('hermes-v1.cpuprofile', 'chrome', '-g', '-fno-inline', 'app.js');
  // As in a release build: bytecode without lines, and a map from its addresses.
  run(hermes, '-w', '-fno-inline', '-emit-binary', '-output-source-map', '-out', 'app.hbc', 'app.js');
  const maps = ['app.js.map', 'app.hbc.map'].map((file) => JSON.parse(fs.readFileSync(file, 'utf8')));
  save('app.hbc.map', JSON.stringify(composeSourceMaps(maps)));
  sample('hermes-v1-bytecode.json', 'tracery', 'app.hbc');

  const browser = await chromium.launch({ executablePath: browserPath });
  const page = await browser.newPage();
  const session = await page.context().newCDPSession(page);
  await session.send('Profiler.enable');
  await session.send('Profiler.start');
  await page.addScriptTag({ content: `${fs.readFileSync('app.js', 'utf8')}//# sourceURL=http://localhost/app.js?v=1` });
  save('chrome.cpuprofile', JSON.stringify((await session.send('Profiler.stop')).profile));
  await browser.close();
  for (const file of ['app.js', 'app.hbc']) fs.rmSync(file);
}

void make();
