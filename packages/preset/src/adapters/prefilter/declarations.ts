// Finds the `const` declarations and enums that may hold a constant, from a file's tokens. It rules a value out only
// by a token that no constant can contain, so it may report too many constants, but not too few.
import { tokenise, type Token } from '../tokens';

/** A `literal` value such as `4 * 1024` may be constant by itself. A `derived` one such as `4 * KB` only if `KB` is. */
type ConstantKind = 'literal' | 'derived';

export interface Declarations {
  /** By name, in any scope. `default` stands for the value of `export default`. */
  constants: Map<string, ConstantKind>;
  /** The local name of each export in `export { a as b }` and `export default a`. */
  locals: Map<string, string>;
}

/** The scanner's state inside one pair of brackets. */
interface Level {
  /** The current variable of a `const` statement. */
  name?: string;
  /** It has a type annotation, so its `=` is further on. */
  isAnnotated?: boolean;
  isExportList?: boolean;
}

const wordsOf = (list: string): Set<string | undefined> => new Set(list.split(' '));

const BUILT_INS = wordsOf('true false null undefined NaN Infinity Math Number Object typeof void');
/**
 * The scan of a value stops at these tokens. The rest may be dead code or a type, or may not matter: `true ? 1 : f()`,
 * `Object.freeze({ … })`.
 */
const UNDECIDABLE = wordsOf('; } ? && || ?? < as satisfies freeze');
const NEVER_CONSTANT = wordsOf('{ => = : ... function class new await yield this');

/** A `=` that may be that of a `const`, unlike those in `a += 1`, `a !== 1` and `let a = 1`. */
const EQUALS = String.raw`=(?<![-+=!<]=|\b(?:let|var) \w+ =)`;
const LITERAL_START = String.raw`[-+~!.\d'"\x60/<]|(?:${[...BUILT_INS].join('|')})\b`;

/** A quick test that saves running the lexer. A file that fails it declares no `literal` constant. */
export const MAY_DECLARE_LITERAL = new RegExp(
  String.raw`\benum\b|\bas\s*(?:const\b|/)|${EQUALS}[\s(]*(?:${LITERAL_START})`,
);

/**
 * Scans a file's tokens. Returns undefined if the lexer may have misread them, as it can with TypeScript's `a! / 2`, or
 * `<T>() => …` in a file that allows JSX.
 */
export function scanDeclarations(text: string, file: string): Declarations | undefined {
  const tokens = tokenise(text, file);
  if (tokens.some(isSuspect)) return undefined;
  const { constants, locals }: Declarations = { constants: new Map(), locals: new Map() };
  const add = (name: string | undefined, kind: ConstantKind | undefined): void => {
    if (name && kind && constants.get(name) !== 'literal') constants.set(name, kind);
  };
  const words = tokens.map(wordOf);
  const levels: Level[] = [{}];

  for (const [index, word] of words.entries()) {
    const level = levels.at(-1);
    if (!level) return undefined;
    const [previous, next, afterNext] = [words[index - 1], words[index + 1], words[index + 2]];
    if (word === '(' || word === '[' || word === '{') levels.push({ isExportList: previous === 'export' });
    else if (word === ')' || word === ']' || word === '}') levels.pop();
    else if (word === ';') level.name = undefined;
    else if (word === 'enum') add(next, 'literal');
    else if (word === 'as' && level.isExportList) locals.set(next, previous);
    else if (word === 'const' && (previous === 'as' || previous === '<')) {
      for (const { name } of levels) add(name, 'literal');
    } else if (word === 'const' || (word === ',' && level.name && (afterNext === '=' || afterNext === ':'))) {
      Object.assign(level, { name: next, isAnnotated: afterNext === ':' });
      if (afterNext === '=') add(next, kindOfValue(tokens, index + 3));
    } else if (word === 'default' && previous === 'export') {
      level.name = word;
      if (isLoneName(tokens, index + 1)) locals.set(word, next);
      else add(word, kindOfValue(tokens, index + 1));
    } else if (level.isAnnotated && /^>*=$/.test(word)) add(level.name, kindOfValue(tokens, index + 1));
  }
  return levels.length === 1 ? { constants, locals } : undefined;
}

/** A regular expression or JSX text with a `=` in it may be a declaration that the lexer has swallowed. */
function isSuspect({ type, value, closed }: Token): boolean {
  if (type === 'RegularExpressionLiteral' || type === 'JSXText') return closed === false || value.includes('=');
  return closed === false || type === 'Invalid' || type === 'JSXInvalid';
}

/** The text of a name or a punctuator, and an empty string for any other token. */
function wordOf({ type, value }: Token): string {
  const isBrace = type === 'JSXPunctuator' && (value === '{' || value === '}');
  return type === 'IdentifierName' || type === 'Punctuator' || isBrace ? value : '';
}

function isLoneName(tokens: Token[], index: number): boolean {
  const [name, next] = [tokens.at(index), tokens.at(index + 1)];
  return name?.type === 'IdentifierName' && !BUILT_INS.has(name.value) && (!next || next.value === ';');
}

/** Undefined if the expression that starts at `start` is surely no constant. */
function kindOfValue(tokens: Token[], start: number): ConstantKind | undefined {
  let kind: ConstantKind = 'literal';
  let depth = 0;
  /** The first name in the current `a.b.c`. */
  let root: string | undefined;
  for (let index = start; index < tokens.length; index++) {
    const { type, startsLine } = tokens[index];
    const [previous, word] = [wordOf(tokens[index - 1]), wordOf(tokens[index])];
    const isFirst = index === start || previous === '(';
    const isMember = previous === '.' || previous === '?.';
    const isOptionalParameter = word === '?' && tokens[index + 1]?.value === ':';
    if (depth === 0 && (word === ',' || word === ')' || (startsLine && !isFirst))) break;
    if (UNDECIDABLE.has(word) && !isOptionalParameter) break;
    if (NEVER_CONSTANT.has(word) && !isMember) return undefined;
    if (type === 'RegularExpressionLiteral' || type === 'JSXPunctuator' || (word === '[' && isFirst)) return undefined;

    if (word === '(') {
      // Only calls such as `Math.max(…)` are folded.
      if (root !== undefined && !BUILT_INS.has(root)) return undefined;
      depth++;
    } else if (word === ')') depth--;
    else if (type === 'IdentifierName' && !isMember) {
      root = word;
      if (!BUILT_INS.has(word)) kind = 'derived';
    }
    if (type !== 'IdentifierName' && word !== '.') root = undefined;
  }
  return kind;
}
