import type { Source } from './parts';
import type { Template } from './template';

/** Walks the own enumerable string keys of `object`, as `findKey` in nofn's runtime does, and for its reasons. */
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
        ${body({ value, index: key, context: [key, object] })}
      }`,
  };
}
