// Writes the loops of a chain as one template.
import type { Effects } from '@inline/core/analyse';
import {
  allocate,
  entry,
  fuse,
  indexes,
  ownProperties,
  SINKS,
  Template,
  withCounter,
  type Element,
  type Entry,
  type Pipeline,
  type Sink,
  type Source,
  type Stage,
  type StageEntry,
} from '@inline/core/loops';
import type { ObjectList } from './chain';
import { usesArrayArgument, unpacksElement, type Group } from './groups';
import { METHODS, comparesWithLastIndex } from './methods';

export interface LoopOptions {
  /** `plainData` is assumed, so reading an element runs no code. */
  isPlain: boolean;
  /** The guard has already read the length, and passes it as the second argument. */
  isMeasured?: boolean;
}

/**
 * Folds each element at once, until one is no number. Converting that one may run code, so it and all later elements
 * wait until the earlier steps are done, as they would have in the array between the steps.
 */
const REDUCE_NUMBERS = entry<Sink>(2, (template) => {
  const reducer = template.parameter('reducer');
  const accumulator = template.variable('accumulator', template.parameter('initial'));
  const [copy, waiting, item] = [template.parameter('reducer'), template.variable('waiting'), template.name('item')];
  return {
    each: ({ value }) => `if (${waiting}) ${waiting}.push(${value});
      else if (typeof ${value} === 'number') ${accumulator} = ${reducer}(${accumulator}, ${value});
      else ${waiting} = [${value}];`,
    finish: `if (${waiting}) for (const ${item} of ${waiting}) ${accumulator} = ${copy}(${accumulator}, ${item});
      return ${accumulator};`,
  };
});

/**
 * The template's arguments are the list or object, and then each step's callback and initial value. A group that
 * `foldsNumbers` also takes a copy of its last callback.
 */
export function chainLoops(groups: Group[], options: LoopOptions): string {
  const template = new Template('reduce');
  let list = template.parameter('list');
  const length = options.isMeasured ? template.parameter('length') : undefined;
  const parts = groups.map((group, index) => {
    const { links } = group;
    const source = sourceOf(template, list, group, options, index === 0 ? length : undefined);
    const stages = links.flatMap(({ method }) => (method.stage ? withoutList(method.stage) : []));
    const isLast = index === groups.length - 1;
    const sink = group.foldsNumbers
      ? REDUCE_NUMBERS
      : (links.at(-1)!.method.sink ?? collector(group, source, index > 0 ? list : undefined, isLast));
    const pipeline: Pipeline = [entry(0, () => source), ...stages, sink];
    const code = fuse(template, pipeline, [0, ...links.map(({ initial }) => (initial ? 2 : 1))]);
    if (isLast) return code;
    // The array that this loop would return is the input of the next loop.
    const [, loop, result] = /^([^]*)return (\w+);$/.exec(code)!;
    list = result;
    return loop;
  });
  return template.function(parts.join('\n'));
}

/** A generator that yields the elements of `Object.keys`, `Object.values` or `Object.entries`. */
export function objectListLoop(kind: ObjectList, effects: Effects, isPlain: boolean, unpacks: boolean): string {
  const template = new Template(`Object.${kind}`);
  const source = objectList(template, template.parameter('object'), kind, {
    isPlain,
    isUnchanged: changesNoObject(effects),
    unpacks,
  });
  const loop = source.loop(({ value }) => `yield ${value};`);
  return template.function(template.statements(`${source.before ?? ''}\n${loop}`)).replace('function', 'function*');
}

/** Whether the effects change no object. Assigning a variable may change `arguments`, a namespace or `globalThis`. */
function changesNoObject({ opaque, writes = new Set() }: Effects): boolean {
  return (
    !opaque &&
    ![...writes].some((each) => each.pinned || each.exported || (each.kind === 'param' && each.writtenElsewhere))
  );
}

/** The sink of a loop that gives an array. `spare` is its input array, if an earlier loop allocated that. */
function collector({ links, input }: Group, source: Source, spare: string | undefined, isLast: boolean): Entry<Sink> {
  const keepsLength = links.every(({ method }) => method.stage!.keepsLength);
  if (keepsLength && spare && input.kind === 'allocated')
    return entry(0, () => ({
      each: ({ index, value }) => `${spare}[${index}] = ${value};`,
      finish: `return ${spare};`,
    }));
  const mayGrow = links.some(({ method }) => method === METHODS.get('flatMap'));
  if (keepsLength || isLast || mayGrow || !source.declareLength) return SINKS.toArray;
  // One slot for each input element, allocated up front, is faster than `push`. The spare slots are freed when the
  // chain ends.
  return entry(0, (template) => {
    const [kept, count] = [
      template.constant('kept', allocate(source.declareLength!())),
      template.variable('count', '0'),
    ];
    return {
      each: ({ value }) => `${kept}[${count}++] = ${value};`,
      finish: `${kept}.length = ${count}; return ${kept};`,
    };
  });
}

