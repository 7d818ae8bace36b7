export { Floor } from './floor';
export { Shape } from './shape';
export { Sphere } from './sphere';
