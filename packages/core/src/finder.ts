import type * as t from '@babel/types';
import type { Classes } from './analyse/escape/classes';
import type { MemberWalk, Walk } from './sites/walks';

/** A plugin's hooks for one file. pipeline.ts calls them in the order in which they are listed. */
export interface Finder {
  /** Collects marks, and may rewrite the program. Returns whether the plugin has work in this file. */
  prepare(): boolean;
  /** What the plugin inlines in the first walk: functions, generators or loops. */
  calls?(): Walk;
  /** Called on each pasted body, then on the program, to replace what pasting exposed. Returns whether it did. */
  revisit?(root: t.Node): boolean;
  /** Requests the second walk, for members, and supplies facts about classes. Only one plugin may do so. */
  members?(): { walk: MemberWalk; classes: Classes } | undefined;
  /** Runs once all is inlined, and before the new imports are written. */
  reviseImports?(): void;
  /** Runs once dead code is removed. */
  reviseExports?(): void;
  /** Reports the sites in the final tree that were asked for, and that have no decision. */
  reportLeftovers?(): void;
}
