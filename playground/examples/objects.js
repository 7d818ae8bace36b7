// An object that stays local becomes one variable for each field.

class Vec {
  /** @inline */
  constructor(x, y) {
    this.x = x;
    this.y = y;
  }
  /** @inline */
  plus(other) {
    return new Vec(this.x + other.x, this.y + other.y);
  }
}

export function fall(steps) {
  let at = new Vec(0, 0);
  for (let i = 0; i < steps; i++) at = at.plus(new Vec(1, i));
  return at;
}

console.log(fall(3e6));
