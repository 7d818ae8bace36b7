// Complex numbers as a class, with a getter.
class Complex {
  /** @inline */
  constructor(
    readonly re: number,
    readonly im: number,
  ) {}

  /** @inline */
  get norm(): number {
    return this.re * this.re + this.im * this.im;
  }

  /** @inline */
  add(other: Complex): Complex {
    return new Complex(this.re + other.re, this.im + other.im);
  }

  /** @inline */
  squared(): Complex {
    return new Complex(this.re * this.re - this.im * this.im, 2 * this.re * this.im);
  }
}

module.exports = function escapeTimes({ size, limit }) {
  let total = 0;
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < size; column++) {
      const c = new Complex((column / size) * 3 - 2, (row / size) * 2 - 1);
      let z = new Complex(0, 0);
      let steps = 0;
      while (steps < limit && z.norm < 4) {
        z = z.squared().add(c);
        steps++;
      }
      total += steps;
    }
  }
  return total;
};
