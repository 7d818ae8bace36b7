// The sources that more than one plugin uses.
import type { Element, Source } from './parts';
import type { Template } from './template';

/**
 * Loops over the own enumerable string keys of `object`. On small objects `for…in` is faster than `Object.keys`, as
 * long as no key needs an ownership test. So the test only runs if the object inherits an enumerable key.
 */
export function ownProperties(template: Template, object: string, readsValues = true): Source {
  const [inherits, inherited, key, value] = ['inherits', 'inherited', 'key', 'value'].map((base) =>
    template.name(base),
  );
  return {
    before: `let ${inherits} = false;
      for (const ${inherited} in Object.getPrototypeOf(${object})) ${inherits} = true;`,
    loop: (body) => `for (const ${key} in ${object}) {
        if (${inherits} && !Object.prototype.hasOwnProperty.call(${object}, ${key})) continue;
        ${readsValues ? `const ${value} = ${object}[${key}];` : ''}
        ${body({ value, index: key, moreArguments: [key, object] })}
      }`,
  };
}

/** Counts from 0 up to `count`, and throws if no array could be that long. `elementAt` gets the counter's name. */
export function indexes(template: Template, count: string, elementAt: (i: string) => Omit<Element, 'stop'>): Source {
  const [i, length] = [template.name('i'), template.constant('length', `Math.trunc(${count})`)];
  let check = `if (${length} >= 2 ** 32) throw new RangeError('Invalid array length');`;
  return {
    declareLength() {
      // The check is not needed: the sink allocates an array of this length, which throws the same error.
      check = '';
      return length;
    },
    loop: (body) => `${check} for (let ${i} = 0; ${i} < ${length}; ${i}++) { ${body(elementAt(i))} }`,
  };
}
