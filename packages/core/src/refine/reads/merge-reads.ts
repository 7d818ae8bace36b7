import type * as t from '@babel/types';
import type { Body } from '../../analyse/escape/alias-groups';
import { declare, ifElse, reference } from '../../ast/build';
import { inheritComments, replacing } from '../../ast/comments';
import { isIdentifierName, keyOf } from '../../ast/names';
import { isLoop } from '../../ast/nodes';
import { mapLists } from '../../ast/statements';
import { createTemporary, type Variable } from '../../ast/variable';
import { mapChildren } from '../../ast/walk';
import { HAS_ENTRY_TEST, entryTestOf } from './entry-test';
import { findReads, type Read } from './find-reads';

/**
 * Reads a property of plain data once where the code reads it again, and hoists a loop-invariant read out of its loop.
 *
 *     for (…) sum += p.x * p.x;    →    const x = p.x; for (…) sum += x * x;
 */
export function mergeReads(body: Body, assumed: number, hasTry: boolean): boolean {
  const reads = findReads(body.list, assumed, hasTry);
  if (reads.length === 0) return false;
  const holders = new Map<t.Node, Variable>();
  const anchored = new Map<t.Node, Read[]>();
  for (const read of reads) {
    const holder = read.holder ?? createTemporary(nameFor(read.first));
    for (const node of read.holder ? read.repeats : [read.first, ...read.repeats]) holders.set(node, holder);
    if (!read.holder) anchored.set(read.anchor, [...(anchored.get(read.anchor) ?? []), read]);
  }
  const replace = (node: t.Node): t.Node => {
    mapChildren(node, replace);
    return holders.has(node) ? inheritComments(reference(holders.get(node)!), node) : node;
  };
  body.list.forEach(replace);

  const declarations = (list: Read[]): t.Statement[] => list.map(({ first }) => declare(holders.get(first)!, first));
  const rewrite = (node: t.Statement): t.Statement[] => {
    const own = anchored.get(node) ?? [];
    const behindTest = declarations(own.filter(({ hoisted }) => hoisted === 'if entered'));
    const before = declarations(own.filter(({ hoisted }) => hoisted !== 'if entered'));
    if (behindTest.length === 0) return before.length > 0 ? replacing(node, [...before, node]) : [node];
    return [...before, ifElse(entryTestOf(HAS_ENTRY_TEST.set(loopIn(node), true))!, [...behindTest, node])];
  };
  body.list = mapLists(body.list, (list) => list.flatMap(rewrite));
  return true;
}

function loopIn(node: t.Statement): t.Loop {
  return isLoop(node) ? node : loopIn((node as t.LabeledStatement).body);
}

function nameFor(node: t.MemberExpression): string {
  const key = keyOf(node)?.replace(/^#/, '');
  return key && isIdentifierName(key) ? key : 'element';
}
