import type * as t from '@babel/types';
import type { Body } from '../analyse/escape/alias-groups';
import { isPasted, variableOf } from '../ast/annotations';
import type { Variable } from '../ast/variable';
import { contains } from '../ast/walk';
import type { PlanOptions } from '../tidy/scalars/plan';
import { replaceScalars } from '../tidy/scalars/replace-scalars';
import { tidy } from '../tidy/tidy';
import { nameUnpacked } from './name-unpacked';
import { peelLoops } from './peel-loops';

/** How often a pass is repeated at most. An object in a field of another, for one, is replaced in the next round. */
const MAX_ROUNDS = 4;

/** Runs a pass until it changes nothing. */
export function repeat(pass: (round: number) => boolean, maxRounds = MAX_ROUNDS): void {
  for (let round = 0; round < maxRounds; round++) if (!pass(round)) return;
}

/** Tidies the statements of one function, or some of them, and replaces their objects. */
export class Refiner {
  /** The variables, beside the pasted ones, that tidying may change: results, and later objects and their fields. */
  readonly scalars: Set<Variable>;

  constructor(
    results: Variable[],
    private readonly hasTry: boolean,
  ) {
    this.scalars = new Set(
      results.filter(({ pasted, exported, retained, captured }) => !pasted && !exported && !retained && !captured),
    );
  }

  tidy(body: Body, isLast = false): void {
    // Tidying leaves a `removable` variable alone, since code that is yet to be pasted may need it.
    const owns = (variable: Variable): boolean =>
      (variable.pasted && !variable.removable) || this.scalars.has(variable);
    const isOurs = (node: t.Node): boolean => isPasted(node) || (!!variableOf(node) && owns(variableOf(node)!));
    const sealed = new Set(body.list.filter((statement) => !contains(statement, isOurs)));
    body.list = tidy(body.list, { sealed, owns, isLast, isProgram: !body.around.outer });
  }

  /** Brings allocations into a form in which more of them can be replaced. Returns whether it changed anything. */
  exposeObjects(body: Body): boolean {
    const isPeeled = peelLoops(body);
    if (isPeeled) this.tidy(body);
    return nameUnpacked(body) || isPeeled;
  }

  /** One round of scalar replacement. Returns whether it replaced anything. */
  replaceObjects(body: Body, options: PlanOptions): boolean {
    const replaced = replaceScalars(body, { ...options, hasTry: this.hasTry });
    for (const variable of replaced) this.scalars.add(variable);
    return replaced.length > 0;
  }
}
