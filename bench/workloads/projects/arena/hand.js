let state = 1;

class Body {
  constructor(x, y, vx, vy) {
    this.x = x;
    this.y = y;
    this.vx = vx;
    this.vy = vy;
  }
}

class Health {
  constructor(max) {
    this.max = max;
    this.current = max;
  }
}

// The tags are 1 for alive, 2 for moves and 4 for wanders.
class Entity {
  constructor(tags, body, health) {
    this.tags = tags;
    this.body = body;
    this.health = health;
  }
}

function tick(world) {
  const { entities, size } = world;
  const count = entities.length;
  for (let i = 0; i < count; i++) {
    const entity = entities[i];
    if ((entity.tags & 5) !== 5) continue;
    const { body } = entity;
    state = (state * 48271) % 2147483647;
    body.vx += -2 + (state / 2147483647) * 4;
    state = (state * 48271) % 2147483647;
    body.vy += -2 + (state / 2147483647) * 4;
  }
  for (let i = 0; i < count; i++) {
    const entity = entities[i];
    if ((entity.tags & 3) !== 3) continue;
    const { body } = entity;
    body.x += (body.vx *= 0.99) * 0.05;
    body.y += (body.vy *= 0.99) * 0.05;
  }
  for (let i = 0; i < count; i++) {
    const entity = entities[i];
    if ((entity.tags & 3) !== 3) continue;
    const { body } = entity;
    const { x, y } = body;
    const hitsSide = x < 0 || x > size;
    const hitsEnd = y < 0 || y > size;
    if (hitsSide) body.vx = -body.vx;
    if (hitsEnd) body.vy = -body.vy;
    if (hitsSide || hitsEnd) {
      const { health } = entity;
      if (health) health.current -= 4;
    }
  }
  for (let i = 0; i < count; i++) {
    const entity = entities[i];
    const { tags, health } = entity;
    if ((tags & 1) === 0 || !health) continue;
    const { current } = health;
    if (current <= 0) {
      entity.tags = tags & ~1;
      world.deaths++;
    } else {
      health.current = Math.min(current + 0.5, health.max);
    }
  }
}

module.exports = function main({ size, ticks, spawns }) {
  state = 7;
  const entities = [];
  for (const { tags, x, y, vx, vy, points } of spawns) {
    entities.push(new Entity(tags, new Body(x, y, vx, vy), points > 0 ? new Health(points) : undefined));
  }
  const world = { entities, size, deaths: 0 };
  for (let i = 0; i < ticks; i++) tick(world);
  return { deaths: world.deaths, state: entities.map(({ body, health }) => [body.x, body.y, health?.current]) };
};
