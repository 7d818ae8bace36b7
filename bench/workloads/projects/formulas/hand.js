// 1 is a space, 2 a digit and 4 a letter.
const CLASSES = new Uint8Array(128);
for (const character of ' \t\n') CLASSES[character.charCodeAt(0)] = 1;
for (const character of '0123456789') CLASSES[character.charCodeAt(0)] = 2;
for (const character of 'abcdefghijklmnopqrstuvwxyz_') CLASSES[character.charCodeAt(0)] = 4;

const PRECEDENCE = new Uint8Array(128);
PRECEDENCE[43] = PRECEDENCE[45] = 1;
PRECEDENCE[42] = PRECEDENCE[47] = 2;

function evaluate(text, variables) {
  const length = text.length;
  const values = [];
  const operators = [];
  let at = 0;
  while (at < length) {
    const start = at;
    const code = text.charCodeAt(at++);
    const kind = CLASSES[code];
    if (kind === 1) continue;
    if (kind === 2) {
      let value = code - 48;
      for (; at < length; at++) {
        const digit = text.charCodeAt(at);
        if (CLASSES[digit] !== 2) break;
        value = value * 10 + (digit - 48);
      }
      values.push(value);
    } else if (kind === 4) {
      while (at < length && (CLASSES[text.charCodeAt(at)] & 6) !== 0) at++;
      values.push(variables.get(text.slice(start, at)) ?? 0);
    } else if (code === 40) {
      operators.push(code);
    } else if (code === 41) {
      while (operators.length > 0 && PRECEDENCE[operators[operators.length - 1]] >= 1) {
        const right = values.pop();
        const left = values.pop();
        const operator = operators.pop();
        if (operator === 43) values.push(left + right);
        else if (operator === 45) values.push(left - right);
        else if (operator === 42) values.push(left * right);
        else if (operator === 47) values.push(left / right);
        else throw new SyntaxError(`Unexpected ${String.fromCharCode(operator)}`);
      }
      operators.pop();
    } else {
      const precedence = PRECEDENCE[code];
      while (operators.length > 0 && PRECEDENCE[operators[operators.length - 1]] >= precedence) {
        const right = values.pop();
        const left = values.pop();
        const operator = operators.pop();
        if (operator === 43) values.push(left + right);
        else if (operator === 45) values.push(left - right);
        else if (operator === 42) values.push(left * right);
        else if (operator === 47) values.push(left / right);
        else throw new SyntaxError(`Unexpected ${String.fromCharCode(operator)}`);
      }
      operators.push(code);
    }
  }
  while (operators.length > 0 && PRECEDENCE[operators[operators.length - 1]] >= 1) {
    const right = values.pop();
    const left = values.pop();
    const operator = operators.pop();
    if (operator === 43) values.push(left + right);
    else if (operator === 45) values.push(left - right);
    else if (operator === 42) values.push(left * right);
    else if (operator === 47) values.push(left / right);
    else throw new SyntaxError(`Unexpected ${String.fromCharCode(operator)}`);
  }
  return values.pop();
}

module.exports = function main({ formulas, variables }) {
  const known = new Map(variables);
  return formulas.map((formula) => evaluate(formula, known));
};
