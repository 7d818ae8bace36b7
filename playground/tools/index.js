// `npm run playground`: builds the page and serves it.
const path = require('node:path');
const { InvalidArgumentError, Option, program } = require('commander');
const { build } = require('./build');
const { serve } = require('./serve');

function parsePort(text) {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError('It must be from 0 to 65535.');
  return Number(text);
}

async function main({ port, outDir, buildOnly }) {
  await build(outDir);
  if (buildOnly) console.log(`The playground is in ${path.relative('.', outDir)}. Any static host can serve it.`);
  else console.log(`The playground is at ${(await serve(outDir, port)).url} (Ctrl+C stops it)`);
}

program
  .name('npm run playground --')
  .addOption(new Option('--port <number>', 'by default, a free one from 8000').env('PORT').argParser(parsePort))
  .option('--out-dir <folder>', 'where the page is written', path.join(__dirname, '..', 'dist'))
  .option('--build-only', 'write the page and exit')
  .parse();

main(program.opts()).catch((error) => {
  console.error(`The playground failed: ${error.message}`);
  process.exit(1);
});
