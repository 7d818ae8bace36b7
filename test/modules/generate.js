// Random projects: a few modules that define, import, re-export, change and log things, cycles included.
const fc = require('fast-check');

const MODULES = 5;
const NAMES = ['A', 'B', 'f', 'g', 'n'];

/** Every module exports every name, so that any import links. The choices come from `numbers`, which shrink well. */
function projectOf(numbers, hasCycles) {
  let position = 0;
  const below = (limit) => numbers[position++ % numbers.length] % limit;
  const pick = (...choices) => choices[below(choices.length)];
  const choose = (...makers) => pick(...makers)();

  function moduleOf(index) {
    const others = Array.from({ length: MODULES }, (_, other) => other).filter((other) =>
      hasCycles ? other !== index : other > index,
    );
    const from = () => `'${index % 2 ? '..' : '.'}/${fileOf(pick(...others))}'`;
    if (index > 0 && others.length > 0 && below(6) === 0) return [fileOf(index), `export * from ${from()};`];
    const [head, body] = [[], []];
    const values = ['A', 'B', 'n', 'own', 'table.size'];
    const callees = ['f', 'g', 'helper'];
    const local = new Set();

    for (let count = others.length && below(4); count > 0; count--) {
      const [name, alias] = [pick(...NAMES), `i${count}`];
      const isNamespace = below(4) === 0;
      head.push(
        isNamespace ? `import * as ${alias} from ${from()};` : `import { ${name} as ${alias} } from ${from()};`,
      );
      // Imports are what is being tested, so they come up more often.
      (/[fg]/.test(name) ? callees : values).push(...Array(3).fill(isNamespace ? `${alias}.${name}` : alias));
    }
    for (const name of NAMES) {
      if (others.length > 0 && below(6) === 0) head.push(`export { ${name} } from ${from()};`);
      else local.add(name);
    }
    const exists = (name) => !NAMES.includes(name) || local.has(name);
    const value = () => pick(...values.filter(exists), `${below(9)}`);
    const call = (argument) => `${pick(...callees.filter(exists))}(${argument})`;
    const foreignCall = (argument) =>
      `${pick(...callees.filter((name) => name.startsWith('i')), 'String')}(${argument})`;
    const initial = () =>
      choose(
        () => `${below(9)}`,
        () => `'m${index}'`,
        () => `${index}`,
        value,
        () => `${value()} + 1`,
      );
    const result = () =>
      choose(
        value,
        () => `x + ${value()}`,
        () => `(${foreignCall(2)}, ${local.has('n') ? 'n++' : 0}, x)`,
        () => `((before) => (${foreignCall(2)}, before))(${value()})`,
        () => `${foreignCall('x')} + ${value()}`,
        () => `(log(${index}, x), ${value()})`,
        () => (local.has('n') ? 'n++' : 'x'),
      );
    const fn = (name, exported) =>
      choose(
        () =>
          `/* @inline */ ${exported}function ${name}(x) { if (x === 1) return ${value()}; const A2 = x; return A2 + (${result()}); }`,
        () => `/* @inline */ ${exported}const ${name} = (x) => ${result()};`,
        () => `${exported}function ${name}(x) { return ${result()}; }`,
      );

    body.push(
      `const own = ${below(9)};`,
      `const table = ${pick('Object.freeze', '')}({ size: ${below(9)} });`,
      fn('helper', ''),
    );
    for (const name of local) {
      if (/[fg]/.test(name)) body.push(fn(name, 'export '));
      else body.push(`export ${name === 'n' ? 'let' : 'const'} ${name} = ${below(3) ? below(9) : initial()};`);
    }
    for (let count = index === 0 ? 5 : pick(0, 0, 1, 2); count > 0; count--) {
      const shown = choose(
        value,
        () => call(value()),
        () => `${value()}, ${call(call(1))}, ${value()}`,
        () => `((A, n) => ${foreignCall('n')})(0, 2)`,
      );
      const statement = `try { log('m${index}', ${shown}); } catch (error) { log('m${index}', error.name); }`;
      body.splice(below(3) ? body.length : below(body.length), 0, statement);
    }
    return [fileOf(index), [...head, ...body].join('\n')];
  }
  return Object.fromEntries(Array.from({ length: MODULES }, (_, index) => moduleOf(index)));
}

function fileOf(index) {
  return index % 2 ? `lib/m${index}.js` : `m${index}.js`;
}

const projects = fc
  .tuple(fc.array(fc.nat(5039), { minLength: 400, maxLength: 400 }), fc.boolean())
  .map(([numbers, hasCycles]) => projectOf(numbers, hasCycles));

module.exports = { projects };
