import { Grid } from './grid.js';

const STREET = 0;
const HOUSE = 1;

/** The same town every time, with a house on about a third of its cells. */
export function makeTown(size) {
  const town = new Grid(size, STREET);
  let seed = 1;
  for (let y = 1; y < size; y++) {
    for (let x = 0; x < size; x++) {
      seed = (seed * 48271) % 2147483647;
      if (seed % 3 === 0) town.set(x, y, HOUSE);
    }
  }
  return town;
}

export const isStreet = (town, x, y) => town.has(x, y) && town.get(x, y) === STREET;
