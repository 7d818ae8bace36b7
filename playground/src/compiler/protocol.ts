import type { Input } from '../input';
import type { Program } from '../runner/protocol';

/** Offsets into the source. */
export interface Range {
  from: number;
  to: number;
}

export type MarkKind = 'inlined' | 'guarded' | 'kept' | 'note' | 'warning';

/** One thing that the preset has to say about a place in the source. */
export interface Mark extends Range {
  kind: MarkKind;
  name: string;
  line: number;
  /** The later steps of a nofn chain, which share its decision. */
  steps: Range[];
  reason: string;
  advice?: string;
  code?: string;
  /** What a kept call does to a real build, if anything. */
  consequence?: 'fails' | 'warns';
}

export interface Compilation {
  output: string;
  marks: Mark[];
  /** What to try, if there are no marks. */
  hint?: string;
  failsBuild: boolean;
}

export type Side = 'source' | 'output';

export interface Programs extends Record<Side, Program> {
  /** But for types, comments and layout. */
  isSameCode: boolean;
}

export interface Problem {
  message: string;
  /** An offset into the source. */
  at?: number;
}

export type Result<Value> = { value: Value; problem?: undefined } | { value?: undefined; problem: Problem };

/** What the worker can be asked for, and what each gives. */
export interface Tasks {
  compile: Compilation;
  prepare: Programs;
}

export interface Request {
  task: keyof Tasks;
  input: Input;
}
