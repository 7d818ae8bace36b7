/** An entry in any of the lists that docs/marks-and-options.md describes. */
export interface Entry {
  plugin: string;
  name: string;
  line: number;
  column: number;
  status?: 'inlined' | 'skipped';
  guarded?: true;
  optional?: true;
  code?: string;
  message?: string;
}

/** The lists are absent when every plugin is off. */
export interface Metadata {
  inlining?: Entry[];
  inliningMarks?: Entry[];
  inliningNotes?: Entry[];
  inliningWarnings?: Entry[];
}
