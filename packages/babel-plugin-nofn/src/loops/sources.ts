import { entry, indexes, ownProperties, withCounter, type Entry, type Source, type Template } from '@inline/core/loops';

/** Loops over `list` by index. In a direct call the callback gets the list too. */
function forwards(template: Template, list: string, direct: boolean): Source {
  const [i, length, value] = ['i', 'length', 'value'].map((base) => template.name(base));
  let head = `let ${i} = 0, ${length} = ${list}.length`;
  return {
    declareLength() {
      template.prepare(`const ${length} = ${list}.length;`);
      head = `let ${i} = 0`;
      return length;
    },
    loop: (body) => `for (${head}; ${i} < ${length}; ${i}++) {
      const ${value} = ${list}[${i}];
      ${body({ value, index: i, moreArguments: direct ? [i, list] : undefined })}
    }`,
  };
}

/** Adds a counter to a source whose loop has no index of its own, such as a `for…of`. */
function counted(template: Template, loop: (body: (value: string) => string) => string): Source {
  return { loop: (body) => loop((value) => withCounter(template, 'i', (index) => body({ value, index }))) };
}

/** The first step of a chain. */
export const SOURCES: Record<string, Entry<Source>> = {
  chain: entry(1, (template) => forwards(template, template.parameter('list'), false)),

  from: entry(1, (template) => {
    const iterable = template.parameter('iterable');
    const value = template.name('value');
    return counted(template, (body) => `for (const ${value} of ${iterable}) { ${body(value)} }`);
  }),

  range: entry([2, 3], (template, argumentCount) => {
    const first = template.constant('first', `+${template.parameter('start')}`);
    const limit = template.constant('bound', `+${template.parameter('end')}`);
    const n = template.name('n');
    if (argumentCount === 2) {
      return counted(template, (body) => `for (let ${n} = ${first}; ${n} < ${limit}; ${n}++) { ${body(n)} }`);
    }
    const step = template.parameter('step');
    const stride = template.constant('stride', `${step} === undefined ? 1 : +${step}`);
    template.prepare(`if (!${stride}) throw new RangeError('nofn.range: the step must be a number other than 0');`);
    const i = template.name('i');
    const test = `${stride} > 0 ? ${n} < ${limit} : ${n} > ${limit}`;
    return {
      loop: (body) => `for (let ${i} = 0, ${n} = ${first}; ${test}; ${i}++, ${n} = ${first} + ${i} * ${stride}) {
        ${body({ value: n, index: i })}
      }`,
    };
  }),

  entries: entry(1, (template) => {
    const properties = ownProperties(template, template.parameter('object'));
    const pair = template.name('entry');
    const pairs = counted(template, (body) =>
      properties.loop(({ value, index: key }) => `const ${pair} = [${key}, ${value}]; ${body(pair)}`),
    );
    return { ...pairs, before: properties.before };
  }),
};

// The sources of direct calls.

export const list = entry(1, (template) => forwards(template, template.parameter('list'), true));

export const reversedList = entry<Source>(1, (template) => {
  const list = template.parameter('list');
  const [i, value] = [template.name('i'), template.name('value')];
  return {
    loop: (body) => `for (let ${i} = ${list}.length - 1; ${i} >= 0; ${i}--) {
      const ${value} = ${list}[${i}];
      ${body({ value, index: i, moreArguments: [i, list] })}
    }`,
  };
});

export const properties = entry(1, (template) => ownProperties(template, template.parameter('object')));

export const counter = entry(1, (template) =>
  indexes(template, template.parameter('count'), (i) => ({ value: i, index: i, moreArguments: [] })),
);
