// A parser that returns another literal on each branch, and a check that passes its result on.
/** @inline */
function parse(text: string) {
  if (text.length === 0) return { ok: false, error: 'empty' };
  let value = 0;
  for (let i = 0; i < text.length; i++) {
    const digit = text.charCodeAt(i) - 48;
    if (digit < 0 || digit > 9) return { ok: false, error: 'not a number' };
    value = value * 10 + digit;
  }
  return { ok: true, value };
}

/** @inline */
function parseByte(text: string) {
  const result = parse(text);
  if (!result.ok) return result;
  return result.value > 255 ? { ok: false, error: 'too large' } : result;
}

module.exports = function tally({ fields }) {
  let sum = 0;
  let complaints = 0;
  for (let i = 0; i < fields.length; i++) {
    const result = parseByte(fields[i]);
    if (result.ok) sum += result.value;
    else complaints += result.error.length;
  }
  return [sum, complaints];
};
