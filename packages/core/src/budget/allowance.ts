/** How many syntax nodes may still be inlined into one function, or into the whole file. */
export class Allowance {
  spent = 0;
  /** For each rank, the number of nodes reserved for call sites that the walk has not reached yet. */
  private readonly reserved: number[] = [];

  constructor(public limit: number) {}

  /** Whether `size` more nodes fit, on top of what is reserved for the sites with a rank below `rank`. */
  fits(size: number, rank = Infinity): boolean {
    let used = this.spent;
    for (let each = Math.min(rank, this.reserved.length) - 1; each >= 0; each--) used += this.reserved[each] ?? 0;
    return used + size <= this.limit;
  }

  /** Reserves `size` nodes at a rank. A negative size releases them. */
  reserve(rank: number, size: number): void {
    this.reserved[rank] = (this.reserved[rank] ?? 0) + size;
  }
}
