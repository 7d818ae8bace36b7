const path = require('node:path');
const esbuild = require('esbuild');

const HOST = '127.0.0.1';

/** Serves a folder to this machine alone. */
async function serve(folder, port) {
  const context = await esbuild.context({ logLevel: 'silent' });
  const server = await context.serve({ servedir: path.resolve(folder), host: HOST, port });
  return { url: `http://${HOST}:${server.port}/`, close: () => context.dispose() };
}

module.exports = { serve };
