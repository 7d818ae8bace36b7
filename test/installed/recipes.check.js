// Builds the apps that run the preset from a Babel config, and looks for calls that should be gone.
const fs = require('node:fs');
const { packedApps } = require('./apps');

const useApp = packedApps();

function testSourceMaps(app) {
  test('maps a throw in inlined code to its own file, through the input map', () => {
    app.write({
      'maps/size.mjs': '\n/** @inline */ export const sizeOf = (box) => box.size;',
      'maps/main.mjs': `import { sizeOf } from './size.mjs';
        for (const run of [() => sizeOf(globalThis.box), () => null.size])
          try { run(); } catch ({ stack }) { console.log(/\\w+\\.\\w+:\\d+/.exec(stack)[0]); }`,
      'maps/build.cjs': `const inputSourceMap = { version: 3, sources: ['main.ts'], names: [], mappings: 'AAUA;AACA;AACA' };
        const presets = [[require.resolve('babel-preset-inline'), { sources: 'maps/*.mjs' }]];
        const options = { presets, inputSourceMap, sourceMaps: 'inline', configFile: false, babelrc: false };
        require('fs').writeFileSync('maps/out.mjs', require('@babel/core').transformFileSync('maps/main.mjs', options).code);`,
    });
    expect(app.sh('node maps/build.cjs && node --enable-source-maps maps/out.mjs')).toBe('size.mjs:2\nmain.ts:12');
    expect(app.read('maps/out.mjs')).toContain('globalThis.box.size');
  });
}

describe('the Babel 7 CLI', () => {
  const app = useApp('babel-7');

  test('builds an app that runs with no calls left', () => {
    app.run('npm', 'run', 'build');
    expect(app.run('node', 'dist/main.js')).toBe('net 2000, gross 2400');
    expect(app.read('dist/main.js')).not.toMatch(/lineTotal|addVat|VAT_PERCENT|__DEV__|nofn|import/);
  });
});

describe('the oldest Babel that is supported', () => {
  const app = useApp('babel-oldest');
  testSourceMaps(app);

  test('passes the whole fixture suite', () => {
    expect(app.run('node', require.resolve('./fixtures-on-another-babel'))).toMatch(
      /^[1-9]\d* fixtures hold on Babel 7\.22\./,
    );
  });
});

describe('the Babel 8 CLI under Node 24', () => {
  const app = useApp('babel-8');
  testSourceMaps(app);
  const node24 = (...args) => app.run(app.at('node_modules/.bin/node'), ...args);

  test('is what is installed', () => {
    expect(node24('-p', 'process.version + " " + require("@babel/core").version')).toMatch(/^v24\.\S+ 8\./);
  });

  test('builds an app that runs with no calls left', () => {
    app.run('npm', 'run', 'build');
    expect(node24('dist/main.js')).toBe('2:05');
    expect(app.read('dist/main.js')).not.toMatch(/divmod|twoDigits|SECONDS_PER_MINUTE|nofn|import/);
  });

  test('passes the whole fixture suite', () => {
    expect(node24(require.resolve('./fixtures-on-another-babel'))).toMatch(/^[1-9]\d* fixtures hold on Babel 8\./);
  });

  test('is the Babel that explain uses', () => {
    expect(app.explained('src')).toEqual(expect.arrayContaining(['divmod', 'twoDigits']));
  });
});

describe('webpack with babel-loader', () => {
  const app = useApp('webpack');

  test('builds a bundle that runs with no calls left', () => {
    app.run('npm', 'run', 'build');
    expect(app.run('node', 'dist/main.js')).toBe('hello {"inline":2,"that":1} 10');
    expect(app.read('dist/main.js')).not.toMatch(/lazily|isLongWord|MIN_LENGTH|\.(filter|countBy)\(\(?word/);
  });
});

describe('Vite', () => {
  const app = useApp('vite');

  test('builds two entries that share only inlined helpers, with no shared chunk', () => {
    app.run('npm', 'run', 'build');
    const chunks = fs.readdirSync(app.at('dist/assets')).sort();
    expect(chunks).toEqual([expect.stringMatching(/^editor-/), expect.stringMatching(/^game-/)]);

    const files = chunks.map((chunk) => `dist/assets/${chunk}`);
    expect(files.map((file) => app.run('node', file))).toEqual(['projected 3,4', 'travelled 18']);
    for (const file of files) expect(app.read(file)).not.toMatch(/dotProduct|lengthOf|nofn|import/);
  });

  test('has a Babel config that explain can use', () => {
    expect(app.explained('src/game.ts').sort()).toEqual(['lengthOf', 'nofn.sum']);
  });

  test('would make a shared chunk without Babel', () => {
    const config = app.read('vite.config.js').replace('babel(babelConfig), ', '');
    fs.writeFileSync(app.at('plain.config.js'), config);
    app.run('npm', 'run', 'build', '--', '--config', 'plain.config.js', '--outDir', 'plain');
    expect(fs.readdirSync(app.at('plain/assets'))).toHaveLength(3);
  });
});

describe('Jest with babel-jest and coverage', () => {
  const app = useApp('jest');

  test('passes tests of the result and of the calls being gone, and counts inlined code where it was written', () => {
    const { numPassedTests, coverageMap } = JSON.parse(app.run('npx', 'jest', '--json', '--no-cache'));
    expect(numPassedTests).toBe(2);

    const { s: counts, statementMap } = coverageMap[app.at('src/grades.js')];
    const lines = app.read('src/grades.js').split('\n');
    const timesRun = (text) =>
      counts[
        Object.keys(statementMap).find((id) => {
          const { line, column } = statementMap[id].start;
          return lines[line - 1].startsWith(text, column);
        })
      ];
    expect(["return 'A'", "return 'B'", "return 'C'", 'score + 5'].map(timesRun)).toEqual([2, 1, 0, 3]);
  });
});

describe("Metro with React Native's preset", () => {
  const app = useApp('metro');
  const binaries = { linux: 'linux64-bin', darwin: 'osx-bin', win32: 'win64-bin' }[process.platform];
  const runOnHermes = () => app.run(app.at('node_modules/hermes-engine-cli', binaries, 'hermes'), '-w', 'dist/main.js');

  test.each([
    ['with', []],
    ['without', ['--no-package-exports']],
  ])('builds a bundle, %s package exports, that runs on Hermes with no calls left', (_, flags) => {
    app.run('npm', 'run', 'build', '--', ...flags);
    expect(runOnHermes()).toBe('28,68,48 99+ 1,4,9,16');
    expect(app.read('dist/main.js')).not.toMatch(/rowHeight|ROW_GAP|capAt|\.map\(rows/);
  });

  test('has a Babel config that explain can use', () => {
    expect(app.explained('src', '!src/squares.js')).toEqual(expect.arrayContaining(['capAt', 'rowHeight']));
  });

  test('does not serve an importer from its cache once a source has changed', () => {
    app.run('npm', 'run', 'build');
    fs.writeFileSync(app.at('src/layout.ts'), app.read('src/layout.ts').replace('ROW_GAP = 8', 'ROW_GAP = 1'));
    app.run('npm', 'run', 'build');
    expect(runOnHermes()).toBe('21,61,41 99+ 1,4,9,16');
  });
});
