import { allocate, entry } from '@inline/core/loops';

/** The loop for `nofn.slice`. If the bounds are literals, the engine folds the tests on them. */
export const slice = entry<string>([1, 3], (template, argumentCount) => {
  const list = template.parameter('list');
  const length = template.constant('length', `+${list}.length`);
  let first: string | undefined;
  let last = length;
  if (argumentCount > 1) {
    const from = template.constant('from', `Math.trunc(${template.parameter('start')}) || 0`);
    first = template.constant('first', `${from} < 0 ? Math.max(${length} + ${from}, 0) : ${from}`);
  }
  if (argumentCount > 2) {
    const end = template.parameter('end');
    const to = template.constant('to', `${end} === undefined ? ${length} : Math.trunc(${end}) || 0`);
    last = `(${to} < 0 ? ${length} + ${to} : Math.min(${to}, ${length}))`;
  }
  const size = first ? template.constant('size', `${last} - ${first}`) : length;
  const result = template.constant('result', allocate(size));
  const loop = `for (let i = 0; i < ${size}; i++) ${result}[i] = ${list}[${first ? `i + ${first}` : 'i'}];`;
  return `${template.statements(loop)}\nreturn ${result};`;
});
