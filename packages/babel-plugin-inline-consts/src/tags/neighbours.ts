// The code that a tag leaves may parse, and yet mean something else, because it has merged with its neighbour.
//
//     if (verbose)
//       log(); // [DEBUG/]        →        if (verbose) next();
//     next();
import type * as Babel from '@babel/core';
import type * as t from '@babel/types';
import { cutsComment, lastIndexFrom, rangeAt, type Range } from './ranges';
import type { Fail, Span } from './spans';

type Types = typeof Babel.types;

/** A statement, a class member, an `else` or a decorator. */
interface Part {
  node: t.Node;
  name: string;
  /** An offset that identifies the `if` of an `else`, or what a decorator decorates. */
  owner?: number;
  /** All the `if`s of an `else if` chain. If one is removed, the next `else` may attach to another of them. */
  chain?: Set<number | undefined>;
}

/**
 * Fails if a statement or member that no tag covers has merged into its neighbour, or if an `else` or a decorator now
 * belongs to something else. Both trees have the offsets of the written file.
 */
export function checkNeighbours(written: t.File, result: t.File, spans: Span[], types: Types, fail: Fail): void {
  const comments = written.comments as (t.Comment & Range)[];
  const keyOf = ({ name, node }: Part): string => `${name} ${node.start}`;
  const partsAfter = new Map(partsOf(result, types).map((part) => [keyOf(part), part]));
  // A replacement such as `export` is meant to join the code that follows on its line.
  const isPrefix = ({ code, end }: Span, node: t.Node): boolean => {
    const closing = rangeAt(comments, end - 1);
    return code !== '' && closing?.end === end && closing.loc!.end.line === node.loc!.start.line;
  };
  // A part may also be missing because another plugin's tags removed it. Then no node is left in its range.
  const nodesAfter: Range[] = [];
  types.traverseFast(result.program, (node) => void nodesAfter.push(node as Range));
  nodesAfter.sort((a, b) => a.start - b.start);
  const survives = ({ start, end }: t.Node): boolean =>
    lastIndexFrom(nodesAfter, end! - 1) > lastIndexFrom(nodesAfter, start! - 1);

  for (const part of partsOf(written, types)) {
    const { node, name, owner, chain } = part;
    const after = partsAfter.get(keyOf(part));
    if (after && (after.owner === owner || chain?.has(after.owner))) continue;
    if (rangeAt(spans, node.start!)) continue;
    const at = name === 'decorator' ? lastIndexFrom(spans, node.end! - 1) + 1 : lastIndexFrom(spans, node.start!);
    const suspect = spans[at] as Span | undefined;
    // A span that cuts a comment turns code into a comment, or back, on purpose.
    if (!suspect || cutsComment(suspect, comments) || isPrefix(suspect, node)) continue;
    if (!after && !(/statement|member/.test(name) && survives(node))) continue;
    const line = `the ${name} on line ${node.loc!.start.line}`;
    const detail = after ? `and would leave ${line} to another` : `whose rest would take in ${line}`;
    fail('TAG_CUTS', suspect.tag, `cuts through a construct, ${detail}`);
  }
}

function partsOf(ast: t.File, types: Types): Part[] {
  const parts: Part[] = [];
  const add = (nodes: t.Node[], name: string, owner?: number, chain?: Part['chain']): void => {
    for (const node of nodes) if (node.type !== 'EmptyStatement') parts.push({ node, name, owner, chain });
  };
  const chains = new Map<t.Node, Part['chain']>();
  types.traverseFast(ast, (node) => {
    if (node.type === 'Program' || node.type === 'BlockStatement') add([...node.directives, ...node.body], 'statement');
    else if (node.type === 'StaticBlock' || node.type === 'TSModuleBlock') add(node.body, 'statement');
    else if (node.type === 'SwitchCase') add(node.consequent, 'statement');
    else if (node.type === 'ClassBody') add(node.body, 'member');
    else if (node.type === 'IfStatement' && node.alternate) {
      const chain = (chains.get(node) ?? new Set()).add(node.start!);
      chains.set(node.alternate, chain);
      add([node.alternate], '`else`', node.start!, chain);
    }
    if ('decorators' in node && node.decorators) {
      const owner = 'key' in node ? node.key.start : types.isClass(node) ? node.body.start : node.end;
      add(node.decorators, 'decorator', owner!);
    }
  });
  return parts;
}
