// Serves the export's pages and API routes. `expo serve` would listen on every address.
const http = require('node:http');
const path = require('node:path');
const { createRequestHandler } = require('expo-server/adapter/http');

const handle = createRequestHandler({ build: path.join(__dirname, 'dist/server') });

http
  .createServer((request, response) => handle(request, response, (error) => response.end(String(error))))
  .listen(process.env.PORT, '127.0.0.1');
