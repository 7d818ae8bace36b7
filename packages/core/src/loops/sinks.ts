import { entry, callbackParameter, type Element, type Entry, type Sink } from './parts';
import { allocate, append, nothingToReduce } from './snippets';

/** Returns `answer` at the first element that passes (or fails, with `!`), and `otherwise` if there is none. */
export function search(sign: '' | '!', answer: (element: Element) => string, otherwise: string): Entry<Sink> {
  return entry<Sink>(1, (template) => {
    const test = callbackParameter(template, 'predicate');
    return {
      each: (element) =>
        `if (${sign}${test(element)}${element.isPresent ? ` && (${element.isPresent})` : ''}) return ${answer(element)};`,
      finish: `return ${otherwise};`,
    };
  });
}

function bestBy(operator: '<' | '>'): Entry<Sink> {
  return entry<Sink>(1, (template) => {
    const call = callbackParameter(template, 'callback');
    const [best, bestKey, key] = [template.variable('best'), template.variable('bestKey'), template.name('key')];
    return {
      // `key >= key` skips NaN, undefined and invalid dates. As the first best key, one of those could never be beaten.
      each: (element) => `const ${key} = ${call(element)};
        if ((${bestKey} === undefined ? ${key} >= ${key} : ${key} ${operator} ${bestKey}) && ${key} !== null) {
          ${best} = ${element.value};
          ${bestKey} = ${key};
        }`,
      finish: `return ${best};`,
    };
  });
}

/** The last step of a chain, which consumes the elements and gives the result. */
export const SINKS = {
  toArray: entry<Sink>(0, (template, _argumentCount, declareLength) => {
    const result = template.constant('result', declareLength ? allocate(declareLength()) : '[]');
    return {
      each: ({ value, index }) => (declareLength ? `${result}[${index}] = ${value};` : append(result, value)),
      finish: `return ${result};`,
    };
  }),

  forEach: entry<Sink>(1, (template) => {
    const call = callbackParameter(template, 'callback');
    return { each: (element) => `${call(element)};` };
  }),

  reduce: entry<Sink>([1, 2], (template, argumentCount) => {
    const call = callbackParameter(template, 'reducer');
    const accumulator = template.variable('accumulator', argumentCount > 1 ? template.parameter('initial') : undefined);
    const fold = (element: Element) => `${accumulator} = ${call(element, accumulator)};`;
    if (argumentCount > 1) return { each: fold, finish: `return ${accumulator};` };
    const empty = template.variable('empty', 'true');
    return {
      each: (element) =>
        `if (${empty}) { ${empty} = false; ${accumulator} = ${element.value}; } else { ${fold(element)} }`,
      finish: `if (${empty}) ${nothingToReduce(template.errorPrefix)}\nreturn ${accumulator};`,
    };
  }),

  some: search('', () => 'true', 'false'),

  every: search('!', () => 'false', 'true'),

  find: search('', ({ value }) => value, 'undefined'),

  findIndex: search('', ({ index }) => index, '-1'),

  count: entry<Sink>([0, 1], (template, argumentCount) => {
    const test = argumentCount > 0 ? callbackParameter(template, 'predicate') : undefined;
    const count = template.variable('count', '0');
    return {
      each: (element) => (test ? `if (${test(element)}) ${count}++;` : `${count}++;`),
      finish: `return ${count};`,
    };
  }),

  sum: entry<Sink>([0, 1], (template, argumentCount) => {
    const amount = argumentCount > 0 ? callbackParameter(template, 'callback') : ({ value }: Element) => value;
    const sum = template.variable('sum', '0');
    return { each: (element) => `${sum} += ${amount(element)};`, finish: `return ${sum};` };
  }),

  minBy: bestBy('<'),

  maxBy: bestBy('>'),

  partition: entry<Sink>(1, (template) => {
    const test = callbackParameter(template, 'predicate');
    const [passed, failed] = [template.constant('passed', '[]'), template.constant('failed', '[]')];
    return {
      each: (element) =>
        `if (${test(element)}) { ${append(passed, element.value)} } else { ${append(failed, element.value)} }`,
      finish: `return [${passed}, ${failed}];`,
    };
  }),

  groupBy: entry<Sink>(1, (template) => {
    const call = callbackParameter(template, 'callback');
    const groups = template.constant('groups', 'Object.create(null)');
    const [key, group] = [template.name('key'), template.name('group')];
    return {
      each: (element) => `const ${key} = ${call(element)};
        const ${group} = ${groups}[${key}];
        if (${group} === undefined) { ${groups}[${key}] = [${element.value}]; }
        else { ${append(group, element.value)} }`,
      finish: `return ${groups};`,
    };
  }),

  countBy: entry<Sink>(1, (template) => {
    const call = callbackParameter(template, 'callback');
    const counts = template.constant('counts', 'Object.create(null)');
    const key = template.name('key');
    return {
      each: (element) => `const ${key} = ${call(element)};\n${counts}[${key}] = (${counts}[${key}] || 0) + 1;`,
      finish: `return ${counts};`,
    };
  }),
} satisfies Record<string, Entry<Sink>>;
