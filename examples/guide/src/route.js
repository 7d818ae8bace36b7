import { Grid, neighbours } from './grid.js';
import { isStreet } from './town.js';

const UNSEEN = -1;

const isNew = (steps, x, y) => steps.get(x, y) === UNSEEN;

export function longestRoute(town, start) {
  const steps = new Grid(town.size, UNSEEN);
  steps.set(start.x, start.y, 0);
  const queue = [start];
  let longest = 0;
  for (const here of queue) {
    longest = steps.get(here.x, here.y);
    for (const { x, y } of neighbours(here.x, here.y)) {
      if (isStreet(town, x, y) && isNew(steps, x, y)) {
        steps.set(x, y, longest + 1);
        queue.push({ x, y });
      }
    }
  }
  return longest;
}
