import type { Vec3 } from './vec3';

export class Ray {
  constructor(
    readonly origin: Vec3,
    readonly direction: Vec3,
  ) {}

  at(distance: number): Vec3 {
    return this.origin.add(this.direction.scale(distance));
  }
}
