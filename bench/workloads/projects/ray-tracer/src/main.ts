import { Camera } from './camera';
import { Vec3 } from './math';
import { render } from './render';
import { Floor, Sphere, type Shape } from './shapes';

interface Input {
  size: number;
  eye: number[];
  light: number[];
  floor: { height: number; colour: number[] };
  spheres: { centre: number[]; radius: number; colour: number[] }[];
}

export default function main({ size, eye, light, floor, spheres }: Input): number[] {
  const shapes: Shape[] = spheres.map(
    ({ centre, radius, colour }) => new Sphere(Vec3.from(centre), radius, Vec3.from(colour)),
  );
  shapes.push(new Floor(floor.height, Vec3.from(floor.colour)));
  return render({ shapes, light: Vec3.from(light) }, new Camera(Vec3.from(eye), size));
}
