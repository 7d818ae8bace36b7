import {
  entry,
  LOOP_LABEL,
  takeCallback,
  withCounter,
  type Body,
  type Element,
  type Stage,
  type StageEntry,
} from './parts';
import type { Template } from './template';

/** After a stage that drops or adds elements, the index counts afresh. */
export function recount(template: Template, element: Element, next: Body): string {
  return withCounter(template, 'index', (index) => next({ ...element, index }));
}

function keepIf(sign: '' | '!'): StageEntry {
  return entry<Stage>(1, (template) => {
    const test = takeCallback(template, 'predicate');
    return (element, next) => `if (${sign}${test(element)}) { ${recount(template, element, next)} }`;
  });
}

// No stage uses `continue`: it would skip what the stages before it do after an element, such as counting it.
export const STAGES = {
  map: {
    keepsLength: true,
    ...entry<Stage>(1, (template) => {
      const call = takeCallback(template, 'callback');
      const value = template.name('mapped');
      return (element, next) => `const ${value} = ${call(element)};\n${next({ ...element, value })}`;
    }),
  },

  filter: keepIf(''),

  reject: keepIf('!'),

  flatMap: entry<Stage>(1, (template) => {
    const call = takeCallback(template, 'callback');
    const [items, nested, j, size, value] = ['items', 'nested', 'j', 'size', 'item'].map((base) => template.name(base));
    // On Hermes, looking it up for each element is a tenth of a short loop.
    const isArray = template.constant('isArray', 'Array.isArray');
    // A lone value takes one turn of the same loop, so that the later stages are written once.
    return (element, next) => `const ${items} = ${call(element)};
      const ${nested} = ${isArray}(${items});
      for (let ${j} = 0, ${size} = ${nested} ? ${items}.length : 1; ${j} < ${size}; ${j}++) {
        const ${value} = ${nested} ? ${items}[${j}] : ${items};
        ${recount(template, { ...element, value, stop: `break ${LOOP_LABEL};` }, next)}
      }`;
  }),

  compact: entry<Stage>(
    0,
    (template) => (element, next) => `if (${element.value} != null) { ${recount(template, element, next)} }`,
  ),

  take: entry<Stage>(1, (template) => {
    const limit = template.constant('limit', `Math.trunc(${template.parameter('count')})`);
    const taken = template.variable('taken', '0');
    template.require(`${limit} > 0`);
    return (element, next) => `${next(element)}\nif (++${taken} === ${limit}) ${element.stop}`;
  }),

  drop: entry<Stage>(1, (template) => {
    const skip = template.constant('skip', `Math.trunc(${template.parameter('count')})`);
    const dropped = template.variable('dropped', '0');
    return (element, next) =>
      `if (${dropped} < ${skip}) { ${dropped}++; } else { ${recount(template, element, next)} }`;
  }),

  takeWhile: entry<Stage>(1, (template) => {
    const test = takeCallback(template, 'predicate');
    return (element, next) => `if (!${test(element)}) ${element.stop}\n${next(element)}`;
  }),

  dropWhile: entry<Stage>(1, (template) => {
    const test = takeCallback(template, 'predicate');
    const started = template.variable('started', 'false');
    return (element, next) =>
      `if (${started} || !${test(element)}) { ${started} = true; ${recount(template, element, next)} }`;
  }),
} satisfies Record<string, StageEntry>;
