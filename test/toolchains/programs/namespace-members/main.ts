// must: what a namespace exports can be written from outside, and hides names in its other blocks
// options: {}
// harness: {"tsc":true}
/** @inline */ const later = (value: number) => () => value;
/** @inline */ const size = () => 1;
namespace Counter { export let count = 0; export const first = later(count); export const size = () => 2; }
namespace Counter { export const read = () => size(); }
Counter.count = 5;
log(Counter.first(), Counter.read());
export {};
