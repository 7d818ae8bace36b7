// Writes the loops of a chain as one template.
import type { Effects } from '@inline/core/analyse';
import {
  allocate,
  entry,
  fuse,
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
import { seesList, unpacksElement, type Group, type Input, type Link } from './groups';
import { METHODS, stopsAtLast } from './methods';

export interface Walk {
  isPlain: boolean;
  /** The guard has read the length, which is the second argument. */
  isMeasured?: boolean;
}

/** Takes the list or object, and then each step's callback and first value. */
export function chainLoops(groups: Group[], walk: Walk): string {
  const template = new Template(false, 'reduce');
  let list = template.parameter('list');
  const length = walk.isMeasured ? template.parameter('length') : undefined;
  const parts = groups.map((group, index) => {
    const { links } = group;
    const source = sourceOf(template, list, group, walk, index === 0 ? length : undefined);
    const stages = links.flatMap(({ method }) => (method.stage ? withoutList(method.stage) : []));
    const isLast = index === groups.length - 1;
    const sink = links.at(-1)!.method.sink ?? collector(group, source, index > 0 ? list : undefined, isLast);
    const pipeline: Pipeline = [entry(0, () => source), ...stages, sink];
    const code = fuse(template, pipeline, [0, ...links.map(({ initial }) => (initial ? 2 : 1))]);
    if (isLast) return code;
    // Each loop but the last leaves its array to the next.
    const [, loop, result] = /^([^]*)return (\w+);$/.exec(code)!;
    list = result;
    return loop;
  });
  return template.function(parts.join('\n'));
}

/** A generator that gives what `Object.keys` or its like would hold. */
export function objectListLoop(kind: ObjectList, effects: Effects, isPlain: boolean, unpacks: boolean): string {
  const template = new Template(false);
  const source = objectList(template, template.parameter('object'), kind, {
    isPlain,
    isQuiet: changesNoObject(effects),
    unpacks,
  });
  const loop = source.loop(({ value }) => `yield ${value};`);
  return template.function(template.statements(`${source.before ?? ''}\n${loop}`)).replace('function', 'function*');
}

/** A variable may also be a property: of `arguments`, of the global object or of a module's namespace. */
function changesNoObject({ opaque, writes = new Set() }: Effects): boolean {
  return (
    !opaque &&
    ![...writes].some((each) => each.pinned || each.exported || (each.kind === 'param' && each.writtenElsewhere))
  );
}

/** `spare` is the array that the loop walks, if an earlier loop made it. */
function collector({ links, input }: Group, source: Source, spare: string | undefined, isLast: boolean): Entry<Sink> {
  const keepsLength = links.every(({ method }) => method.stage!.keepsLength);
  if (keepsLength && spare && input.kind === 'fresh')
    return entry(0, () => ({
      each: ({ index, value }) => `${spare}[${index}] = ${value};`,
      finish: `return ${spare};`,
    }));
  const mayGrow = links.some(({ method }) => method === METHODS.get('flatMap'));
  if (keepsLength || isLast || mayGrow || !source.measure) return SINKS.toArray;
  // Faster than growing it, and the room to spare does not outlive the chain.
  return entry(0, (template) => {
    const [kept, count] = [template.constant('kept', allocate(source.measure!())), template.variable('count', '0')];
    return {
      each: ({ value }) => `${kept}[${count}++] = ${value};`,
      finish: `${kept}.length = ${count}; return ${kept};`,
    };
  });
}

/** Only the first callback of a loop is given an array that exists. */
function withoutList(stage: StageEntry): StageEntry {
  const open: StageEntry['open'] = (...given): Stage => {
    const write = stage.open(...given);
    return (element, next) => write(element, (inner) => next({ ...inner, context: undefined }));
  };
  return { ...stage, open };
}

function sourceOf(template: Template, list: string, group: Group, walk: Walk, length: string | undefined): Source {
  const { input, links, effects } = group;
  const [link] = links;
  if (input.kind === 'count') return indexes(template, list);
  if (input.kind === 'unknown' || input.kind === 'fresh') return elements(template, list, input, link, walk, length);
  const isQuiet = changesNoObject(effects);
  return objectList(template, list, input.kind, { isPlain: walk.isPlain, isQuiet, unpacks: unpacksElement(link) });
}

function elements(
  template: Template,
  list: string,
  { isHoley }: Input,
  link: Link,
  { isPlain }: Walk,
  measured: string | undefined,
): Source {
  const [i, value] = [template.name('i'), template.name('value')];
  const { isBackwards, visitsHoles } = link.method;
  const length = measured ?? template.constant('length', `${list}.length`);
  const head = isBackwards
    ? `let ${i} = ${measured ? `Math.min(${length}, Number.MAX_SAFE_INTEGER)` : length} - 1; ${i} >= 0; ${i}--`
    : `let ${i} = 0; ${i} ${measured && stopsAtLast(link.method) ? '<=' : '<'} ${length}; ${i}++`;
  const read = `const ${value} = ${list}[${i}];`;
  const each = (body: string): string => {
    if (!isHoley || visitsHoles) return `${read} ${body}`;
    // Hermes is slow to ask each index, and V8 is slow once the question is joined to the tests that follow.
    return isPlain
      ? `${read} if (${value} === undefined && !(${i} in ${list})) continue; ${body}`
      : `if (${i} in ${list}) { ${read} ${body} }`;
  };
  return {
    measure: () => length,
    loop: (body) => `for (${head}) { ${each(body({ value, index: i, context: seesList(link) ? [i, list] : [i] }))} }`,
  };
}

/** For `Array.from({ length: count }, callback)`. */
function indexes(template: Template, count: string): Source {
  const [i, length] = [template.name('i'), template.constant('length', `Math.trunc(${count})`)];
  let check = `if (${length} >= 2 ** 32) throw new RangeError('Invalid array length');`;
  return {
    // Making the array checks as much.
    measure: () => ((check = ''), length),
    loop: (body) =>
      `${check} for (let ${i} = 0; ${i} < ${length}; ${i}++) { ${body({ value: 'undefined', index: i })} }`,
  };
}

interface Listing {
  isPlain: boolean;
  /** Nothing changes the object meanwhile. */
  isQuiet: boolean;
  /** An entry is taken apart at once. */
  unpacks: boolean;
}

function objectList(
  template: Template,
  object: string,
  kind: ObjectList,
  { isPlain, isQuiet, unpacks }: Listing,
): Source {
  const [i, item] = [template.name('i'), template.name(kind === 'entries' ? 'entry' : kind.slice(0, -1))];
  const give = (value: string, body: (element: Omit<Element, 'stop'>) => string, index: string): string =>
    `const ${item} = ${value}; ${body({ value: item, index })}`;
  if (isPlain && isQuiet) {
    const properties = ownProperties(template, object, kind !== 'keys');
    const pick = (key: string, value: string): string =>
      ({ keys: key, values: value, entries: `[${key}, ${value}]` })[kind];
    return {
      before: properties.before,
      loop: (body) =>
        properties.loop(({ index: key, value }) =>
          withCounter(template, 'index', (index) => give(pick(key, value), body, index)),
        ),
    };
  }
  const pair = template.name('pair');
  const isSplit = kind === 'entries' && unpacks;
  const list = template.constant(
    isSplit && isPlain ? 'keys' : kind,
    `Object.${isSplit && isPlain ? 'keys' : kind}(${object})`,
  );
  const values = isSplit && isPlain && template.constant('values', `Object.values(${object})`);
  const length = template.constant('length', `${list}.length`);
  const value = values ? `[${list}[${i}], ${values}[${i}]]` : isSplit ? `[${pair}[0], ${pair}[1]]` : `${list}[${i}]`;
  const read = isSplit && !values ? `const ${pair} = ${list}[${i}];` : '';
  return {
    measure: () => length,
    loop: (body) => `for (let ${i} = 0; ${i} < ${length}; ${i}++) { ${read} ${give(value, body, i)} }`,
  };
}
