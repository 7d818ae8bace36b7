import {
  Body,
  Box,
  ContactMaterial,
  DistanceConstraint,
  Material,
  Plane,
  RaycastResult,
  SAPBroadphase,
  Sphere,
  Vec3,
  World,
} from 'cannon-es';

function createWorld(sweeps) {
  const world = new World({ gravity: new Vec3(0, -9.82, 0) });
  if (sweeps) world.broadphase = new SAPBroadphase(world);
  const material = new Material('wood');
  world.addContactMaterial(new ContactMaterial(material, material, { friction: 0.4, restitution: 0.2 }));
  const ground = new Body({ type: Body.STATIC, shape: new Plane(), material });
  ground.quaternion.setFromEuler(-Math.PI / 2, 0, 0);
  world.addBody(ground);
  return { world, material };
}

function createBody({ shape, size, position, velocity }, material) {
  return new Body({
    mass: 4 * size,
    shape: shape === 'box' ? new Box(new Vec3(size, size, size)) : new Sphere(size),
    position: new Vec3(...position),
    velocity: new Vec3(...velocity),
    material,
  });
}

function heightAt(world, [x, z]) {
  const hit = new RaycastResult();
  world.raycastClosest(new Vec3(x, 20, z), new Vec3(x, -1, z), {}, hit);
  return hit.hitPointWorld.y;
}

globalThis.job = ({ things, ropes, probes, frames, sweeps }) => {
  const { world, material } = createWorld(sweeps);
  const bodies = things.map((thing) => createBody(thing, material));
  let collisions = 0;
  for (const body of bodies) {
    body.addEventListener('collide', () => collisions++);
    world.addBody(body);
  }
  for (const [from, to] of ropes) world.addConstraint(new DistanceConstraint(bodies[from], bodies[to]));
  for (let frame = 0; frame < frames; frame++) world.step(1 / 60);
  return {
    collisions,
    positions: bodies.map((body) => body.position.toArray()),
    heights: probes.map((probe) => heightAt(world, probe)),
  };
};
