// Mutable vectors whose methods chain, held in the fields of other objects.
class Vector3 {
  x: number;
  y: number;
  z: number;

  /** @inline */
  constructor(x = 0, y = 0, z = 0) {
    this.x = x;
    this.y = y;
    this.z = z;
  }

  /** @inline */
  copy(other: Vector3): this {
    this.x = other.x;
    this.y = other.y;
    this.z = other.z;
    return this;
  }

  /** @inline */
  subtract(other: Vector3): this {
    this.x -= other.x;
    this.y -= other.y;
    this.z -= other.z;
    return this;
  }

  /** @inline */
  dot(other: Vector3): number {
    return this.x * other.x + this.y * other.y + this.z * other.z;
  }

  /** @inline */
  lengthSquared(): number {
    return this.dot(this);
  }
}

class Sphere {
  centre: Vector3;
  radius: number;

  constructor(centre: Vector3, radius: number) {
    this.centre = centre;
    this.radius = radius;
  }

  /** @inline */
  touches(other: Sphere): boolean {
    const reach = this.radius + other.radius;
    return new Vector3().copy(this.centre).subtract(other.centre).lengthSquared() < reach * reach;
  }
}

function countTouching(spheres: Sphere[]): number {
  let count = 0;
  for (let i = 0; i < spheres.length; i++) {
    const sphere = spheres[i];
    for (let j = 0; j < i; j++) if (sphere.touches(spheres[j])) count++;
  }
  return count;
}

module.exports = ({ balls }) =>
  countTouching(balls.map(({ x, y, z, radius }) => new Sphere(new Vector3(x, y, z), radius)));
