const { mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const path = require('node:path');
const { build } = require('../tools/build');

/** The page goes below the root of the site, where an absolute URL would miss. */
module.exports = async () => {
  const site = mkdtempSync(path.join(tmpdir(), 'playground-'));
  process.on('exit', () => rmSync(site, { recursive: true, force: true }));
  Object.assign(process.env, { PLAYGROUND_SITE: site, PLAYGROUND_PATH: 'any/where/' });
  await build(path.join(site, process.env.PLAYGROUND_PATH));
};
