export class Health {
  private current: number;

  constructor(private readonly max: number) {
    this.current = max;
  }

  get points(): number {
    return this.current;
  }

  set points(value: number) {
    this.current = Math.min(value, this.max);
  }

  get isDepleted(): boolean {
    return this.current <= 0;
  }

  damage(amount: number): void {
    this.points -= amount;
  }
}
