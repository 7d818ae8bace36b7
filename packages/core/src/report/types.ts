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
  /** The body is inlined behind a test of the looked-up method. Any other method is still called. */
  guarded?: true;
  /** The skip neither warns nor fails: only `@flatten` asked for the call, or the budget ran out in a pasted copy. */
  optional?: true;
  code?: string;
  message?: string;
}

/** A warning about code that is allowed, but is unlikely to be what was meant. */
export interface InliningWarning extends InliningMark {
  code: string;
  message: string;
}

/** A call that a profile counted often, and what became of it. */
export interface HotCall {
  file: string;
  line: number;
  column: number;
  name: string;
  count: number;
  status: 'inlined' | 'stayed';
  guarded?: true;
  /** About how many syntax nodes its copies have. */
  nodes?: number;
  code?: string;
  reason?: string;
  advice?: string;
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
  /** Only `explain` asks for these, too. */
  inliningHotCalls?: HotCall[];
}
