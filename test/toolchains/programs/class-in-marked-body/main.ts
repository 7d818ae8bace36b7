// must: a copy of a class keeps its meaning without the types of the function it was in
// options: {}
/** @inline */
function make<T>(seed: T) {
  type Id = typeof seed;
  interface Named { name(): string }
  abstract class Base<U> implements Named {
    abstract size: number;
    abstract name(): string;
    declare extra: Id;
    constructor(public value: U, readonly id?: Id) {}
  }
  class Box extends Base<T> { size = 1; name() { return 'box'; } }
  return new Box(seed, seed);
}
log(make(1), make('a').name());
export {};
