// Where the receiver could be anything, a guard checks the method.

class Box {
  constructor(width, height) {
    this.width = width;
    this.height = height;
  }
  /** @inline */
  static square(side) {
    return new Box(side, side);
  }
  /** @inline */
  area() {
    return this.width * this.height;
  }
}

export const cost = (shape) => shape.area() * 3;

// The disc fails the guard, and its own method is called.
const disc = { area: () => 314 };
console.log(cost(Box.square(4)), cost(disc));
