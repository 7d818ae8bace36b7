export enum TokenKind {
  Number,
  Name,
  Symbol,
  End,
}

export interface Token {
  kind: TokenKind;
  /** A number's value, or a symbol's character code. */
  value: number;
  name: string;
}
