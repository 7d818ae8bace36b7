const { readFile } = require('node:fs/promises');
const path = require('node:path');
const esbuild = require('esbuild');
const { writeDocs } = require('./docs');
const { withoutNode } = require('./without-node');

const SOURCE = path.join(__dirname, '..', 'src');
const FOR_BROWSERS = { absWorkingDir: SOURCE, bundle: true, minify: true, target: 'es2022', logLevel: 'warning' };

/** `import text from './file?text'` gives a file's text, and `?bundle` the text of its bundle. */
const asText = {
  name: 'as-text',
  setup(build) {
    build.onLoad({ filter: /\.[jt]sx?$/ }, async ({ path: file, suffix }) => {
      if (suffix === '?text') return { contents: await readFile(file), loader: 'text' };
      if (suffix !== '?bundle') return undefined;
      const { outputFiles } = await esbuild.build({ ...FOR_BROWSERS, entryPoints: [file], write: false });
      return { contents: outputFiles[0].text, loader: 'text' };
    });
  },
};

/** Writes the static page into `folder`. */
async function build(folder) {
  const outdir = path.resolve(folder);
  await esbuild.build({
    ...FOR_BROWSERS,
    entryPoints: { index: 'index.html', style: 'style.css', 'docs/style': 'styles/docs.css', page: 'page/main.ts' },
    loader: { '.html': 'copy', '.svg': 'dataurl' },
    plugins: [asText],
    outdir,
  });
  await esbuild.build({
    ...FOR_BROWSERS,
    entryPoints: { compiler: 'compiler/worker.ts' },
    // The preset pastes the text of some of its own functions, whose names must reach the output as they are.
    minify: false,
    minifyWhitespace: true,
    inject: ['./node/process.ts'],
    plugins: [withoutNode],
    outdir,
  });
  await writeDocs(path.join(outdir, 'docs'));
}

module.exports = { build };
