import { Config } from '../config';
import { Tag } from '../entity';
import * as random from '../random';
import type { World } from '../world';

export const Movement = {
  wander(world: World): void {
    for (const { body } of world.query(Tag.Wanders)) body.push(random.between(-2, 2), random.between(-2, 2));
  },

  integrate(world: World): void {
    for (const { body } of world.query(Tag.Moves)) body.slow(Config.friction).move(Config.timeStep);
  },
};
