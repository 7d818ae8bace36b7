// tsc declares all the source. Each package gets the part that its entries' exports need, in dist/types,
// and for each entry a short file that gives those exports the shape of the bundle.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { PACKAGES, ROOT } = require('./entries');
const { Extraction } = require('./extraction');

const WRITERS = {
  plugin(extraction, { dist, name }, module) {
    const names = extraction.keepAll(module).filter((each) => each !== 'default');
    write(path.join(dist, `${name}.d.ts`), [
      importOf(['default as source', ...names], module),
      'declare function entry(...args: Parameters<typeof source>): ReturnType<typeof source>;',
      ...asFunction(names),
    ]);
  },

  adapter(extraction, { dist, name }, module) {
    extraction.keepAll(module);
    write(path.join(dist, `${name}.d.ts`), [`export * from '${specifierOf(module)}';`]);
  },

  library(extraction, { dist, name }, module) {
    // By name, since arethetypeswrong does not look behind `export *`.
    const names = extraction.keepAll(module).filter((each) => each !== 'default');
    const named = `export { ${names.join(', ')} } from '${specifierOf(module)}';`;
    // To an ES module, the default of a CommonJS declaration file is the whole file. A name gets through as it is.
    write(path.join(dist, 'types', `${name}-default.d.ts`), [`export { default as entry } from './${module}.js';`]);
    for (const extension of ['.d.ts', '.d.mts']) {
      write(path.join(dist, name + extension), [
        named,
        `export { entry as default } from './types/${name}-default.js';`,
      ]);
    }
  },

  ambient(extraction, { dist, name }, module) {
    extraction.keepGlobals(module);
    write(path.join(dist, `${name}.d.ts`), [`import '${specifierOf(module)}';`]);
  },
};

function writeDeclarations(entries) {
  const emitted = fs.mkdtempSync(path.join(os.tmpdir(), 'declarations-'));
  try {
    emitAll(emitted);
    for (const dist of new Set(entries.map((entry) => entry.dist))) {
      const types = path.join(dist, 'types');
      const extraction = new Extraction(emitted);
      fs.rmSync(types, { recursive: true, force: true });
      for (const entry of entries.filter((each) => each.dist === dist && each.kind in WRITERS)) {
        WRITERS[entry.kind](extraction, entry, `${entry.folder}/src/${entry.source.replace(/\.ts$/, '')}`);
      }
      for (const [module, text] of extraction.print()) write(path.join(types, `${module}.d.ts`), [text]);
    }
  } finally {
    fs.rmSync(emitted, { recursive: true });
  }
}

function emitAll(outDir) {
  const tsc = path.join(path.dirname(require.resolve('typescript/package.json')), 'bin', 'tsc');
  const flags = ['--noEmit', 'false', '--declaration', '--emitDeclarationOnly', '--noCheck', '--stripInternal'];
  execFileSync(process.execPath, [tsc, ...flags, '--rootDir', PACKAGES, '--outDir', outDir], {
    cwd: ROOT,
    stdio: 'inherit',
  });
}

function asFunction(names) {
  return [`declare namespace entry { export { ${[...names, 'entry as default'].join(', ')} }; }`, 'export = entry;'];
}

function importOf(names, module) {
  return `import { ${names.join(', ')} } from '${specifierOf(module)}';`;
}

function specifierOf(module) {
  return `./types/${module}.js`;
}

function write(file, lines) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, `${lines.join('\n')}\n`);
}

module.exports = { writeDeclarations };
