// Character predicates, built from each other, in loop tests and branches.
/** @inline */
const isBetween = (code, low, high) => code >= low && code <= high;
/** @inline */
const isDigit = (code) => isBetween(code, 48, 57);
/** @inline */
const isNameStart = (code) => isBetween(code, 97, 122) || isBetween(code, 65, 90) || code === 95;
/** @inline */
const isNamePart = (code) => isNameStart(code) || isDigit(code);
/** @inline */
const isNumberPart = (code) => isDigit(code) || code === 46;
/** @inline */
const isSpace = (code) => code === 32 || code === 10 || code === 9 || code === 13;
/** @inline */
const token = (type, start, end) => ({ type, start, end });

module.exports = function tokenize(text) {
  const tokens = [];
  let at = 0;
  while (at < text.length) {
    const start = at;
    const code = text.charCodeAt(at++);
    if (isSpace(code)) continue;
    if (isNameStart(code)) {
      while (at < text.length && isNamePart(text.charCodeAt(at))) at++;
      tokens.push(token('name', start, at));
    } else if (isDigit(code)) {
      while (at < text.length && isNumberPart(text.charCodeAt(at))) at++;
      tokens.push(token('number', start, at));
    } else {
      tokens.push(token('symbol', start, at));
    }
  }
  return tokens;
};
