class Vector3 {
  x;
  y;
  z;

  constructor(x, y, z) {
    this.x = x;
    this.y = y;
    this.z = z;
  }
}

class Sphere {
  centre;
  radius;

  constructor(centre, radius) {
    this.centre = centre;
    this.radius = radius;
  }
}

function countTouching(spheres) {
  let count = 0;
  for (let i = 0, length = spheres.length; i < length; i++) {
    const { centre, radius } = spheres[i];
    const { x, y, z } = centre;
    for (let j = 0; j < i; j++) {
      const other = spheres[j];
      const at = other.centre;
      const reach = radius + other.radius;
      const dx = x - at.x;
      const dy = y - at.y;
      const dz = z - at.z;
      if (dx * dx + dy * dy + dz * dz < reach * reach) count++;
    }
  }
  return count;
}

module.exports = ({ balls }) =>
  countTouching(balls.map(({ x, y, z, radius }) => new Sphere(new Vector3(x, y, z), radius)));
