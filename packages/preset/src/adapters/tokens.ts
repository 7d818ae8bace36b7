export interface Token {
  /** As js-tokens names it, such as `IdentifierName` or `JSXText`. */
  type: string;
  value: string;
  /** False for a string, a template or a regular expression that does not end. */
  closed?: boolean;
  startsLine: boolean;
}

const TRIVIA = new Set([
  'WhiteSpace',
  'LineTerminatorSequence',
  'SingleLineComment',
  'MultiLineComment',
  'HashbangComment',
]);

/** The tokens of a script, without white space and comments. */
export function tokenise(text: string, file: string): Token[] {
  const jsTokens = require('js-tokens') as typeof import('js-tokens');
  const tokens: Token[] = [];
  let startsLine = true;
  for (const token of jsTokens(text, { jsx: !/\.[cm]?ts$/.test(file) })) {
    const { type, value, closed } = token as Omit<Token, 'startsLine'>;
    if (TRIVIA.has(type)) {
      startsLine ||= type !== 'WhiteSpace' && /[\n\r\u2028\u2029]/.test(value);
    } else {
      tokens.push({ type, value, closed, startsLine });
      startsLine = false;
    }
  }
  return tokens;
}

/** The size of compiled code without its white space and comments. It keeps no tokens, since a bundle has millions. */
export function bytesInTokens(code: string): number {
  const jsTokens = require('js-tokens') as typeof import('js-tokens');
  let bytes = Buffer.byteLength(code);
  for (const { type, value } of jsTokens(code)) if (TRIVIA.has(type)) bytes -= Buffer.byteLength(value);
  return bytes;
}
