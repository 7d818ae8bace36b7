// must: a method that a marked function returns gains no receiver through a type wrapper, and an enum keeps -0
// options: {}
const box = { who() { return this === undefined; } };
/** @inline */ function method() { for (const key in box) log(key); return box.who; }
/** @inline */ const negated = (n: number) => -n;
enum Sign { Zero = negated(0) }
log((method() as any)(), method()!(), Object.is(Sign.Zero, -0));
export {};
