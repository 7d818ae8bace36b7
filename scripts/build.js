// Bundles every package. With --package, also writes what only an installed package needs: declarations and licences.
const { bundle } = require('./build/bundle');
const { ENTRIES } = require('./build/entries');

async function build() {
  await Promise.all(ENTRIES.map(bundle));
  if (!process.argv.includes('--package')) return;
  require('./build/declarations').writeDeclarations(ENTRIES);
  require('./build/extras').writeExtras();
}

build().catch((error) => {
  console.error(`The build failed: ${error.message}`);
  process.exitCode = 1;
});
