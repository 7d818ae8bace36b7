// Shows that the property test notices a broken engine. See docs/evidence.md.
const { alone } = require('../modes/plain');
const { checkPrograms } = require('../property');
const { buildWith, editedSource } = require('./bundle');
const FAULTS = require('./table');

const RUN = { mode: alone, seed: 1, count: 10_000, shrink: false };

async function main() {
  const edits = FAULTS.map(editedSource);
  let longest = 0;
  let caught = 0;
  for (const [at, [name, file]] of FAULTS.entries()) {
    const { failure, programs } = checkPrograms({ ...RUN, load: await buildWith(edits[at]) });
    const how = failure?.includes('The traces differ') ? 'a different trace' : 'an error';
    console.log(`${failure ? `Caught at program ${programs + 1}, by ${how}` : 'MISSED'}: ${name} (${file})`);
    if (!failure) continue;
    caught++;
    longest = Math.max(longest, programs + 1);
  }
  // A catch counts only if the engine as it is passes the same programs.
  const control = checkPrograms({ ...RUN, count: longest });
  if (control.failure) throw new Error(`The engine fails with no fault put in.\n${control.failure}`);
  console.log(`${caught} of ${FAULTS.length} faults caught. With none, the same ${longest} programs are clean.`);
  if (caught < FAULTS.length) process.exitCode = 1;
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
