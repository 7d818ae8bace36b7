const { existsSync } = require('node:fs');
const path = require('node:path');
const { chromium } = require('playwright-core');

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

function findChromium() {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => path.join(folder, name))).find(existsSync);
  const file = process.env.CHROMIUM || onPath;
  if (!file) throw new Error('Chromium is not on PATH. Install it, or set CHROMIUM to its executable.');
  return file;
}

function launchChromium(more = []) {
  // The browser itself has no business on the network either.
  const args = ['--disable-gpu', '--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'];
  return chromium.launch({ executablePath: findChromium(), args: [...args, ...more] });
}

module.exports = { launchChromium };
