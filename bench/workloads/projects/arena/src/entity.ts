import type { Body, Health } from './components';

export enum Tag {
  Alive = 1,
  Moves = 2,
  Wanders = 4,
}

export class Entity {
  constructor(
    private tags: number,
    readonly body: Body,
    readonly health?: Health,
  ) {}

  has(tags: number): boolean {
    return (this.tags & tags) === tags;
  }

  remove(tags: number): void {
    this.tags &= ~tags;
  }
}
