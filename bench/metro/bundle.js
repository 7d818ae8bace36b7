// Bundles one entry with Metro. Reads a request as JSON from standard input and prints the bundle.
const { readFileSync } = require('node:fs');
const path = require('node:path');
const { installedFile } = require('../harness/install');
const { build, releaseConfig } = require('./release');

const { entry, library, options, isEager } = JSON.parse(readFileSync(0, 'utf8'));

/** For a library that is built from its source files, not from those that its package.json names. */
const resolveRequest = (context, specifier, platform) =>
  context.resolveRequest(
    context,
    specifier === library.name ? installedFile(library.name, library.entry) : specifier,
    platform,
  );
const sources =
  library && `node_modules/${library.name}/${path.dirname(library.entry)}/**/*${path.extname(library.entry)}`;

const plain = releaseConfig({
  resolver: { ...(library && { resolveRequest }) },
  transformer: {
    ...(isEager && { getTransformOptions: async () => ({ transform: { inlineRequires: false } }) }),
  },
});
// Loading the adapter is part of a build's time, so a plain build does without.
const config = options ? require('../../packages/preset/dist/metro').withInline(plain, { ...options, sources }) : plain;

void build(config, entry).then((code) => process.stdout.write(code));
