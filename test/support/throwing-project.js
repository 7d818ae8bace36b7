// Generates a project in which every case throws, somewhere in or around inlined code, and prints its stack.
const fc = require('fast-check');

/** Each throws on its last line when `v` is the value. */
const FAULTS = [
  ['plain', "if (v.size > 0)\n  throw new Error('too big');"],
  ['plain', 'sum += 1;\nsum += v.missing.deep;'],
  ['plain', 'sum += 1;\nv.missing(sum);'],
  ['plain', 'sum += 1;\nsum = new v.missing();'],
  ['plain', 'sum += 1;\nv(sum);'],
  ['plain', 'sum = [\n  1,\n  v.missing[0],\n].length;'],
  ['nothing', 'sum += v.size;'],
  ['nothing', 'sum += 1;\nv.size = sum;'],
  ['nothing', 'sum += 1;\nsum += v[sum];'],
  ['symbol', 'sum += 1;\nsum = v * sum;'],
];

const body = (fault, last) => `let sum = 0;\n${fault}\n${last}`;
const MARK = '/** @inline */';

/** Each gives the declaration of `name`, and statements that run the fault on `v`. */
const CARRIERS = [
  (name, fault) => [
    `${MARK}\nexport function ${name}(v) {\n${body(fault, 'return sum;')}\n}`,
    (v) => `keep(${name}(${v}));`,
  ],
  (name) => [`${MARK}\nexport const ${name} = (v) =>\n  v.missing.deep;`, (v) => `keep(1 +\n${name}(${v}));`],
  (name, fault) => [
    `export class ${name} {\n${MARK}\nconstructor(v) {\n${body(fault, 'this.sum = sum;')}\n}\n}`,
    (v) => `const made = new ${name}(${v});\nkeep(made.sum);`,
  ],
  (name, fault) => [
    `export class ${name} {\n${MARK}\nrun(v) {\n${body(fault, 'return sum;')}\n}\n}`,
    (v) => `const made = new ${name}();\nkeep(made);\nkeep(made.run(${v}));`,
  ],
  (name, fault) => [
    `${MARK}\nexport function* ${name}(v) {\nyield 1;\n${body(fault, 'yield sum;')}\n}`,
    (v) => `for (const item of ${name}(${v}))\n  keep(item);`,
  ],
  (name, fault) => [
    `export class ${name} {\nconstructor(v) {\nthis.v = v;\n}\n${MARK}\nget total() {\nconst v = this.v;\n${body(fault, 'return sum;')}\n}\n}`,
    (v) => `const made = new ${name}(${v});\nkeep(made.total);`,
  ],
  // The fault is in a callback, so it maps to the caller's file from inside another's code.
  (name, fault) => [
    `${MARK}\nexport function ${name}(value, use) {\nif (typeof use !== 'function') return 0;\nreturn use(value);\n}`,
    (v) => `keep(${name}(${v}, (v) => {\n${body(fault, 'return sum;')}\n}));`,
  ],
  (name, fault) => [
    `${MARK}\nexport function ${name}(value) {\nreturn /** @inline */ [value].map((v) => {\n${body(fault, 'return sum;')}\n});\n}`,
    (v) => `keep(${name}(${v}));`,
  ],
  // The fault is in the argument, after the call, or in the test that guards a method.
  (name) => [`${MARK}\nexport const ${name} = (v) =>\n  v + 1;`, (v) => `keep(${name}(\n(${v}).missing.deep));`],
  (name) => [`${MARK}\nexport const ${name} = (v) =>\n  v === 1 ? 1 : undefined;`, (v) => `keep(${name}(${v}).deep);`],
  (name) => [
    `export class ${name} {\n${MARK}\nof${name}() {\nreturn 1;\n}\n}`,
    () => `const made = keep(new ${name}()) ? new ${name}() : null;\nkeep(1);\nkeep(made.of${name}());`,
  ],
];

const ARGUMENTS = [() => 'given', (value) => `values.${value}`, (value) => `read('${value}')`];

/** A file may import those before it. Each has the specifier for the files in `src`. */
const FILES = [
  ['node_modules/kit/index.js', 'kit'],
  ['src/deep/low.js', './deep/low.js'],
  ['src/high.js', './high.js'],
  ['src/main.js'],
];

const aCase = fc.record({
  fault: fc.constantFrom(...FAULTS),
  argument: fc.constantFrom(...ARGUMENTS),
  // The file of the fault, and those of the functions that lead to it.
  levels: fc.array(fc.nat(FILES.length - 1), { minLength: 1, maxLength: 3 }),
});

/** `main.js` prints a line of JSON, with the stack of each case. */
function throwingProject(seed, count = 60) {
  const parts = FILES.map(() => ({ imports: [], code: [] }));
  const link = (name, from, to) => {
    if (from !== to) parts[to].imports.push(`import { ${name} } from '${FILES[from][1]}';`);
  };
  const main = FILES.length - 1;
  const cases = fc.sample(aCase, { seed, numRuns: count }).map(({ fault: [value, fault], argument, levels }, index) => {
    let [file, ...callers] = levels.toSorted((a, b) => a - b);
    let name = `Case${index}`;
    const [declaration, use] = CARRIERS[index % CARRIERS.length](name, fault);
    parts[file].code.push(declaration);
    let statements = use(argument(value));
    for (const [level, caller] of callers.entries()) {
      link(name, file, caller);
      [name, file] = [`case${index}level${level}`, caller];
      parts[file].code.push(`${MARK}\nexport function ${name}(given) {\nkeep(${level});\n${statements}\n}`);
      statements = `${name}(given);`;
    }
    link(name, file, main);
    return `attempt(values.${value}, (given) => {\n${statements}\n});`;
  });
  parts[main].code.unshift(
    `const stacks = [];\nfunction attempt(given, run) {\ntry {\nrun(given);\nstacks.push('');\n} catch (error) {\nstacks.push(error.stack);\n}\n}`,
  );
  // A helper below its call must not move the lines between them.
  const isLate = (code) => /export function/.test(code);
  const { code } = parts[main];
  parts[main].code = [...code.filter((each) => !isLate(each)), ...cases, ...code.filter(isLate)];
  parts[main].code.push("(typeof print === 'function' ? print : console.log)(JSON.stringify(stacks));");
  parts[main].imports.unshift("import './tools.js';");

  return {
    ...Object.fromEntries(FILES.map(([file], at) => [file, [...parts[at].imports, ...parts[at].code, ''].join('\n')])),
    'node_modules/kit/package.json': { name: 'kit', type: 'module', main: 'index.js' },
    'src/tools.js': `globalThis.values = { plain: { size: 1 }, nothing: null, symbol: Symbol() };
globalThis.read = (name) => values[name];
globalThis.keep = (value) => void (globalThis.kept = value);\n`,
  };
}

/** The options that let the project's package be inlined from. */
const OPTIONS = { onSkip: 'ignore', sources: ['src/**/*.js', 'node_modules/kit/*.js'] };

/** The file and line of the top frame of each stack that the project printed. */
function topFrames(printed) {
  return JSON.parse(printed).map((stack) => /^\s+at .*?(\w+\.[jt]s:\d+):\d+\)?$/m.exec(stack)?.[1]);
}

module.exports = { OPTIONS, throwingProject, topFrames };
