import type * as t from '@babel/types';
import { tokenise } from '../tokens';
import type { Edit } from './edit';
import type { Mask } from './mask';

/**
 * Finds the parts of a file that later plugins will change, by comparing its tokens before and after. A token counts as
 * changed if it loses a neighbour, which also catches an insertion: `1` → `1 + OFFSET`.
 */
export class LaterEdits {
  /** The tokens that occur less often afterwards. */
  readonly removed = new Set<string>();
  private readonly changed = new Set<string>();
  /** The pairs of adjacent tokens that occur less often afterwards. */
  private readonly pairs = new Set<string>();

  constructor(edits: Edit[], file: string) {
    for (const { before, after } of edits) {
      const [was, is] = [before, after].map((text) => tokensIn(text, file));
      for (const token of missing(was, is)) this.removed.add(token);
      for (const pair of missing(pairsOf(was), pairsOf(is))) this.pairs.add(pair);
    }
    for (const pair of this.pairs) for (const token of pair.split('\0')) this.changed.add(token);
  }

  /** Undefined if nothing is changed. */
  get mask(): Mask | undefined {
    return this.pairs.size > 0 ? ({ node, parent }) => this.mayChange(node, parent) : undefined;
  }

  get rewritesImports(): boolean {
    return [...this.pairs].some((pair) => pair.startsWith('from\0"'));
  }

  /** True for a literal that is changed, and for the initialiser of a variable whose name is removed somewhere. */
  private mayChange(node: t.Node, parent: t.Node): boolean {
    if (parent.type === 'VariableDeclarator' && parent.id.type === 'Identifier' && this.removed.has(parent.id.name))
      if (!node.type.includes('Function') && node.type !== 'ClassExpression') return true;
    switch (node.type) {
      case 'StringLiteral':
        return this.changed.has(stringKey(String(node.extra?.raw)));
      case 'TemplateLiteral':
        return node.quasis.some(({ value }) => value.raw !== '' && this.changed.has(stringKey(value.raw)));
      case 'NumericLiteral':
      case 'BooleanLiteral':
        return this.changed.has(String(node.value));
      case 'NullLiteral':
        return this.changed.has('null');
      case 'Identifier':
        return node.name === 'undefined' && this.changed.has(node.name);
      default:
        return false;
    }
  }

  /** Whether a later plugin rewrites the import of `specifier`, as module federation does for a shared module. */
  rewritesImportOf(specifier: string): boolean {
    return this.pairs.has(`from\0${stringKey(specifier)}`);
  }
}

/** Drops quotes, escapes and non-ASCII characters, in which compilers print the same string differently. */
function stringKey(raw: string): string {
  return `"${raw.replace(/\\(?:u\w{4}|x\w{2})|[^ -~]|[\\'"`]/g, '')}`;
}

function tokensIn(text: string, file: string): string[] {
  return tokenise(text, file).flatMap(({ type, value }) => {
    if (value === ';') return [];
    if (type === 'NumericLiteral') return String(Number(value.replaceAll('_', '')));
    return /String|Template/.test(type) ? stringKey(value.replace(/^\}|\$\{$/g, '')) : value;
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
