import nofn from 'babel-preset-inline/runtime';

// A chain that is passed on runs through the runtime, so the bundle holds that too.
export const firstSquares = (count) => nofn.range(1, count + 1).map((n) => n * n);
