// Joins a variant, the modules it requires, its input and the timing loop into one script that any engine runs.
const drive = require('./drive');

const asFactory = (code) => `function (module, exports, require) {\n${code}\n}`;

function load(factories, name) {
  var module = { exports: {} };
  factories[name](module, module.exports, (dependency) => load(factories, dependency));
  return module.exports;
}

/** A statement that times the function which the expression `run` gives. */
const driving = (run, input, timing) => `(${drive.toString()})(
${run},
JSON.parse(${JSON.stringify(JSON.stringify(input))}),
${JSON.stringify(timing)});
`;

/** `modules` maps names to CommonJS source. The one named `main` exports the function to time. */
function script(modules, input, timing) {
  const factories = Object.entries(modules).map(([name, code]) => `${JSON.stringify(name)}: ${asFactory(code)}`);
  return `${load.toString()}\n${driving(`load({${factories.join(',\n')}}, 'main')`, input, timing)}`;
}

module.exports = { driving, script };
