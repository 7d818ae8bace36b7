// Each folder of ../programs is a project that reports through `log`. Its main file opens with what must hold, the
// preset's options and perhaps a `harness` line:
//   cjs           the package has no "type", so Node tells modules by their syntax
//   tsc           only tsc gives it its meaning
//   decorators    it has legacy decorators; with `metadata`, emitDecoratorMetadata is on
//   runtimeDefs   the defined names exist at run time in the compiled program too
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, test } = require('node:test');
const { ORDERS, fromCheckout, node, preset, project, transform } = require('../support');

const FOLDER = path.join(__dirname, '..', 'programs');
const TSC = path.join(path.dirname(fromCheckout.resolve('typescript/package.json')), 'bin', 'tsc');
const typeScript = [fromCheckout('@babel/preset-typescript'), { allowDeclareFields: true }];

const mapFiles = (files, change) => Object.fromEntries(Object.entries(files).map(([name, text]) => change(name, text)));
const asJavaScript = (name) => name.replace(/\.ts$/, '.js');

function prelude(define) {
  const assignments = Object.entries(define).map(([key, value]) => {
    const names = key.split('.');
    const holder = names.slice(0, -1).reduce((object, name) => `(${object}.${name} ??= {})`, 'globalThis');
    return key.startsWith('import.meta') ? '' : `${holder}.${names.at(-1)} = ${JSON.stringify(value)};`;
  });
  return ['globalThis.log = console.log;', ...assignments].join('\n');
}

for (const name of fs.readdirSync(FOLDER)) {
  const folder = path.join(FOLDER, name);
  const files = Object.fromEntries(
    fs.readdirSync(folder).map((file) => [file, fs.readFileSync(path.join(folder, file), 'utf8')]),
  );
  const main = files['main.js'] ?? files['main.ts'];
  const [options, harness] = ['options', 'harness'].map((key) =>
    JSON.parse(main.match(`// ${key}: (.*)`)?.[1] ?? '{}'),
  );
  const define = options.consts?.define ?? {};
  const parserOpts = { plugins: ['typescript', ...(harness.decorators ? ['decorators-legacy'] : [])] };

  const run = (sources, isCompiled = true) => {
    const root = project({
      ...sources,
      'package.json': harness.cjs ? {} : { type: 'module' },
      'prelude.cjs': prelude(isCompiled && !harness.runtimeDefs ? {} : define),
      'tsconfig.json': {
        compilerOptions: {
          noCheck: true,
          target: 'es2022',
          module: 'esnext',
          experimentalDecorators: !!harness.decorators,
          emitDecoratorMetadata: !!harness.metadata,
        },
      },
    });
    if (sources['main.ts']) node(root, TSC);
    return node(root, '--no-warnings', '--require', './prelude.cjs', 'main.js');
  };
  const compile = (presets, rename = (file) => file) =>
    mapFiles(files, (filename, text) => [
      rename(filename),
      transform(text, presets, { cwd: folder, filename, parserOpts }).code,
    ]);
  const kept = () => compile([[preset, { onSkip: 'error', ...options }]]);

  describe(`${name}: ${main.match(/must: (.*)/)[1]}`, () => {
    test('in a pass of its own, with types kept for tsc', () => {
      const output = kept();
      for (const [filename, text] of Object.entries(output)) transform(text, [], { filename, parserOpts });
      assert.match(run(output), /./);
      assert.equal(run(output), run(files, false));
    });

    if (harness.tsc) return;

    if (files['main.ts']) {
      test('with types kept for esbuild', () => {
        const strip = (sources) =>
          mapFiles(sources, (file, text) => [
            asJavaScript(file),
            fromCheckout('esbuild').transformSync(text, { loader: 'ts', keepNames: true }).code,
          ]);
        assert.equal(run(strip(kept())), run(strip(files), false));
      });
    }

    for (const [order, beside] of ORDERS) {
      test(`beside preset-typescript, ${order}`, () => {
        assert.equal(
          run(compile(beside(typeScript, options), asJavaScript)),
          run(compile([typeScript], asJavaScript), false),
        );
      });
    }
  });
}
