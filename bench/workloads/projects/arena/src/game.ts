import { bounceOffWalls, healOrKill, Movement } from './systems';
import type { World } from './world';

export class Game {
  constructor(private readonly world: World) {}

  /** @flatten */
  tick(): void {
    Movement.wander(this.world);
    Movement.integrate(this.world);
    bounceOffWalls(this.world);
    healOrKill(this.world);
  }
}
