module.exports = function bill(shifts) {
  let cents = 0;
  for (let i = 0, count = shifts.length; i < count; i++) {
    const { clockIn, clockOut } = shifts[i];
    const duration = clockIn <= clockOut ? clockOut - clockIn : clockIn - clockOut;
    const seconds = duration % 60;
    const wholeMinutes = (duration - seconds) / 60;
    const minutes = wholeMinutes % 60;
    cents += ((wholeMinutes - minutes) / 60) * 3000 + minutes * 55 + seconds;
  }
  return cents;
};
