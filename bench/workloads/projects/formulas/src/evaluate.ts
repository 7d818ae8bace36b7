import { Cursor } from './cursor';
import { nextToken } from './lexer';
import * as Operators from './operators';
import { Stack } from './stack';
import { TokenKind } from './token';

/** Applies the waiting operators that bind at least as tightly as `precedence`, back to the last open bracket. */
function reduce(values: Stack<number>, operators: Stack<number>, precedence: number): void {
  while (!operators.isEmpty && Operators.precedenceOf(operators.top) >= precedence) {
    const right = values.pop();
    const left = values.pop();
    values.push(Operators.apply(operators.pop(), left, right));
  }
}

/** @flatten */
export function evaluate(formula: string, variables: Map<string, number>): number {
  const cursor = new Cursor(formula);
  const values = new Stack<number>();
  const operators = new Stack<number>();

  while (true) {
    const token = nextToken(cursor);
    if (token.kind === TokenKind.End) break;

    if (token.kind === TokenKind.Number) {
      values.push(token.value);
    } else if (token.kind === TokenKind.Name) {
      values.push(variables.get(token.name) ?? 0);
    } else if (token.value === Operators.OPEN) {
      operators.push(token.value);
    } else if (token.value === Operators.CLOSE) {
      reduce(values, operators, 1);
      operators.pop();
    } else {
      reduce(values, operators, Operators.precedenceOf(token.value));
      operators.push(token.value);
    }
  }

  reduce(values, operators, 1);
  return values.pop();
}
