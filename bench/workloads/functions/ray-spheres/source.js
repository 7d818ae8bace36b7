// Vector maths whose intermediate vectors are held in variables and passed from helper to helper.
/** @inline */
const add = (a, b) => ({ x: a.x + b.x, y: a.y + b.y, z: a.z + b.z });
/** @inline */
const subtract = (a, b) => ({ x: a.x - b.x, y: a.y - b.y, z: a.z - b.z });
/** @inline */
const scale = (v, factor) => ({ x: v.x * factor, y: v.y * factor, z: v.z * factor });
/** @inline */
const dot = (a, b) => a.x * b.x + a.y * b.y + a.z * b.z;

/** @inline */
function distanceTo(sphere, ray) {
  const offset = subtract(sphere.centre, ray.origin);
  const along = dot(offset, ray.direction);
  if (along < 0) return Infinity;
  const gap = sphere.radius * sphere.radius - (dot(offset, offset) - along * along);
  if (gap < 0) return Infinity;
  return along - Math.sqrt(gap);
}

module.exports = function shade({ rays, spheres, light }) {
  let brightness = 0;
  for (let r = 0; r < rays.length; r++) {
    const ray = rays[r];
    let nearest = null;
    let nearestDistance = Infinity;
    for (let s = 0; s < spheres.length; s++) {
      const distance = distanceTo(spheres[s], ray);
      if (distance < nearestDistance) {
        nearest = spheres[s];
        nearestDistance = distance;
      }
    }
    if (nearest === null) continue;
    const hit = add(ray.origin, scale(ray.direction, nearestDistance));
    const normal = scale(subtract(hit, nearest.centre), 1 / nearest.radius);
    brightness += Math.max(0, dot(normal, light));
  }
  return brightness;
};
