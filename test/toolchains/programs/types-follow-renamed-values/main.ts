// must: a variable that makes way for pasted code takes its types and overloads along
// options: {}
let scale = 2;
function pick(n: number) { return n; }
/** @inline */ const grow = (n: number) => pick(n * scale++);
export function run() {
  let scale = { by: 3 };
  function pick(n: number): number;
  function pick(n: any) { return -n; }
  const copy: typeof scale = scale;
  return [grow(copy.by), pick(1)];
}
log(run());
