import {
  entry,
  LOOP_LABEL,
  callbackParameter,
  withCounter,
  type Body,
  type Element,
  type Stage,
  type StageEntry,
} from './parts';
import type { Template } from './template';

/** A stage that drops or adds elements gives the later stages a new index, which counts from 0. */
function withNewIndex(template: Template, element: Element, next: Body): string {
  return withCounter(template, 'index', (index) => next({ ...element, index }));
}

function keepIf(sign: '' | '!'): StageEntry {
  return entry<Stage>(1, (template) => {
    const test = callbackParameter(template, 'predicate');
    return (element, next) => `if (${sign}${test(element)}) { ${withNewIndex(template, element, next)} }`;
  });
}

/** `skipsHoles`: treats the callback's arrays as `Array.prototype.flatMap` does, which also rounds their length. */
export function flatMap({ skipsHoles }: { skipsHoles: boolean }): StageEntry {
  return entry<Stage>(1, (template) => {
    const call = callbackParameter(template, 'callback');
    const [items, nested, j, size, value] = ['items', 'nested', 'j', 'size', 'item'].map((base) => template.name(base));
    // On Hermes, looking up `Array.isArray` for each element takes a tenth of a short loop's time.
    const isArray = template.constant('isArray', 'Array.isArray');
    const length = skipsHoles ? `Math.trunc(${items}.length)` : `${items}.length`;
    return (element, next) => {
      const each = `const ${value} = ${nested} ? ${items}[${j}] : ${items};
        ${withNewIndex(template, { ...element, value, stop: `break ${LOOP_LABEL};` }, next)}`;
      // A result that is not an array is one iteration of the same loop, so that the later stages are written once.
      return `const ${items} = ${call(element)};
        const ${nested} = ${isArray}(${items});
        for (let ${j} = 0, ${size} = ${nested} ? ${length} : 1; ${j} < ${size}; ${j}++) {
          ${skipsHoles ? `if (!${nested} || ${j} in ${items}) { ${each} }` : each}
        }`;
    };
  });
}

// No stage uses `continue`. That would skip the code that earlier stages run after an element, such as `index++`.
export const STAGES = {
  map: {
    keepsLength: true,
    ...entry<Stage>(1, (template) => {
      const call = callbackParameter(template, 'callback');
      const value = template.name('mapped');
      return (element, next) => `const ${value} = ${call(element)};\n${next({ ...element, value })}`;
    }),
  },

  filter: keepIf(''),

  reject: keepIf('!'),

  flatMap: flatMap({ skipsHoles: false }),

  compact: entry<Stage>(
    0,
    (template) => (element, next) => `if (${element.value} != null) { ${withNewIndex(template, element, next)} }`,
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
      `if (${dropped} < ${skip}) { ${dropped}++; } else { ${withNewIndex(template, element, next)} }`;
  }),

  takeWhile: entry<Stage>(1, (template) => {
    const test = callbackParameter(template, 'predicate');
    return (element, next) => `if (!${test(element)}) ${element.stop}\n${next(element)}`;
  }),

  dropWhile: entry<Stage>(1, (template) => {
    const test = callbackParameter(template, 'predicate');
    const started = template.variable('started', 'false');
    return (element, next) =>
      `if (${started} || !${test(element)}) { ${started} = true; ${withNewIndex(template, element, next)} }`;
  }),
} satisfies Record<string, StageEntry>;