/** Makes a stage pass no array argument to the next callback, since the array between two fused steps never exists. */
function withoutList(stage: StageEntry): StageEntry {
  const build: StageEntry['build'] = (...given): Stage => {
    const write = stage.build(...given);
    return (element, next) => write(element, (inner) => next({ ...inner, moreArguments: undefined }));
  };
  return { ...stage, build };
}

function sourceOf(
  template: Template,
  list: string,
  group: Group,
  options: LoopOptions,
  length: string | undefined,
): Source {
  const { input, links, effects } = group;
  const [link] = links;
  if (input.kind === 'count') return indexes(template, list, (i) => ({ value: 'undefined', index: i }));
  if (input.kind === 'unknown' || input.kind === 'allocated') return elements(template, list, group, options, length);
  const isUnchanged = changesNoObject(effects);
  return objectList(template, list, input.kind, {
    isPlain: options.isPlain,
    isUnchanged,
    unpacks: unpacksElement(link),
  });
}

function elements(
  template: Template,
  list: string,
  { input: { kind, isHoley }, links: [link], mayVisitHoles }: Group,
  { isPlain }: LoopOptions,
  measured: string | undefined,
): Source {
  const [i, value] = [template.name('i'), template.name('value')];
  const { isBackwards, visitsHoles } = link.method;
  const last =
    !measured &&
    kind === 'unknown' &&
    comparesWithLastIndex(link.method) &&
    template.constant('last', `${list}.length - 1`);
  const length = last || (measured ?? template.constant('length', `${list}.length`));
  const head = isBackwards
    ? `let ${i} = ${measured ? `Math.min(${length}, Number.MAX_SAFE_INTEGER)` : length} - 1; ${i} >= 0; ${i}--`
    : `let ${i} = 0; ${i} ${last ? '<=' : '<'} ${length}; ${i}++`;
  const read = `const ${value} = ${list}[${i}];`;
  const element = { value, index: i, moreArguments: usesArrayArgument(link) ? [i, list] : [i] };
  const each = (body: Parameters<Source['loop']>[0]): string => {
    if (!isHoley || visitsHoles) return `${read} ${body(element)}`;
    if (!isPlain && kind !== 'allocated') return `if (${i} in ${list}) { ${read} ${body(element)} }`;
    // `i in list` is slow on Hermes, so where no getter or proxy can tell, it only runs if the element is `undefined`.
    if (mayVisitHoles) return `${read} ${body({ ...element, isPresent: `${value} !== undefined || ${i} in ${list}` })}`;
    // The test is a separate statement, because V8 is slower when it is joined to the tests that follow.
    return `${read} if (${value} === undefined && !(${i} in ${list})) continue; ${body(element)}`;
  };
  return { declareLength: () => length, loop: (body) => `for (${head}) { ${each(body)} }` };
}

interface ObjectListOptions {
  isPlain: boolean;
  /** Nothing changes the object during the loop. */
  isUnchanged: boolean;
  /** The loop destructures each entry, as in `([key, value]) => …`. */
  unpacks: boolean;
}

function objectList(
  template: Template,
  object: string,
  kind: ObjectList,
  { isPlain, isUnchanged, unpacks }: ObjectListOptions,
): Source {
  const [i, item] = [template.name('i'), template.name(kind === 'entries' ? 'entry' : kind.slice(0, -1))];
  const withItem = (value: string, body: (element: Omit<Element, 'stop'>) => string, index: string): string =>
    `const ${item} = ${value}; ${body({ value: item, index })}`;
  if (isPlain && isUnchanged) {
    const properties = ownProperties(template, object, kind !== 'keys');
    const pick = (key: string, value: string): string =>
      ({ keys: key, values: value, entries: `[${key}, ${value}]` })[kind];
    return {
      before: properties.before,
      loop: (body) =>
        properties.loop(({ index: key, value }) =>
          withCounter(template, 'index', (index) => withItem(pick(key, value), body, index)),
        ),
    };
  }
  const pair = template.name('pair');
  const avoidsPairs = kind === 'entries' && unpacks;
  const list = template.constant(
    avoidsPairs && isPlain ? 'keys' : kind,
    `Object.${avoidsPairs && isPlain ? 'keys' : kind}(${object})`,
  );
  const values = avoidsPairs && isPlain && template.constant('values', `Object.values(${object})`);
  const length = template.constant('length', `${list}.length`);
  const value = values
    ? `[${list}[${i}], ${values}[${i}]]`
    : avoidsPairs
      ? `[${pair}[0], ${pair}[1]]`
      : `${list}[${i}]`;
  const read = avoidsPairs && !values ? `const ${pair} = ${list}[${i}];` : '';
  return {
    declareLength: () => length,
    loop: (body) => `for (let ${i} = 0; ${i} < ${length}; ${i}++) { ${read} ${withItem(value, body, i)} }`,
  };
}
