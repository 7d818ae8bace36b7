/** Names that are keywords in async functions and generators. */
export const CONTEXT_KEYWORDS: ReadonlySet<string> = new Set(['await', 'yield']);

export const STRICT_KEYWORDS: ReadonlySet<string> = new Set(
  'implements interface let package private protected public static yield'.split(' '),
);

const KEYWORDS = new Set(
  `break case catch class const continue debugger default delete do else enum export extends false finally for function if
  import in instanceof new null return super switch this throw true try typeof var void while with arguments eval undefined
  async of`.split(/\s+/),
);

/** Whether a variable of this name would be illegal or misread somewhere. */
export function isReserved(name: string): boolean {
  return KEYWORDS.has(name) || STRICT_KEYWORDS.has(name) || CONTEXT_KEYWORDS.has(name);
}
