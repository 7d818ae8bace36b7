import type { Request } from './scan-imports';
import { wordPattern } from './word-pattern';

/** Stands for the imported name in `* as ns` and `export *`. */
export const WHOLE_MODULE = '*';

/** `a, { b as c }`  →  `[['default', 'a'], ['b', 'c']]` */
export function bindingsOf({ clause }: Request): [imported: string, local: string][] {
  const [, before, listed = ''] = /^([^{]*)(?:\{([^}]*))?/.exec(clause)!;
  const pairs = (part: string, importedAs: (name: string) => string): [string, string][] =>
    part.split(',').flatMap((each): [string, string][] => {
      const [first, local] = each
        .trim()
        .replace(/^type\s+(?!as\b)/, '')
        .split(/(?:\s+|(?<=\*))as\s+/);
      return first === '' ? [] : [local ? [first, local] : [importedAs(first), first]];
    });
  return [...pairs(before, (name) => (name === WHOLE_MODULE ? name : 'default')), ...pairs(listed, (name) => name)];
}

/**
 * False only if each imported name is unused, or is only a JSX tag or stored in a property: `<View />`,
 * `a.b = View;`.
 */
export function mayBeCalled(request: Request, text: string): boolean {
  return bindingsOf(request).some(([, local]) => {
    const name = wordPattern(local);
    const count = (pattern: string, within: string): number => within.match(new RegExp(pattern, 'g'))?.length ?? 0;
    // `Set<Entity>` is no tag, and may lead to the methods of a class.
    const harmless = String.raw`(?:</|(?<![\w$])<)${name}(?=\s*/?>|\s+[\w{])|\.\w+\s*=\s*${name};`;
    return count(name, text) > count(name, `${request.clause} ${request.specifier}`) + count(harmless, text);
  });
}
