/** An import or a re-export, found in a file's text. */
export interface Request {
  readonly specifier: string;
  readonly isExport: boolean;
  /** `import type`, which runs nothing. */
  readonly isType: boolean;
  /** What stands between the keyword and `from`, without comments. Empty for a bare import. */
  readonly clause: string;
}

const KEYWORD = /\b(?:import|export(?=\s*(?:type\s*)?[{*]))\b/g;
const END_OF_CLAUSE = /['"`;=()/]/g;
const SPECIFIER = /(['"])([^'"\n]+)\1/y;
const END_OF_LINE = /[\r\n]/g;

function matchAt(pattern: RegExp, text: string, index: number): RegExpExecArray | null {
  pattern.lastIndex = index;
  return pattern.exec(text);
}

/** What follows a keyword. It is a loop, since one regular expression overflows its stack on megabytes of data. */
function requestAt(text: string, start: number): { clause: string; specifier: string; end: number } | undefined {
  let clause = '';
  for (let index = start; ;) {
    const stop = matchAt(END_OF_CLAUSE, text, index)?.index ?? text.length;
    clause += text.slice(index, stop);
    if (text.startsWith('//', stop)) index = matchAt(END_OF_LINE, text, stop)?.index ?? -1;
    else if (text.startsWith('/*', stop)) index = text.indexOf('*/', stop + 2) + 2;
    else {
      const [found, words] = [matchAt(SPECIFIER, text, stop), clause.trimEnd()];
      if (!found || (words !== '' && !/\bfrom$/.test(words.slice(-5)))) return undefined;
      return { clause: words.slice(0, -'from'.length), specifier: found[2], end: stop + found[0].length };
    }
    if (index < stop) return undefined;
    clause += ' ';
  }
}

/** The static imports of a file, without parsing it. One in a comment or a string counts too. */
export function requestsIn(text: string, withTypes = false): Request[] {
  const requests: Request[] = [];
  let end = 0;
  for (const { 0: keyword, index } of text.matchAll(KEYWORD)) {
    const found = index >= end && requestAt(text, index + keyword.length);
    if (!found) continue;
    const { clause, specifier } = found;
    end = found.end;
    const isType = /^\s*type\s+[^\s,]/.test(clause);
    if (isType && !withTypes) continue;
    // `export { a }` with no semicolon is matched together with the import that follows it.
    const isExport = keyword === 'export' && !/\}\s*import\b/.test(clause);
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
  const clauses = text.matchAll(/\b(?:extends|implements)\s+([\w$]+(?:\s*,\s*[\w$]+){0,100})/g);
  return [...clauses].flatMap(([, names]) => names.split(/\s*,\s*/));
}

/** The names that stand beside a `|` in a text, as in a union of types. `Vec | undefined` has only one class. */
export function alternativesIn(text: string): string[] {
  return [...text.matchAll(/\b([A-Z][\w$]{0,99})\s*\|\s*(?=([A-Z][\w$]*))/g)].flatMap(([, ...names]) => names);
}

export function classesIn(text: string): string[] {
  return [...text.matchAll(/\bclass\s+([\w$]+)/g)].map(([, name]) => name);
}
