import { isDigit, isLetter, isSpace, isWordPart } from './characters';
import type { Cursor } from './cursor';
import { TokenKind, type Token } from './token';

const ZERO = 48;

function token(kind: TokenKind, value = 0, name = ''): Token {
  return { kind, value, name };
}

function readNumber(cursor: Cursor): number {
  let value = 0;
  while (!cursor.atEnd && isDigit(cursor.peek())) value = value * 10 + (cursor.advance() - ZERO);
  return value;
}

function readName(cursor: Cursor): string {
  const start = cursor.offset;
  cursor.skipWhile(isWordPart);
  return cursor.sliceFrom(start);
}

export function nextToken(cursor: Cursor): Token {
  cursor.skipWhile(isSpace);
  if (cursor.atEnd) return token(TokenKind.End);
  const code = cursor.peek();
  if (isDigit(code)) return token(TokenKind.Number, readNumber(cursor));
  if (isLetter(code)) return token(TokenKind.Name, 0, readName(cursor));
  return token(TokenKind.Symbol, cursor.advance());
}
