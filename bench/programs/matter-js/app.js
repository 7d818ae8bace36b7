import { Bodies, Body, Composite, Constraint, Engine, Events, Query } from 'matter-js';

const SHAPES = {
  crate: ({ x, y, size }) => Bodies.rectangle(x, y, size * 2, size * 2, { friction: 0.3 }),
  ball: ({ x, y, size }) => Bodies.circle(x, y, size, { restitution: 0.6 }),
  rock: ({ x, y, size, sides }) => Bodies.polygon(x, y, sides, size),
};

const walls = () => [
  Bodies.rectangle(400, 625, 900, 50, { isStatic: true }),
  Bodies.rectangle(-25, 300, 50, 700, { isStatic: true }),
  Bodies.rectangle(825, 300, 50, 700, { isStatic: true }),
];

globalThis.job = ({ things, springs, shots, frames, enableSleeping }) => {
  const engine = Engine.create({ enableSleeping });
  const bodies = things.map((thing) => SHAPES[thing.shape](thing));
  const links = springs.map(([a, b]) => Constraint.create({ bodyA: bodies[a], bodyB: bodies[b], stiffness: 0.4 }));
  Composite.add(engine.world, [...walls(), ...bodies, ...links]);

  let collisions = 0;
  Events.on(engine, 'collisionStart', ({ pairs }) => (collisions += pairs.length));

  let hits = 0;
  for (let frame = 0; frame < frames; frame++) {
    for (const { from, to } of shots.filter((shot) => shot.frame === frame)) {
      for (const { body } of Query.ray(bodies, from, to)) {
        Body.applyForce(body, body.position, { x: 0.002, y: -0.004 });
        hits++;
      }
    }
    Engine.update(engine, 1000 / 60);
  }
  return { collisions, hits, places: bodies.map(({ position, angle }) => [position.x, position.y, angle]) };
};
