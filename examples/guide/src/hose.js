class Vec {
  constructor(x, y) {
    this.x = x;
    this.y = y;
  }

  plus(other) {
    return new Vec(this.x + other.x, this.y + other.y);
  }

  times(factor) {
    return new Vec(this.x * factor, this.y * factor);
  }
}

const STEP = 0.000004;
const DRAG = 0.4;
const GRAVITY = 9.81;

/** How many metres a jet of water carries. */
export function reachOfJet(degrees) {
  const angle = (degrees * Math.PI) / 180;
  let position = new Vec(0, 1);
  let velocity = new Vec(Math.cos(angle), Math.sin(angle)).times(30);
  while (position.y > 0) {
    velocity = velocity.times(1 - DRAG * STEP).plus(new Vec(0, -GRAVITY * STEP));
    position = position.plus(velocity.times(STEP));
  }
  return position.x;
}
