import { Scalar, type Ray, type Vec3 } from '../math';
import { Shape } from './shape';

export class Sphere extends Shape {
  constructor(
    readonly centre: Vec3,
    readonly radius: number,
    colour: Vec3,
  ) {
    super(colour);
  }

  intersect(ray: Ray): number {
    const toCentre = this.centre.sub(ray.origin);
    const along = toCentre.dot(ray.direction);
    const discriminant = along * along - toCentre.dot(toCentre) + this.radius * this.radius;
    if (discriminant < 0) return Infinity;
    const distance = along - Math.sqrt(discriminant);
    return distance > Scalar.EPSILON ? distance : Infinity;
  }

  normalAt(point: Vec3): Vec3 {
    return point.sub(this.centre).normalize();
  }
}
