// A call that cannot be inlined safely stays, and says why.
// Point at a marked name, or put the caret in it.

/** @inline */
const double = (n) => n * 2;

/** @inline */
async function fetchScore(player) {
  return player.length;
}

/** @inline */
function factorial(n) {
  return n < 2 ? 1 : n * factorial(n - 1);
}

export async function bonus(player) {
  const score = await fetchScore(player);
  return double(factorial(score));
}

console.log('Bonus:', await bonus('Ada'));
