import { Tag, type Entity } from './entity';

export class World {
  readonly entities: Entity[] = [];
  deaths = 0;

  constructor(readonly size: number) {}

  *query(tags: number): Generator<Entity> {
    for (const entity of this.entities) {
      if (entity.has(tags | Tag.Alive)) yield entity;
    }
  }

  contains = (coordinate: number): boolean => coordinate >= 0 && coordinate <= this.size;

  kill(entity: Entity): void {
    entity.remove(Tag.Alive);
    this.deaths++;
  }
}
