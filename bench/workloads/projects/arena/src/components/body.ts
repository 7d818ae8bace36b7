export class Body {
  constructor(
    public x: number,
    public y: number,
    public vx: number,
    public vy: number,
  ) {}

  push(ax: number, ay: number): this {
    this.vx += ax;
    this.vy += ay;
    return this;
  }

  slow(factor: number): this {
    this.vx *= factor;
    this.vy *= factor;
    return this;
  }

  move(time: number): void {
    this.x += this.vx * time;
    this.y += this.vy * time;
  }
}
