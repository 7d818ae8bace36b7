module.exports = function energy({ readings, limit }) {
  let total = 0;
  for (let i = 0, count = readings.length; i < count; i++) {
    const reading = readings[i];
    if (reading > 40) {
      total += reading * reading;
      if (--limit === 0) break;
    }
  }
  return total;
};
