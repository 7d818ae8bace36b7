import { Config } from '../config';
import { Tag } from '../entity';
import type { World } from '../world';

export function healOrKill(world: World): void {
  for (const entity of world.query(Tag.Alive)) {
    const { health } = entity;
    if (!health) continue;
    if (health.isDepleted) world.kill(entity);
    else health.points += Config.healing;
  }
}
