// The passes that need a whole function, with all its calls inlined. Only functions with pasted code are touched.
import type * as t from '@babel/types';
import { ASSUMPTIONS } from '../analyse/assumptions';
import type { Body } from '../analyse/escape/alias-groups';
import type { Classes } from '../analyse/escape/classes';
import { ASSUMED, Flag, flagsOf, hasFlag } from '../ast/annotations';
import type { Surroundings } from '../ast/surroundings';
import { rewriteBodies, type Summary } from './bodies';
import { findReads } from './reads/find-reads';
import { mergeReads } from './reads/merge-reads';
import { Refiner, repeat } from './refiner';
import { settleGuards } from './settle-guards';
import { speculate } from './speculate/speculate';
import { threadBranches } from './thread-branches';

export interface RefineOptions {
  classes?: Classes;
  /** Hoists the inlined bodies out of the statements' expressions. */
  place: (statements: t.Statement[]) => t.Statement[];
  /** Called, at most once for each function, with a property read that `plainData` would merge with another. */
  onRepeatedRead?: (node: t.Node) => void;
}

export function refine(program: t.Program, top: Surroundings, options: RefineOptions): void {
  rewriteBodies(program, top, (body, summary) => refineBody(body, summary, options));
}

function refineBody(body: Body, summary: Summary, { classes, place, onRepeatedRead }: RefineOptions): boolean {
  const { hasTry } = summary;
  const refiner = new Refiner(summary.results, hasTry);
  let changed = false;
  const tidyIf = (isNeeded: boolean, isLast = false): boolean => {
    if (isNeeded) refiner.tidy(body, isLast);
    changed ||= isNeeded;
    return isNeeded;
  };

  if (classes && summary.hasUnmarkedInstance) tidyIf(speculate(body, { classes, refiner, place }));
  repeat((round) => {
    if (classes && summary.hasNew) repeat(() => tidyIf(settleGuards(body, classes)));
    const isExposed = round === 0 && summary.hasAllocation && refiner.exposeObjects(body);
    const isReplaced = (summary.hasAllocation || changed) && refiner.replaceObjects(body, { classes });
    return tidyIf(isReplaced || isExposed);
  });
  if (changed) repeat(() => tidyIf(threadBranches(body, refiner.scalars)));
  tidyIf(summary.hasGuard || changed, true);
  if (!summary.hasPasted && !changed) return false;

  const assumed = flagsOf(body.around.activation) & ASSUMED;
  // Each round hoists a read out of one more loop.
  if (summary.hasPlainRead) repeat(() => tidyIf(mergeReads(body, assumed, hasTry), true));
  const repeated = onRepeatedRead && findRepeatedRead(body, hasTry);
  if (repeated) onRepeatedRead(repeated);
  return changed;
}

function findRepeatedRead(body: Body, hasTry: boolean): t.Node | undefined {
  // Skip the reads in our own templates, which the user cannot change.
  const read = findReads(body.list, ASSUMPTIONS.plainData, hasTry).find(({ first }) => !hasFlag(first, Flag.ModeFree));
  return read?.repeats[0] ?? read?.first;
}
