// Components beside React Compiler. The oracle is that compiler alone: what it compiles, and what React then does.
const presetReact = require('@babel/preset-react');
const reactCompiler = require('babel-plugin-react-compiler');
const { compile, eitherOrder } = require('../../../differential/compile');
const { countIn } = require('../../../differential/property');
const { Difference, expectSameTrace, repeatable, unlessRejected } = require('../../../differential/verdict');
const dialect = require('./dialect');
const { traceRenders } = require('./render');

const COMPONENTS = /\b(function|const) (View|useF)\d+/g;
const OUTLINED = /\bfunction _temp\d*\(/g;
const OUTLINED_CALLS = /(?<!function )\b_temp\d*\(/g;

/** Gives the code, and where each function that the compiler compiled starts in the source. */
function build(program, ours) {
  const compiled = [];
  const logEvent = (_, { kind, fnLoc }) => {
    if (kind === 'CompileSuccess') compiled.push(`${fnLoc?.start.line}:${fnLoc?.start.column}`);
  };
  const others = [
    [presetReact, { runtime: 'classic', useSpread: true, pure: false }],
    () => ({ plugins: [[reactCompiler, { logger: { logEvent } }]] }),
  ];
  return { code: compile(program, { ours, others, filename: 'program.jsx' }), compiled };
}

function describe(source, places) {
  const textAt = ([line, column]) => source.split('\n')[line - 1]?.slice(column, Number(column) + 30);
  return `[${places.map((place) => `${textAt(place.split(':'))}…`).join(', ')}]`;
}

function check(program, ours) {
  const alone = unlessRejected('React Compiler', () => build(program));
  const expected = repeatable(unlessRejected('Node', () => traceRenders(alone.code)));
  const { code, compiled } = build(program, ours);
  const lost = alone.compiled.filter((place) => !compiled.includes(place));
  const gained = compiled.filter((place) => !alone.compiled.includes(place));
  if (lost.length + gained.length > 0) {
    const [less, more] = [lost, gained].map((places) => describe(program.source, places));
    throw new Difference(`React Compiler no longer compiles ${less}, and newly compiles ${more}`, code);
  }
  expectSameTrace(expected, traceRenders(code), code);
  const written = countIn(program.source, COMPONENTS);
  const outlined = countIn(alone.code, OUTLINED);
  const counts = {
    components: { written, left: written - compiled.length },
    outlined: { written: outlined, left: new Set(code.match(OUTLINED_CALLS)).size },
  };
  return { code, events: expected.length, counts };
}

module.exports = { check, dialect: () => dialect, setups: eitherOrder({ sourceType: 'module' }) };
