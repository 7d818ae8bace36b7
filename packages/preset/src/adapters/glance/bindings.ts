import type { Request } from '@inline/core/sources';

/** The name under which a whole module is passed on. */
export const WHOLE = '*';

/** The names in `a, { b as c }` or `* as d`: that in the other module, and that in this one. */
export function bindingsOf({ clause }: Pick<Request, 'clause'>): [theirs: string, ours: string][] {
  const [, before, listed = ''] = /^([^{]*)(?:\{([^}]*))?/.exec(clause)!;
  const pairs = (part: string, plain: (name: string) => string): [string, string][] =>
    part.split(',').flatMap((each): [string, string][] => {
      const [first, ...rest] = each
        .trim()
        .replace(/^type\s+(?!as\b)/, '')
        .split(/\s+as\s+/);
      return first === '' ? [] : [rest.length > 0 ? [first, rest[0]] : [plain(first), first]];
    });
  return [...pairs(before, (name) => (name === WHOLE ? WHOLE : 'default')), ...pairs(listed, (name) => name)];
}

/** The exports that a file takes through an import or passes on by name. Of a namespace, the members that it reads. */
export function namesTaken(request: Request, text: string): string[] {
  return bindingsOf(request).flatMap(([theirs, ours]) => {
    if (theirs !== WHOLE) return theirs;
    return [...text.matchAll(new RegExp(String.raw`${wordPattern(ours)}\s*(?:\??\.|\[\s*['"])\s*([\w$]+)`, 'g'))].map(
      ([, member]) => member,
    );
  });
}

/** Whether the text calls something that it takes through an import, or gives it to a method as its callback. */
export function mayBeCalled(request: Request, text: string): boolean {
  return bindingsOf(request).some(([theirs, ours]) => {
    const name = wordPattern(ours) + (theirs === WHOLE ? String.raw`\s*\.\s*[\w$]+` : '');
    return new RegExp(String.raw`${name}\s*(?:!|\?\.|<[^()]*>)?\s*\(|(?:\.[\w$]+\s*\(|\},)\s*${name}\s*[,)]`).test(
      text,
    );
  });
}

/** The variable behind an export, for `export { a as b }` and `export default a`. */
export function localOf(name: string, text: string): string {
  if (name === 'default') {
    const declared = /\bexport\s+default\s+(?:async\s+)?(?:function\s*\*?\s*)?([\w$]+)/.exec(text)?.[1];
    if (declared) return declared;
  }
  const lists = text.includes(' as ') ? [...text.matchAll(/\bexport\s*(\{[^}]*\})(?!\s*from\b)/g)] : [];
  return lists.flatMap(([, clause]) => bindingsOf({ clause })).find(([, exported]) => exported === name)?.[0] ?? name;
}

export function wordPattern(name: string): string {
  return String.raw`(?<![\w$])${name.replace(/[^\w]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`)}(?![\w$])`;
}
