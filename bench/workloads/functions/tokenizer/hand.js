module.exports = function tokenize(text) {
  const length = text.length;
  const tokens = [];
  for (let at = 0; at < length;) {
    const start = at;
    let c = text.charCodeAt(at++);
    if (c === 32 || c === 10 || c === 9 || c === 13) continue;
    let type = 'symbol';
    if ((c >= 97 && c <= 122) || (c >= 65 && c <= 90) || c === 95) {
      type = 'name';
      for (; at < length; at++) {
        c = text.charCodeAt(at);
        if (!((c >= 97 && c <= 122) || (c >= 65 && c <= 90) || c === 95 || (c >= 48 && c <= 57))) break;
      }
    } else if (c >= 48 && c <= 57) {
      type = 'number';
      for (; at < length; at++) {
        c = text.charCodeAt(at);
        if (!((c >= 48 && c <= 57) || c === 46)) break;
      }
    }
    tokens.push({ type, start, end: at });
  }
  return tokens;
};
