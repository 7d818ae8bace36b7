import type * as t from '@babel/types';
import { simplifyBranches } from './branches';
import { propagateConstants, propagateLocalCopies } from './copies';
import { joinDeclarations, mergeResults } from './declarations';
import { fold } from './fold';
import { forwardValues } from './forward';
import { simplifyLabels } from './labels';
import { Region, type RegionOptions } from './region';
import { replaceLocalLiterals } from './scalars/replace-scalars';
import { unpackLiterals } from './unpack';
import { removeUnused } from './unused';

/** Each pass returns whether it changed anything. None of them changes what the code does. */
const PASSES = [
  propagateConstants,
  propagateLocalCopies,
  removeUnused,
  simplifyLabels,
  unpackLiterals,
  replaceLocalLiterals,
  simplifyBranches,
  joinDeclarations,
  forwardValues,
  mergeResults,
];

/** The passes after which there may be something new to fold. */
const FOLD_AFTER = new Set([simplifyLabels, unpackLiterals, replaceLocalLiterals, simplifyBranches, forwardValues]);

const MAX_ROUNDS = 12;

/** Runs the passes to a fixed point on a pasted body or, from `refine/`, on a whole function. */
export function tidy(statements: t.Statement[], options: RegionOptions = {}): t.Statement[] {
  const region = new Region(statements, options);
  region.rewriteNodes(fold);
  // Cycles through the passes until each has run once without a change.
  for (let step = 0, idle = 0; idle < PASSES.length && step < MAX_ROUNDS * PASSES.length; step++) {
    if (isSingleReturn(region.root.body)) break;
    if (idle === 0) region.recount();
    const pass = PASSES[step % PASSES.length];
    idle = pass(region) ? 0 : idle + 1;
    if (idle === 0 && FOLD_AFTER.has(pass)) region.rewriteNodes(fold);
  }
  return region.root.body;
}

function isSingleReturn(statements: t.Statement[]): boolean {
  return statements.length === 1 && statements[0].type === 'ReturnStatement';
}
