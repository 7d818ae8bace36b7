import { Config } from '../config';
import { Tag } from '../entity';
import type { World } from '../world';

export function bounceOffWalls(world: World): void {
  for (const entity of world.query(Tag.Moves)) {
    const { body } = entity;
    const hitsSide = !world.contains(body.x);
    const hitsEnd = !world.contains(body.y);
    if (hitsSide) body.vx = -body.vx;
    if (hitsEnd) body.vy = -body.vy;
    if (hitsSide || hitsEnd) entity.health?.damage(Config.wallDamage);
  }
}
