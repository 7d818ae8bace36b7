module.exports = function shade({ rays, spheres, light }) {
  const sphereCount = spheres.length;
  let brightness = 0;
  for (let r = 0, rayCount = rays.length; r < rayCount; r++) {
    const { origin, direction } = rays[r];
    const { x: ox, y: oy, z: oz } = origin;
    const { x: dx, y: dy, z: dz } = direction;
    let nearest = null;
    let nearestDistance = Infinity;
    for (let s = 0; s < sphereCount; s++) {
      const sphere = spheres[s];
      const centre = sphere.centre;
      const x = centre.x - ox;
      const y = centre.y - oy;
      const z = centre.z - oz;
      const along = x * dx + y * dy + z * dz;
      if (along < 0) continue;
      const radius = sphere.radius;
      const gap = radius * radius - (x * x + y * y + z * z - along * along);
      if (gap < 0) continue;
      const distance = along - Math.sqrt(gap);
      if (distance < nearestDistance) {
        nearest = sphere;
        nearestDistance = distance;
      }
    }
    if (nearest === null) continue;
    const centre = nearest.centre;
    const inverse = 1 / nearest.radius;
    const facing =
      (ox + dx * nearestDistance - centre.x) * inverse * light.x +
      (oy + dy * nearestDistance - centre.y) * inverse * light.y +
      (oz + dz * nearestDistance - centre.z) * inverse * light.z;
    if (facing > 0) brightness += facing;
  }
  return brightness;
};
