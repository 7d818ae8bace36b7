/** What a skipped call does to the build. */
export type OnSkip = 'error' | 'warn' | 'ignore';

/** A place in the source. Lines count from 1 and columns from 0, as in Babel. */
export interface InliningMark {
  plugin: string;
  name: string;
  line: number;
  column: number;
}

/** An entry of `result.metadata.inlining`. */
export interface InliningDecision extends InliningMark {
  status: 'inlined' | 'skipped';
  /** The method is looked up as before, and the call remains for any other. */
  guarded?: true;
  /** Only `@flatten` asked for it, or the budget ran out in a copy of it, so its skip neither warns nor fails. */
  optional?: true;
  code?: string;
  message?: string;
}

/** What is allowed, but is unlikely to be what was meant. */
export interface InliningWarning extends InliningMark {
  code: string;
  message: string;
}

export interface InliningMetadata {
  inlining: InliningDecision[];
  /** Every marked function, called or not. */
  inliningMarks: InliningMark[];
  /** Set if the file was changed by comment tags, provided names, or an import redirected past a barrel file. */
  inliningRewritten?: true;
  inliningWarnings: InliningWarning[];
  /** What could be faster, and how. Only `explain` asks for these. */
  inliningNotes?: InliningWarning[];
}
