const SPHERE = 0;
const FLOOR = 1;

class Vec3 {
  constructor([x, y, z]) {
    this.x = x;
    this.y = y;
    this.z = z;
  }
}

class Sphere {
  constructor(centre, radius, colour) {
    this.kind = SPHERE;
    this.colour = colour;
    this.centre = centre;
    this.radius = radius;
  }
}

class Floor {
  constructor(height, colour) {
    this.kind = FLOOR;
    this.colour = colour;
    this.height = height;
  }
}

function render(shapes, light, eye, size) {
  const { x: lightX, y: lightY, z: lightZ } = light;
  const { x: eyeX, y: eyeY, z: eyeZ } = eye;
  const count = shapes.length;
  const pixels = [];
  for (let row = 0; row < size; row++) {
    const targetY = 0.5 - (row + 0.5) / size;
    for (let column = 0; column < size; column++) {
      const targetX = (column + 0.5) / size - 0.5;
      const rayZ = 1 / Math.sqrt(targetX * targetX + targetY * targetY + 1);
      const rayX = targetX * rayZ;
      const rayY = targetY * rayZ;

      let nearest;
      let distance = Infinity;
      for (let i = 0; i < count; i++) {
        const shape = shapes[i];
        let candidate;
        if (shape.kind === SPHERE) {
          const { centre, radius } = shape;
          const x = centre.x - eyeX;
          const y = centre.y - eyeY;
          const z = centre.z - eyeZ;
          const along = x * rayX + y * rayY + z * rayZ;
          const discriminant = along * along - (x * x + y * y + z * z) + radius * radius;
          if (discriminant < 0) continue;
          candidate = along - Math.sqrt(discriminant);
        } else {
          candidate = (shape.height - eyeY) / rayY;
        }
        if (candidate > 1e-6 && candidate < distance) {
          distance = candidate;
          nearest = shape;
        }
      }
      if (!nearest) {
        pixels.push(0);
        continue;
      }

      const pointX = eyeX + rayX * distance;
      const pointY = eyeY + rayY * distance;
      const pointZ = eyeZ + rayZ * distance;
      let toLightX = lightX - pointX;
      let toLightY = lightY - pointY;
      let toLightZ = lightZ - pointZ;
      const shrink = 1 / Math.sqrt(toLightX * toLightX + toLightY * toLightY + toLightZ * toLightZ);
      toLightX *= shrink;
      toLightY *= shrink;
      toLightZ *= shrink;

      let isBlocked = false;
      for (let i = 0; i < count; i++) {
        const shape = shapes[i];
        let candidate;
        if (shape.kind === SPHERE) {
          const { centre, radius } = shape;
          const x = centre.x - pointX;
          const y = centre.y - pointY;
          const z = centre.z - pointZ;
          const along = x * toLightX + y * toLightY + z * toLightZ;
          const discriminant = along * along - (x * x + y * y + z * z) + radius * radius;
          if (discriminant < 0) continue;
          candidate = along - Math.sqrt(discriminant);
        } else {
          candidate = (shape.height - pointY) / toLightY;
        }
        if (candidate > 1e-6 && candidate < Infinity) {
          isBlocked = true;
          break;
        }
      }

      let brightness = 0.1;
      if (!isBlocked) {
        let diffuse = toLightY;
        if (nearest.kind === SPHERE) {
          const { centre } = nearest;
          const x = pointX - centre.x;
          const y = pointY - centre.y;
          const z = pointZ - centre.z;
          const unit = 1 / Math.sqrt(x * x + y * y + z * z);
          diffuse = x * unit * toLightX + y * unit * toLightY + z * unit * toLightZ;
        }
        if (diffuse > 0) brightness += diffuse;
      }

      const { colour } = nearest;
      const red = colour.x * brightness;
      const green = colour.y * brightness;
      const blue = colour.z * brightness;
      pixels.push(
        (Math.round((red < 0 ? 0 : red > 1 ? 1 : red) * 255) << 16) |
          (Math.round((green < 0 ? 0 : green > 1 ? 1 : green) * 255) << 8) |
          Math.round((blue < 0 ? 0 : blue > 1 ? 1 : blue) * 255),
      );
    }
  }
  return pixels;
}

module.exports = function main({ size, eye, light, floor, spheres }) {
  const shapes = spheres.map(({ centre, radius, colour }) => new Sphere(new Vec3(centre), radius, new Vec3(colour)));
  shapes.push(new Floor(floor.height, new Vec3(floor.colour)));
  return render(shapes, new Vec3(light), new Vec3(eye), size);
};
