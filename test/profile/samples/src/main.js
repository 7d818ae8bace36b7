import { checksum as check, table } from './math.js';

function visit(n) {
  for (var i = 0; i < 3000; i++) n = (n * 13 + i) % 1019;
  globalThis.last = n;
}

globalThis.run = function run() {
  var total = 0;
  for (var end = Date.now() + 600; Date.now() < end;) {
    total += check(total % 7);
    total += table.lookUp(total % 5);
    [total % 3].forEach(visit);
  }
  return total;
};
globalThis.run();
