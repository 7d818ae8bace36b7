// Three classes behind one call. The third has not marked its method, and so takes the fallback.
class Circle {
  radius: number;

  constructor(radius: number) {
    this.radius = radius;
  }

  /** @inline */
  area(): number {
    return Math.PI * this.radius * this.radius;
  }
}

class Square {
  side: number;

  constructor(side: number) {
    this.side = side;
  }

  /** @inline */
  area(): number {
    return this.side * this.side;
  }
}

class HalfSquare extends Square {
  area(): number {
    return (this.side * this.side) / 2;
  }
}

module.exports = function paint({ sizes, passes }) {
  const shapes = sizes.map((size, i) =>
    i % 9 === 0 ? new HalfSquare(size) : i % 2 ? new Circle(size) : new Square(size),
  );
  let total = 0;
  for (let pass = 0; pass < passes; pass++) {
    for (let i = 0; i < shapes.length; i++) total += shapes[i].area();
  }
  return total;
};
