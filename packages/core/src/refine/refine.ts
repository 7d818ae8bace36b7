// The passes that need a whole function, with all its calls inlined. Only functions with pasted code are touched.
import type * as t from '@babel/types';
import { ASSUMPTIONS } from '../analyse/assumptions';
import type { Body } from '../analyse/escape/alias-groups';
import type { Classes } from '../analyse/escape/classes';
import { ASSUMED, Flag, flagsOf, hasFlag, isPasted, variableOf } from '../ast/annotations';
import type { Surroundings } from '../ast/surroundings';
import type { Variable } from '../ast/variable';
import { contains } from '../ast/walk';
import { replaceScalars } from '../tidy/scalars/replace-scalars';
import { tidy } from '../tidy/tidy';
import { rewriteBodies, type Summary } from './bodies';
import { findReads } from './reads/find-reads';
import { mergeReads } from './reads/merge-reads';
import { nameUnpacked } from './name-unpacked';
import { peelLoops } from './peel-loops';
import { settleGuards } from './settle-guards';
import { threadBranches } from './thread-branches';

export interface RefineOptions {
  classes?: Classes;
  /** Called, at most once for each function, with a property read that `plainData` would merge with another. */
  onRepeatedRead?: (node: t.Node) => void;
}

/** How often a pass is repeated at most. An object in a field of another, for one, is replaced in the next round. */
const MAX_ROUNDS = 4;

export function refine(program: t.Program, top: Surroundings, options: RefineOptions): void {
  rewriteBodies(program, top, (body, summary) => refineBody(body, summary, options));
}

function refineBody(body: Body, summary: Summary, { classes, onRepeatedRead }: RefineOptions): boolean {
  const { hasTry } = summary;
  // The variables, beside the pasted ones, that tidying may change: results, and later objects and their fields.
  const scalars = new Set(
    summary.results.filter(
      ({ pasted, exported, retained, captured }) => !pasted && !exported && !retained && !captured,
    ),
  );
  let changed = false;
  const tidyIf = (isNeeded: boolean, isLast = false): boolean => {
    if (isNeeded) tidyBody(body, scalars, isLast);
    changed ||= isNeeded;
    return isNeeded;
  };

  repeat((round) => {
    if (classes && summary.hasNew) repeat(() => tidyIf(settleGuards(body, classes)));
    const isFirst = round === 0 && summary.hasAllocation;
    if (isFirst) tidyIf(peelLoops(body));
    const isNamed = isFirst && nameUnpacked(body);
    const replaced = summary.hasAllocation || changed ? replaceScalars(body, { classes, hasTry }) : [];
    for (const variable of replaced) scalars.add(variable);
    return tidyIf(replaced.length > 0 || isNamed);
  });
  if (changed) repeat(() => tidyIf(threadBranches(body, scalars)));
  tidyIf(summary.hasGuard || changed, true);
  if (!summary.hasPasted && !changed) return false;

  const assumed = flagsOf(body.around.activation) & ASSUMED;
  // Each round hoists a read out of one more loop.
  if (summary.hasPlainRead) repeat(() => tidyIf(mergeReads(body, assumed, hasTry), true));
  const repeated = onRepeatedRead && findRepeatedRead(body, hasTry);
  if (repeated) onRepeatedRead(repeated);
  return changed;
}

/** Runs a pass until it changes nothing. */
function repeat(pass: (round: number) => boolean): void {
  for (let round = 0; round < MAX_ROUNDS; round++) if (!pass(round)) return;
}

function tidyBody(body: Body, scalars: Set<Variable>, isLast: boolean): void {
  // Tidying leaves a `removable` variable alone, since code that is yet to be pasted may need it.
  const owns = (variable: Variable): boolean => (variable.pasted && !variable.removable) || scalars.has(variable);
  const isOurs = (node: t.Node): boolean => isPasted(node) || (!!variableOf(node) && owns(variableOf(node)!));
  const sealed = new Set(body.list.filter((statement) => !contains(statement, isOurs)));
  body.list = tidy(body.list, { sealed, owns, isLast, isProgram: !body.around.outer });
}

function findRepeatedRead(body: Body, hasTry: boolean): t.Node | undefined {
  // Skip the reads in our own templates, which the user cannot change.
  const read = findReads(body.list, ASSUMPTIONS.plainData, hasTry).find(({ first }) => !hasFlag(first, Flag.ModeFree));
  return read?.repeats[0] ?? read?.first;
}
