// What a tag leaves may parse, and still have joined up with its neighbour.
//
//     if (verbose)
//       log(); // [DEBUG/]        →        if (verbose) next();
//     next();
import type * as Babel from '@babel/core';
import type * as t from '@babel/types';
import { holds, holdsOneEnd, type Fail, type Range, type Span } from './spans';

type Types = typeof Babel.types;

/** A statement, a class member, an `else` or a decorator. */
interface Part {
  node: t.Node;
  name: string;
  /** Where the constructs start that it may belong to, the one that has it first. */
  owners: number[];
}

/** Fails if a part that no span touches has gone to another construct. Both trees have the written positions. */
export function checkNeighbours(written: t.File, result: t.File, spans: Span[], types: Types, fail: Fail): void {
  const now = new Map(partsOf(result, types).map((part) => [`${part.name} ${part.node.start}`, part.owners[0]]));
  // Such a span turns code into a comment, or a comment into code, on purpose.
  const cutsComment = (span: Span): boolean =>
    (written.comments as Range[]).some((comment) => holdsOneEnd(span, comment));
  // A replacement such as `export` is meant to join what follows on its line.
  const isPrefix = ({ code, end }: Span, node: t.Node): boolean =>
    code !== '' && written.comments!.some((each) => each.end === end && each.loc!.end.line === node.loc!.start.line);
  // Another plugin's tags may have taken it.
  const starts: number[] = [];
  types.traverseFast(result.program, ({ start }) => void starts.push(start!));
  const survives = (node: t.Node): boolean => starts.some((start) => holds(node as Range, start));
  for (const { node, name, owners } of partsOf(written, types)) {
    if (owners.includes(now.get(`${name} ${node.start}`)!)) continue;
    const before = spans.findLast((span) => span.start <= node.start!);
    if (before && holds(before, node.start!)) continue;
    const suspect = name === 'decorator' ? spans.find((span) => span.start >= node.end!) : before;
    const isGone = !now.has(`${name} ${node.start}`);
    if (
      !suspect ||
      cutsComment(suspect) ||
      isPrefix(suspect, node) ||
      (isGone && !(/statement|member/.test(name) && survives(node)))
    )
      continue;
    const line = `the ${name} on line ${node.loc!.start.line}`;
    const detail = isGone ? `whose rest would take in ${line}` : `and would leave ${line} to another`;
    fail('TAG_CUTS', suspect.tag, `cuts through a construct, ${detail}`);
  }
}

function partsOf(ast: t.File, types: Types): Part[] {
  const parts: Part[] = [];
  const add = (nodes: t.Node[], name: string, owners = [0]): void => {
    for (const node of nodes) if (node.type !== 'EmptyStatement') parts.push({ node, name, owners });
  };
  const earlierIfs = new Map<t.Node, number[]>();
  types.traverseFast(ast, (node) => {
    if (node.type === 'Program' || node.type === 'BlockStatement') add([...node.directives, ...node.body], 'statement');
    else if (node.type === 'StaticBlock' || node.type === 'TSModuleBlock') add(node.body, 'statement');
    else if (node.type === 'SwitchCase') add(node.consequent, 'statement');
    else if (node.type === 'ClassBody') add(node.body, 'member');
    else if (node.type === 'IfStatement' && node.alternate) {
      // A link may go from a chain of `else if`s.
      const owners = [node.start!, ...(earlierIfs.get(node) ?? [])];
      earlierIfs.set(node.alternate, owners);
      add([node.alternate], '`else`', owners);
    }
    if ('decorators' in node && node.decorators) {
      const own = 'key' in node ? node.key.start : types.isClass(node) ? node.body.start : node.end;
      add(node.decorators, 'decorator', [own!]);
    }
  });
  return parts;
}
