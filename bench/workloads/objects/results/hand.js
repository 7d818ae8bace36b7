module.exports = function tally({ fields }) {
  let sum = 0;
  let complaints = 0;
  for (let i = 0, count = fields.length; i < count; i++) {
    const text = fields[i];
    const length = text.length;
    let error = length === 0 ? 'empty' : null;
    let value = 0;
    for (let at = 0; at < length; at++) {
      const digit = text.charCodeAt(at) - 48;
      if (digit < 0 || digit > 9) {
        error = 'not a number';
        break;
      }
      value = value * 10 + digit;
    }
    if (error === null && value > 255) error = 'too large';
    if (error === null) sum += value;
    else complaints += error.length;
  }
  return [sum, complaints];
};
