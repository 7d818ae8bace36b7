import type * as t from '@babel/types';
import { tokenise } from '../tokens';
import type { Edit } from './edit';
import type { Held } from './hold';

/** The parts of a file that later plugins will change, or put something next to. */
export class Touched {
  /** The tokens of which fewer are left. */
  readonly lost = new Set<string>();
  private readonly tokens = new Set<string>();
  private readonly pairs = new Set<string>();

  constructor(edits: Edit[], file: string) {
    for (const { before, after } of edits) {
      const [was, is] = [before, after].map((text) => tokensIn(text, file));
      for (const token of missing(was, is)) this.lost.add(token);
      for (const pair of missing(pairsOf(was), pairsOf(is))) this.pairs.add(pair);
    }
    for (const pair of this.pairs) for (const token of pair.split('\0')) this.tokens.add(token);
  }

  /** Undefined if nothing is touched. */
  get held(): Held | undefined {
    return this.pairs.size > 0 ? ({ node, parent }) => this.includes(node, parent) : undefined;
  }

  get rewritesImports(): boolean {
    return [...this.pairs].some((pair) => pair.startsWith('from\0"'));
  }

  /** Whether the value of an expression may yet change: a literal, or all that a constant is set to. */
  private includes(node: t.Node, parent: t.Node): boolean {
    if (parent.type === 'VariableDeclarator' && parent.id.type === 'Identifier' && this.lost.has(parent.id.name))
      if (!node.type.includes('Function') && node.type !== 'ClassExpression') return true;
    switch (node.type) {
      case 'StringLiteral':
        return this.tokens.has(quoted(String(node.extra?.raw)));
      case 'TemplateLiteral':
        return node.quasis.some(({ value }) => value.raw !== '' && this.tokens.has(quoted(value.raw)));
      case 'NumericLiteral':
      case 'BooleanLiteral':
        return this.tokens.has(String(node.value));
      case 'NullLiteral':
        return this.tokens.has('null');
      default:
        return false;
    }
  }

  /** As module federation does to the import of a module that is shared. */
  rewritesImportOf(specifier: string): boolean {
    return this.pairs.has(`from\0${quoted(specifier)}`);
  }
}

/** The same for each way in which a compiler may print the string. */
function quoted(raw: string): string {
  return `"${raw.replace(/\\(?:u\w{4}|x\w{2})|[^ -~]|[\\'"`]/g, '')}`;
}

function tokensIn(text: string, file: string): string[] {
  return tokenise(text, file).flatMap(({ type, value }) => {
    if (value === ';') return [];
    if (type === 'NumericLiteral') return String(Number(value.replaceAll('_', '')));
    return /String|Template/.test(type) ? quoted(value.replace(/^\}|\$\{$/g, '')) : value;
  });
}

function pairsOf(tokens: string[]): string[] {
  return tokens.slice(1).map((token, index) => `${tokens[index]}\0${token}`);
}

function missing(before: string[], after: string[]): string[] {
  const counts = new Map<string, number>();
  for (const each of before) counts.set(each, (counts.get(each) ?? 0) + 1);
  for (const each of after) counts.set(each, (counts.get(each) ?? 0) - 1);
  return [...counts].flatMap(([each, count]) => (count > 0 ? each : []));
}
