// Where on the town's first street should the fire station stand, and how far do its hoses reach?
import { reachOfJet } from './hose.js';
import { longestRoute } from './route.js';
import { makeTown } from './town.js';

const town = makeTown(150);
const routes = Array.from({ length: town.size }, (_, x) => longestRoute(town, { x, y: 0 }));
const shortest = Math.min(...routes);
const reach = Math.max(...Array.from({ length: 40 }, (_, degrees) => reachOfJet(degrees)));

console.log(`Build at plot ${routes.indexOf(shortest)}: no street is more than ${shortest} steps away.`);
console.log(`A hose reaches ${reach.toFixed(1)} metres.`);
