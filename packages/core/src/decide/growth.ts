import type { Skip } from '../report/catalogue';

/** In syntax nodes: about 1,500 lines of code. */
export const DEFAULT_MAX_SIZE = 10_000;
const BODIES_PER_FILE = 20;
const NODES_PER_SOURCE_NODE = 100;

/** Bounds the size of one pasted body and of all of them together, so that no input takes exponential time. */
export class GrowthLimit {
  maxSize = DEFAULT_MAX_SIZE;
  private spent = 0;

  constructor(private readonly sourceSize: number) {}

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
