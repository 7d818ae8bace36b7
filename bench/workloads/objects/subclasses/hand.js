class Circle {
  kind = 0;
  size;

  constructor(size) {
    this.size = size;
  }
}

class Square {
  kind = 1;
  size;

  constructor(size) {
    this.size = size;
  }
}

class HalfSquare extends Square {
  kind = 2;
}

module.exports = function paint({ sizes, passes }) {
  const shapes = sizes.map((size, i) =>
    i % 9 === 0 ? new HalfSquare(size) : i % 2 ? new Circle(size) : new Square(size),
  );
  const count = shapes.length;
  let total = 0;
  for (let pass = 0; pass < passes; pass++) {
    for (let i = 0; i < count; i++) {
      const { kind, size } = shapes[i];
      total += kind === 0 ? Math.PI * size * size : kind === 1 ? size * size : (size * size) / 2;
    }
  }
  return total;
};
