import type * as t from '@babel/types';
import type { Engine } from './engine';
import type { Finder } from './finder';
import type { Preprocessor } from './preprocess';
import type { CrossFile } from './sources/cross-file';
import type { DeclaredSources } from './sources/declare';

/** One of our plugins, with its options. */
export interface Participant {
  name: string;
  /** Lower ranks prepare first, whatever the order in the config. */
  rank: number;
  /** Core's own warnings and notes are listed under its name. Without such a plugin, under that of the first. */
  speaksForCore?: boolean;
  /** A quick look at the file: false only if there is surely nothing to do, imports aside. */
  mayApply(code: string, program: t.Program): boolean;
  createFinder(engine: Engine, crossFile: CrossFile | undefined): Finder;
  preprocessor?: Preprocessor;
  /** The specifiers of its runtime, whose imports it compiles away. */
  runtimes?: readonly string[];
  /** The global names that it compiles away. */
  globals?: readonly string[];
  sources: DeclaredSources | undefined;
  /** It has `sources`, or an adapter has them for it. */
  crossesFiles: boolean;
  /** The flags of what its options and Babel's say may be assumed. */
  assumed: number;
  /** Differs between two participants whenever their output could. */
  signature: string;
}

const ESCAPED_ASCII = /\\u(?:00([2-7][\da-f])|\{0*([2-7][\da-f])\})/gi;

/** The text to search for marks: with what the preprocessors may add, and with `\u0061` written as `a`. */
export function searchableText(code: string | undefined, participants: Participant[]): string | undefined {
  const added = participants.map(({ preprocessor }) => preprocessor?.addedText ?? '').join('');
  return (code && code + added)?.replace(ESCAPED_ASCII, (_, short, long) =>
    String.fromCharCode(parseInt(short ?? long, 16)),
  );
}
