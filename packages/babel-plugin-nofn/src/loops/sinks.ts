// The sinks that only direct calls have.
import { append, entry, setOwn, type Sink } from '@inline/core/loops';

export const toObject = entry<Sink>(0, (template) => {
  const result = template.constant('result', '{}');
  return { each: ({ value, index: key }) => setOwn(result, key, value), finish: `return ${result};` };
});

/** Does what the `flatMap` stage and `toArray` do together, without a test for each inner element. */
export const toFlatArray = entry<Sink>(0, (template) => {
  const result = template.constant('result', '[]');
  const [j, size] = [template.name('j'), template.name('size')];
  return {
    each: ({ value }) => `if (Array.isArray(${value})) {
        for (let ${j} = 0, ${size} = ${value}.length; ${j} < ${size}; ${j}++) ${append(result, `${value}[${j}]`)}
      } else { ${append(result, value)} }`,
    finish: `return ${result};`,
  };
});
