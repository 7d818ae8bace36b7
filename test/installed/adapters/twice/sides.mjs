// Usage: sides.mjs PACKAGE. Prints what Vite's dev server gives its server, and then the browser, for one module.
import { inline } from 'babel-preset-inline/vite';
import { viteServer } from './hosts.mjs';

const project = { root: process.cwd(), plugins: [inline()], warn: console.warn };
const server = await viteServer(process.argv[2], project);
console.log((await server.ssrLoadModule('/app.js')).token());
console.log((await server.transformRequest('/app.js')).code);
process.exit();
