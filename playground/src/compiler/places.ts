import { types as t } from '@babel/core';
import type { Entry } from './metadata';
import type { Mark, Range } from './protocol';

type Place = Pick<Mark, 'from' | 'to' | 'line' | 'steps'>;

const CHAIN_SOURCES = /^(chain|from|range|entries)$/;
const CHAIN_STAGES = /^(map|flatMap|filter|reject|compact|(take|drop)(While)?)$/;

/**
 * Finds the word to mark for an entry of the metadata. An entry has only a name and a start, and all the calls of
 * `a.plus(b).scale(2)` start at `a`.
 */
export class Places {
  /** Innermost first, which is the order in which a chain is decided. */
  private readonly nodesByStart = new Map<string, t.Node[]>();

  constructor(tree: t.File) {
    t.traverseFast(tree.program, (node) => {
      const start = startOf(node.loc!.start);
      if (!t.isProgram(node)) this.nodesByStart.set(start, [node, ...(this.nodesByStart.get(start) ?? [])]);
    });
  }

  locate(entries: Entry[]): { entry: Entry; place: Place }[] {
    const taken = new Set<t.Node>();
    return entries.flatMap((entry) => {
      const nodes = this.nodesByStart.get(startOf(entry)) ?? [];
      const called = nodes.filter(isCall).map(wordOf);
      const words = [...called, ...nodes.map(wordOf)];
      const named = words.filter((word) => textOf(word) === entry.name.split(/[.#\s]/).at(-1));
      const word = named.find((each) => !taken.has(each)) ?? named[0] ?? words[0];
      if (!word) return [];
      taken.add(word);
      const steps = entry.plugin === 'nofn' ? laterSteps(called).map(rangeOf) : [];
      return { entry, place: { ...rangeOf(word), line: word.loc!.start.line, steps } };
    });
  }
}

/** The stages and the end. A call after that is on the chain's result. */
function laterSteps([source, ...rest]: t.Node[]): t.Node[] {
  if (!source || !CHAIN_SOURCES.test(textOf(source) ?? '')) return [];
  const end = rest.findIndex((word) => !CHAIN_STAGES.test(textOf(word) ?? ''));
  return end < 0 ? rest : rest.slice(0, end + 1);
}

function rangeOf({ start, end }: t.Node): Range {
  return { from: start!, to: end! };
}

function startOf({ line, column }: { line: number; column: number }): string {
  return `${line}:${column}`;
}

function isCall(node: t.Node): node is t.CallExpression | t.OptionalCallExpression | t.NewExpression {
  return t.isCallExpression(node) || t.isOptionalCallExpression(node) || t.isNewExpression(node);
}

/** `b` in `a.b(c)`, `a.b` and `function b() {}`. */
function wordOf(node: t.Node): t.Node {
  if (isCall(node)) return wordOf(node.callee);
  if (t.isAwaitExpression(node)) return wordOf(node.argument);
  if (t.isMemberExpression(node) || t.isOptionalMemberExpression(node)) return node.property;
  if (t.isVariableDeclaration(node)) return node.declarations[0].id;
  if (t.isExportNamedDeclaration(node) && node.declaration) return wordOf(node.declaration);
  if (t.isFunctionDeclaration(node)) return node.id ?? node;
  return t.isMethod(node) ? node.key : node;
}

function textOf(word: t.Node): string | undefined {
  if (t.isPrivateName(word)) return word.id.name;
  if (t.isStringLiteral(word)) return word.value;
  return t.isIdentifier(word) ? word.name : undefined;
}
