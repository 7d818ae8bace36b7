// must: a pasted `<` and a later `>` are not read as type arguments
// options: {}
/** @inline */ const less = (a: number, b: number) => a < b;
let [a, b, c, d] = [1, 2, 9, 3];
log(less(a, b), c > (d + 1) * 2, [less(b, a), c > (d + 1) * 3]);
export {};
