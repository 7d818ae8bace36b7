// What the choice of hot sites is told about the code, and what it makes of one site.
import type * as t from '@babel/types';
import type { Offer, Skip } from '@inline/core';
import type { MatchedProfile } from '@inline/core/profile';
import type { Candidate } from '../policy';
import type { Definition, WrittenCall } from './nesting';
import type { SourceFunctions } from './source-functions';

export interface ProfiledCode {
  profile: MatchedProfile;
  /** The file that a node is written in. */
  fileOf(this: void, node: t.Node): string;
  /** A hot `new` is left to speculation. */
  replacesObjects?: boolean;
  /** The other files that may be inlined from. */
  sources?: SourceFunctions;
  /** The kind of site that can paste a function behind a guard here, or why none can. */
  guardFor(this: void, call: WrittenCall, target: Definition): 'observed' | 'member' | Skip;
  /** Whether the engine that runs the code inlines this call by itself. */
  isInlinedByEngine?(this: void, call: WrittenCall): boolean;
  /** The function that a call of an import or of a local name is known to reach, if it returns. */
  importedBy?(this: void, call: WrittenCall): t.Function | undefined;
  /** What the call of a built-in gains by being written out, and how many nodes that adds. */
  builtInAt?(this: void, call: WrittenCall): { gain: number; size: number; forwards?: boolean } | undefined;
}

export interface HotSite extends Offer<t.Node> {
  kind: Candidate['kind'];
  call: WrittenCall;
  targets: Definition[];
  /** Its function is made strict, so that a strict body can be pasted there. */
  needsStrictHost?: boolean;
  /** A guess at the size of the further copies of its loop's body, if it is a generator. */
  repeatedSize?: number;
  /** The reason to give, in place of the budget's, if it is not chosen. */
  ifRefused?: Skip;
}
