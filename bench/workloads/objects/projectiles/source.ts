// An immutable vector class, with a new vector for each step of the arithmetic.
class Vec {
  x: number;
  y: number;

  /** @inline */
  constructor(x: number, y: number) {
    this.x = x;
    this.y = y;
  }

  /** @inline */
  plus(other: Vec): Vec {
    return new Vec(this.x + other.x, this.y + other.y);
  }

  /** @inline */
  times(factor: number): Vec {
    return new Vec(this.x * factor, this.y * factor);
  }
}

const STEP = 0.1;

function landing(launch: Vec, gravity: Vec, drag: number): Vec {
  let at = new Vec(0, 0);
  let velocity = launch;
  while (at.y >= 0) {
    velocity = velocity.plus(gravity.times(STEP)).times(drag);
    at = at.plus(velocity.times(STEP));
  }
  return at;
}

module.exports = function ranges({ launches, drag }) {
  const gravity = new Vec(0, -9.81);
  return launches.map(({ x, y }) => landing(new Vec(x, y), gravity, drag).x);
};
