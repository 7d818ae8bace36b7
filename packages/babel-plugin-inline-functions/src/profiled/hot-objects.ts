// The hot `new`s of a file, which speculation may replace as it does under `@flatten`. Whether it can only shows once
// the calls around them are inlined, so they are not chosen beforehand.
import type * as t from '@babel/types';
import type { Skip } from '@inline/core';
import { originOf, type SiteId } from '@inline/core/ast';
import type { Outcomes } from './outcomes';

/** Objects get what the calls leave of the allowance, and this share on top. Most files never use it. */
const EXTRA_SHARE = 0.15;

export const OVER_BUDGET: Skip = {
  code: 'GROWTH_LIMIT',
  detail: 'what the profile may add is used up',
  circumstance: 'overBudget',
};

export class HotObjects {
  private readonly sites = new Set<SiteId>();
  private left: number;

  constructor(
    private readonly outcomes: Outcomes,
    allowance: number,
  ) {
    this.left = allowance * (1 + EXTRA_SHARE);
  }

  get isEmpty(): boolean {
    return this.sites.size === 0;
  }

  add(node: t.Node): void {
    this.sites.add(originOf(node));
    this.outcomes.refuse(node, { code: 'UNKNOWN_CLASS' });
  }

  has(node: t.Node): boolean {
    return this.sites.has(originOf(node));
  }

  /** Notes why the object is still made, should it be. */
  keep(node: t.Node, reason: string): void {
    this.outcomes.keepObject(node, reason);
  }

  noteSpent(growth: number): void {
    this.left -= growth;
  }

  /** Returns whether a fast copy without the objects of `nodes` may add `growth` nodes. */
  spend(nodes: t.Node[], growth: number): boolean {
    const fits = growth <= this.left;
    if (fits) this.noteSpent(growth);
    else for (const node of nodes) this.outcomes.refuse(node, OVER_BUDGET);
    return fits;
  }

  noteReplaced(node: t.Node): void {
    this.outcomes.replaceObject(node);
  }
}
