/** How many syntax nodes one function, or the whole file, may still take in. */
export class Allowance {
  spent = 0;
  /** By rank: the room that is held for call sites which the walk has not reached yet. */
  private readonly reserved: number[] = [];

  constructor(public limit: number) {}

  /** Whether `size` more nodes fit, after leaving room for the sites that rank before `rank`. */
  fits(size: number, rank = Infinity): boolean {
    let used = this.spent;
    for (let each = Math.min(rank, this.reserved.length) - 1; each >= 0; each--) used += this.reserved[each] ?? 0;
    return used + size <= this.limit;
  }

  /** A negative size gives the room back. */
  reserve(rank: number, size: number): void {
    this.reserved[rank] = (this.reserved[rank] ?? 0) + size;
  }
}
