import type { Ray, Vec3 } from '../math';

export abstract class Shape {
  constructor(readonly colour: Vec3) {}

  /** How far along the ray the shape is, or `Infinity` if the ray misses it. */
  abstract intersect(ray: Ray): number;

  abstract normalAt(point: Vec3): Vec3;
}
