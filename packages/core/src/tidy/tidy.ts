import type * as t from '@babel/types';
import { simplifyBranches } from './branches';
import { propagateConstants, propagateLocalCopies } from './copies';
import { joinDeclarations, mergeResults } from './declarations';
import { fold } from './fold';
import { forwardValues } from './forward';
import { simplifyLabels } from './labels';
import { Region, type RegionOptions } from './region';
import { splitObjects } from './split-objects';
import { removeUnused } from './unused';

/** Each pass returns whether it changed anything. None of them changes what the code does. */
const PASSES = [
  propagateConstants,
  propagateLocalCopies,
  removeUnused,
  simplifyLabels,
  splitObjects,
  simplifyBranches,
  joinDeclarations,
  forwardValues,
  mergeResults,
];

const MAX_ROUNDS = 12;

/** Turns a spelled-out call into what a person would have written. */
export function tidy(statements: t.Statement[], options: RegionOptions = {}): t.Statement[] {
  const region = new Region(statements, options);
  for (let round = 0, changed = true; changed && round < MAX_ROUNDS; round++) {
    region.rewriteNodes(fold);
    if (isBare(region.root.body)) break;
    region.recount();
    changed = false;
    for (const pass of PASSES) {
      if (!pass(region)) continue;
      changed = true;
      region.recount();
    }
  }
  return region.root.body;
}

function isBare(statements: t.Statement[]): boolean {
  return statements.length === 1 && statements[0].type === 'ReturnStatement';
}
