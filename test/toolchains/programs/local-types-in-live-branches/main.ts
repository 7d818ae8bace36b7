// must: two blocks that each declare a type stay apart
// options: {}
const ON = true;
export function run() {
  if (ON) { type Id = number; log(1 as Id); }
  if (ON) { type Id = string; log('a' as Id); }
}
run();
