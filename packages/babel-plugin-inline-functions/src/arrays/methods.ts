// The Array methods, in JavaScript's meaning, on nofn's tables.
import {
  entry,
  recount,
  SINKS,
  STAGES,
  takeCallback,
  type Entry,
  type Sink,
  type Stage,
  type StageEntry,
} from '@inline/core/loops';

export interface Method {
  /** A stage gives a new array, and a sink ends the chain. */
  stage?: StageEntry;
  sink?: Entry<Sink>;
  /** Its callback gets an accumulator first, and its second argument is that and no `this`. */
  folds?: boolean;
  isBackwards?: boolean;
  visitsHoles?: boolean;
  stopsEarly?: boolean;
}

/** Unlike nofn's, it passes over the holes of what the callback gives. */
const flatMap = entry<Stage>(1, (template) => {
  const call = takeCallback(template, 'callback');
  const [items, nested, j, size, value] = ['items', 'nested', 'j', 'size', 'item'].map((base) => template.name(base));
  return (element, next) => `const ${items} = ${call(element)};
    const ${nested} = Array.isArray(${items});
    for (let ${j} = 0, ${size} = ${nested} ? Math.trunc(${items}.length) : 1; ${j} < ${size}; ${j}++) {
      if (!${nested} || ${j} in ${items}) {
        const ${value} = ${nested} ? ${items}[${j}] : ${items};
        ${recount(template, { ...element, value }, next)}
      }
    }`;
});

const search = { visitsHoles: true, stopsEarly: true };

export const METHODS = new Map<string | undefined, Method>(
  Object.entries<Method>({
    map: { stage: STAGES.map },
    filter: { stage: STAGES.filter },
    flatMap: { stage: flatMap },
    forEach: { sink: SINKS.forEach },
    reduce: { sink: SINKS.reduce, folds: true },
    reduceRight: { sink: SINKS.reduce, folds: true, isBackwards: true },
    some: { sink: SINKS.some, stopsEarly: true },
    every: { sink: SINKS.every, stopsEarly: true },
    find: { sink: SINKS.find, ...search },
    findIndex: { sink: SINKS.findIndex, ...search },
    findLast: { sink: SINKS.find, ...search, isBackwards: true },
    findLastIndex: { sink: SINKS.findIndex, ...search, isBackwards: true },
  }),
);

/** `i <= length - 1` rounds a length down as the method does, and spares Hermes a call of `Math.trunc`. */
export function stopsAtLast({ stage, isBackwards }: Method): boolean {
  return !stage && !isBackwards;
}
