export const OPEN = 40;
export const CLOSE = 41;

const TIMES = 42;
const PLUS = 43;
const MINUS = 45;
const DIVIDE = 47;

const PRECEDENCE = new Uint8Array(128);
PRECEDENCE[PLUS] = PRECEDENCE[MINUS] = 1;
PRECEDENCE[TIMES] = PRECEDENCE[DIVIDE] = 2;

export function precedenceOf(operator: number): number {
  return PRECEDENCE[operator];
}

export function apply(operator: number, left: number, right: number): number {
  switch (operator) {
    case PLUS:
      return left + right;
    case MINUS:
      return left - right;
    case TIMES:
      return left * right;
    case DIVIDE:
      return left / right;
    default:
      throw new SyntaxError(`Unexpected ${String.fromCharCode(operator)}`);
  }
}
