import { Ray, Vec3 } from './math';

export class Camera {
  constructor(
    private readonly position: Vec3,
    readonly size: number,
  ) {}

  rayThrough(column: number, row: number): Ray {
    const target = new Vec3((column + 0.5) / this.size - 0.5, 0.5 - (row + 0.5) / this.size, 1);
    return new Ray(this.position, target.normalize());
  }
}
