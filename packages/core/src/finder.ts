import type * as t from '@babel/types';
import type { Classes } from './analyse/escape/classes';
import type { MemberWalk, Walk } from './sites/walks';

/** A plugin's part in one file. pipeline.ts calls these in the order in which they are listed. */
export interface Finder {
  /** Collects marks, and may rewrite the program. Returns whether the plugin has work in this file. */
  prepare(): boolean;
  /** Its part in the first walk. */
  calls?(): Walk;
  /** Sees each pasted body, and then the program, to replace what pasting has exposed. Returns whether it did. */
  revisit?(root: t.Node): boolean;
  /** Asks for the second walk, and tells what it knows of classes. Only one plugin may. */
  members?(): { walk: MemberWalk; classes: Classes } | undefined;
  /** Runs once all is inlined, and before the new imports are written. */
  reviseImports?(): void;
  /** Returns a visitor for the nodes of the final tree that have no inlining decision, to report missed calls. */
  leftovers?(): ((node: t.Node) => void) | undefined;
}
