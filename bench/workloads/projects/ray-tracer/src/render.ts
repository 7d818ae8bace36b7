import type { Camera } from './camera';
import { Ray, Scalar, Vec3 } from './math';
import type { Shape } from './shapes';

const AMBIENT = 0.1;

export interface Scene {
  shapes: Shape[];
  light: Vec3;
}

function isBlocked(ray: Ray, shapes: Shape[]): boolean {
  for (const shape of shapes) {
    if (shape.intersect(ray) < Infinity) return true;
  }
  return false;
}

function trace(ray: Ray, scene: Scene): Vec3 {
  let nearest: Shape | undefined;
  let distance = Infinity;
  for (const shape of scene.shapes) {
    const candidate = shape.intersect(ray);
    if (candidate < distance) {
      distance = candidate;
      nearest = shape;
    }
  }
  if (!nearest) return Vec3.ZERO;

  const point = ray.at(distance);
  const toLight = scene.light.sub(point).normalize();
  const diffuse = isBlocked(new Ray(point, toLight), scene.shapes) ? 0 : nearest.normalAt(point).dot(toLight);
  return nearest.colour.scale(AMBIENT + Math.max(diffuse, 0));
}

/** @flatten */
export function render(scene: Scene, camera: Camera): number[] {
  const pixels: number[] = [];
  for (let row = 0; row < camera.size; row++) {
    for (let column = 0; column < camera.size; column++) {
      const colour = trace(camera.rayThrough(column, row), scene);
      pixels.push((Scalar.toByte(colour.x) << 16) | (Scalar.toByte(colour.y) << 8) | Scalar.toByte(colour.z));
    }
  }
  return pixels;
}
