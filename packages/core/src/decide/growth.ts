import type * as t from '@babel/types';
import type { Surroundings } from '../ast/surroundings';
import type { Skip } from '../report/catalogue';

/** In syntax nodes: about 1,500 lines of code. */
const DEFAULT_MAX_SIZE = 10_000;
const BODIES_PER_FILE = 20;
const NODES_PER_SOURCE_NODE = 100;
/** In levels of calls. No code that people write comes near it. */
const TALL = 12;
/** In syntax nodes: enough for a chain of about 150 one-line functions. */
const TALL_BUDGET = 25_000;

/** Bounds the size of one pasted body and of all of them together, so that no input takes exponential time. */
export class GrowthLimit {
  maxSize = DEFAULT_MAX_SIZE;
  private spent = 0;
  private spentOnTall = 0;
  private readonly heights = new Map<t.Node, number>();

  constructor(private readonly sourceSize: number) {}

  /**
   * Each link of a chain of calls gets a copy of all those before, which takes quadratic time. So a long chain is cut,
   * by a call that stays. That does not fail the build, since it is no fault of any one function.
   */
  spendOnChain(fn: t.Node, size: number, around: Surroundings): Skip | undefined {
    const height = this.heights.get(fn) ?? 0;
    if (height >= TALL && (this.spentOnTall += size) > TALL_BUDGET)
      return { code: 'GROWTH_LIMIT', detail: 'it is a link in a very long chain of calls', atMost: 'warn' };
    for (let each: Surroundings | undefined = around; each; each = each.outer)
      if (height >= (this.heights.get(each.activation) ?? 0)) this.heights.set(each.activation, height + 1);
    return undefined;
  }

  /** Books a copy of `size` nodes, or refuses it. A body that is moved, not repeated, may have any size. */
  spend(size: number, usedOnce: boolean): Skip | undefined {
    if (size > this.maxSize && !usedOnce) {
      return { code: 'GROWTH_LIMIT', detail: `its body has ${size} syntax nodes, and \`maxSize\` is ${this.maxSize}` };
    }
    const budget = this.maxSize * BODIES_PER_FILE + this.sourceSize * NODES_PER_SOURCE_NODE;
    if (this.spent + size > budget)
      return { code: 'GROWTH_LIMIT', detail: `this file's copies would add up to over ${budget} syntax nodes` };
    this.spent += size;
    return undefined;
  }
}
