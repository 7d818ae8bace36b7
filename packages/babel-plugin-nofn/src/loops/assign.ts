import { entry, ownProperties, setOwn, type Template } from '@inline/core/loops';

function copy(template: Template, target: string, source: string): string {
  const properties = ownProperties(template, source);
  const loop = properties.loop(({ value, index: key }) => {
    if (template.strict) return setOwn(target, key, value);
    // Sloppy code ignores a failed assignment, but the runtime throws.
    const failure = `throw new TypeError('nofn.assign: cannot set the property ' + ${key});`;
    return setOwn(target, key, value, `if (!Reflect.set(${target}, ${key}, ${value})) ${failure}`);
  });
  return `if (${source} != null) { ${properties.before}\n${loop} }`;
}

/** One loop for each source, so that each loop stays monomorphic. */
export const assign = entry<string>([1, Infinity], (template, argumentCount) => {
  const target = template.parameter('target');
  const copies = Array.from({ length: argumentCount - 1 }, () => copy(template, target, template.parameter('source')));
  return [...copies, `return ${target};`].join('\n');
});

/** For `assign(target, ...sources)`, whose number of sources is not known. */
export function assignSpread(template: Template): string {
  const target = template.parameter('target');
  const sources = template.parameter('sources', { rest: true });
  return `for (let s = 0; s < ${sources}.length; s++) {
      const source = ${sources}[s];
      ${copy(template, target, 'source')}
    }
    return ${target};`;
}
