// `npm start`: compiles orders.js, shows it before and after, and runs both.
const babel = require('@babel/core');
const fs = require('node:fs');
const path = require('node:path');
const vm = require('node:vm');
const preset = require('babel-preset-inline');

const ORDERS = [
  { open: true, lines: [{ price: 1250, quantity: 2 }] },
  { open: false, lines: [{ price: 9900, quantity: 1 }] },
  {
    open: true,
    lines: [
      { price: 4000, quantity: 1 },
      { price: 550, quantity: 3 },
    ],
  },
];

const transform = (code, presets) => babel.transformSync(code, { configFile: false, babelrc: false, presets }).code;

function run(code) {
  const exports = {};
  const commonJs = transform(code, [[require('@babel/preset-env'), { targets: { node: 'current' } }]]);
  vm.compileFunction(commonJs, ['exports', 'require'])(exports, require);
  return exports.amountDue(ORDERS);
}

const before = fs.readFileSync(path.join(__dirname, 'orders.js'), 'utf8');
const after = transform(before, [preset]);
const results = [run(before), run(after)];

console.log(`--- Before: examples/orders.js\n\n${before}\n--- After\n\n${after}\n`);
console.log(`--- Running both\n\nBefore: ${results[0]}\nAfter:  ${results[1]}`);
if (results[0] !== results[1]) process.exitCode = 1;
