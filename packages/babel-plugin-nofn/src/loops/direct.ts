import { entry, fuse, nothingToReduce, search, SINKS, STAGES, type Entry, type Pipeline } from '@inline/core/loops';
import { assign } from './assign';
import { toFlatArray, toObject } from './sinks';
import { slice } from './slice';
import { counter, list, properties, reversedList } from './sources';

/** Defines a direct call such as `nofn.map(list, f)` as a chain. Its arguments fill the steps from left to right. */
function fused(...pipeline: Pipeline): Entry<string> {
  const total = (bound: 'min' | 'max') => pipeline.reduce((sum, part) => sum + part[bound], 0);
  return entry([total('min'), total('max')], (template, argumentCount) => {
    let left = argumentCount;
    const argumentCounts = pipeline.map(({ max }) => {
      const share = Math.min(max, left);
      left -= share;
      return share;
    });
    return fuse(template, pipeline, argumentCounts);
  });
}

/** With no initial value, a direct `reduce` reads the first element before its loop. A chain tests every iteration. */
function reduction(withInitial: Entry<string>, withoutInitial: string): Entry<string> {
  return entry([2, 3], (template, argumentCount) => {
    if (argumentCount === 3) return withInitial.build(template, argumentCount);
    template.parameter('list');
    template.parameter('reducer');
    return withoutInitial;
  });
}

/** `times` as a statement allocates no array, but still throws for a count that is too large for one. */
export const REPEAT = entry(2, (template) => {
  const [count, callback] = [template.parameter('count'), template.parameter('callback')];
  return `const length = Math.trunc(${count});
    if (length >= 2 ** 32) throw new RangeError('Invalid array length');
    for (let i = 0; i < length; i++) ${callback}(i);`;
});

/** Each entry writes the body of a template. */
export const DIRECT: Record<string, Entry<string>> = {
  forEach: fused(list, SINKS.forEach),
  forEachRight: fused(reversedList, SINKS.forEach),
  times: fused(counter, STAGES.map, SINKS.toArray),

  map: fused(list, STAGES.map, SINKS.toArray),
  flatMap: fused(list, STAGES.map, toFlatArray),
  filter: fused(list, STAGES.filter, SINKS.toArray),
  reject: fused(list, STAGES.reject, SINKS.toArray),
  compact: fused(list, STAGES.compact, SINKS.toArray),
  takeWhile: fused(list, STAGES.takeWhile, SINKS.toArray),
  dropWhile: fused(list, STAGES.dropWhile, SINKS.toArray),
  slice,

  some: fused(list, SINKS.some),
  every: fused(list, SINKS.every),
  find: fused(list, SINKS.find),
  findIndex: fused(list, SINKS.findIndex),
  findLast: fused(reversedList, SINKS.find),
  findLastIndex: fused(reversedList, SINKS.findIndex),

  reduce: reduction(
    fused(list, SINKS.reduce),
    `const length = list.length;
    if (!(length > 0)) ${nothingToReduce('nofn')}
    let accumulator = list[0];
    for (let i = 1; i < length; i++) accumulator = reducer(accumulator, list[i], i, list);
    return accumulator;`,
  ),
  reduceRight: reduction(
    fused(reversedList, SINKS.reduce),
    `const last = list.length - 1;
    if (!(last >= 0)) ${nothingToReduce('nofn')}
    let accumulator = list[last];
    for (let i = last - 1; i >= 0; i--) accumulator = reducer(accumulator, list[i], i, list);
    return accumulator;`,
  ),
  count: fused(list, SINKS.count),
  sum: fused(list, SINKS.sum),
  minBy: fused(list, SINKS.minBy),
  maxBy: fused(list, SINKS.maxBy),
  partition: fused(list, SINKS.partition),
  groupBy: fused(list, SINKS.groupBy),
  countBy: fused(list, SINKS.countBy),

  forOwn: fused(properties, SINKS.forEach),
  mapValues: fused(properties, STAGES.map, toObject),
  findKey: fused(
    properties,
    search('', ({ index: key }) => key, 'undefined'),
  ),
  assign,
};
