import type * as t from '@babel/types';
import type { Engine } from './engine';
import type { Finder } from './finder';
import type { Preprocessor } from './preprocess';
import type { MatchedProfile, Profile } from './profile/profile';
import type { CrossFile } from './sources/cross-file';
import type { DeclaredSources } from './sources/declare';
import type { ReachedModule } from './sources/project/flatten-reach';

/** One of our plugins, with its options. */
export interface Participant {
  name: string;
  /** Lower ranks prepare first, whatever the order in the config. */
  rank: number;
  /** Core's own warnings and notes are listed under this plugin's name. If no plugin sets it, the first is used. */
  speaksForCore?: boolean;
  /** A fast check of the file. False only if the plugin surely has no work there, not counting imported code. */
  mayApply(code: string, program: t.Program): boolean;
  createFinder(engine: Engine, crossFile?: CrossFile, reached?: ReachedModule, profile?: MatchedProfile): Finder;
  /** The plugin has work in each file that this names. */
  profile?: Profile;
  preprocessor?: Preprocessor;
  /** The module specifiers of the plugin's runtime. The plugin compiles those imports away. */
  runtimes?: readonly string[];
  /** The global names that the plugin compiles away. */
  globals?: readonly string[];
  sources: DeclaredSources | undefined;
  /** The plugin may inline from other files: it has the option `sources`, or an adapter supplies the files. */
  crossesFiles: boolean;
  /** The `Flag` bits for the assumptions that the plugin's options and Babel's options turn on. */
  assumed: number;
  /** A cache key. It differs between two participants whenever their output could. */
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
