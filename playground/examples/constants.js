// Constants are folded, and dead branches go. The flags are in
// the option `define`, above: try "__DEV__": true.

const KB = 1024;
const LIMIT = 4 * KB;
const Colour = Object.freeze({ ok: 'green', full: 'red' });

/** @inline */
function assert(condition, message) {
  if (__DEV__ && !condition) throw new Error(message);
}

export function colourOf(size) {
  assert(typeof size === 'number', 'A size is a number');
  if (process.env.NODE_ENV !== 'production') console.log(size);
  return size <= LIMIT - KB ? Colour.ok : Colour.full;
}

console.log(colourOf(100), colourOf(4000));
