/** An import or a re-export, found by a regular expression. */
export interface Request {
  readonly specifier: string;
  readonly isExport: boolean;
  /** `import type`, which runs nothing. */
  readonly isType: boolean;
  /** What stands between the keyword and `from`, without comments. Empty for a bare import. */
  readonly clause: string;
}

const COMMENT = String.raw`//.*[\r\n]|/\*(?:[^*]|\*(?!/))*\*/`;
const REQUEST = new RegExp(
  String.raw`\b(?:import|export(?=\s*(?:type\s*)?[{*]))\b(?:((?:[^'"\x60;=()/]|${COMMENT})*?)\bfrom)?\s*(['"])([^'"\n]+)\2`,
  'g',
);
const COMMENTS = new RegExp(COMMENT, 'g');

/** The static imports of a file, without parsing it. One in a comment or a string counts too. */
export function requestsIn(text: string, withTypes = false): Request[] {
  const requests: Request[] = [];
  for (const [whole, given = '', , specifier] of text.matchAll(REQUEST)) {
    const clause = given.includes('/') ? given.replace(COMMENTS, ' ') : given;
    const isType = /^\s*type\s+[^\s,]/.test(clause);
    if (isType && !withTypes) continue;
    // `export { a }` with no semicolon is matched together with the import that follows it.
    const isExport = whole.startsWith('export') && !/\}\s*import\b/.test(clause);
    requests.push({
      specifier,
      isExport,
      isType,
      clause: clause.replace(isType ? /^\s*type/ : /^[^]*\}\s*(import|export)\b/, ''),
    });
  }
  return requests;
}

/** The specifiers that a file may `require`. */
export function requiresIn(text: string): string[] {
  return [...text.matchAll(/\brequire\(\s*(['"])([^'"\n]+)\1/g)].map((match) => match[2]);
}

/** The names that follow `extends` or `implements` in a text. */
export function basesIn(text: string): string[] {
  const clauses = text.matchAll(/\b(?:extends|implements)\s+([\w$]+(?:\s*,\s*[\w$]+)*)/g);
  return [...clauses].flatMap(([, names]) => names.split(/\s*,\s*/));
}
