// Functions that return several values in an array.
/** @inline */
function divmod(dividend, divisor) {
  const remainder = dividend % divisor;
  return [(dividend - remainder) / divisor, remainder];
}

/** @inline */
function ordered(a, b) {
  if (a <= b) return [a, b];
  return [b, a];
}

module.exports = function bill(shifts) {
  let cents = 0;
  for (let i = 0; i < shifts.length; i++) {
    const [start, end] = ordered(shifts[i].clockIn, shifts[i].clockOut);
    const [wholeMinutes, seconds] = divmod(end - start, 60);
    const [hours, minutes] = divmod(wholeMinutes, 60);
    cents += hours * 3000 + minutes * 55 + seconds;
  }
  return cents;
};
