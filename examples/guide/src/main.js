// Where on the town's first street should the fire station stand?
import { longestRoute } from './route.js';
import { makeTown } from './town.js';

const town = makeTown(150);
const routes = Array.from({ length: town.size }, (_, x) => longestRoute(town, { x, y: 0 }));
const shortest = Math.min(...routes);

console.log(`Build at plot ${routes.indexOf(shortest)}: no street is more than ${shortest} steps away.`);
