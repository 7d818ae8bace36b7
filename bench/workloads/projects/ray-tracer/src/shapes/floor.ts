import { Scalar, Vec3, type Ray } from '../math';
import { Shape } from './shape';

export class Floor extends Shape {
  constructor(
    readonly height: number,
    colour: Vec3,
  ) {
    super(colour);
  }

  intersect(ray: Ray): number {
    const distance = (this.height - ray.origin.y) / ray.direction.y;
    return distance > Scalar.EPSILON ? distance : Infinity;
  }

  normalAt(): Vec3 {
    return Vec3.UP;
  }
}
