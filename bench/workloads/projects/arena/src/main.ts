import { Body, Health } from './components';
import { Entity } from './entity';
import { Game } from './game';
import { seed } from './random';
import { World } from './world';

interface Input {
  size: number;
  ticks: number;
  spawns: { tags: number; x: number; y: number; vx: number; vy: number; points: number }[];
}

export default function main({ size, ticks, spawns }: Input) {
  seed(7);
  const world = new World(size);
  for (const { tags, x, y, vx, vy, points } of spawns) {
    world.entities.push(new Entity(tags, new Body(x, y, vx, vy), points > 0 ? new Health(points) : undefined));
  }

  const game = new Game(world);
  for (let tick = 0; tick < ticks; tick++) game.tick();
  return { deaths: world.deaths, state: world.entities.map(({ body, health }) => [body.x, body.y, health?.points]) };
}
