// Babel does not see this file, so it takes the runtime from the package, as a dependency of the app would.
import { range } from 'babel-preset-inline/runtime';

export const triangle = (size) => range(1, size + 1).sum();
