// React Compiler may keep the start of a chain in a temporary of its own. That then holds only the arguments.
//
//     const t1 = nofn.chain(rows).map(_temp); …; t1.sum()    →    const t1 = [rows]; …; nofn.chain(t1[0]).map(_temp).sum()
import type * as t from '@babel/types';
import {
  array,
  clone,
  isCall,
  isMember,
  literal,
  member,
  staticKey,
  variableOf,
  walk,
  type Call,
} from '@inline/core/ast';
import { arityOf } from '../loops';
import type { Use } from './uses';

/** Returns whether it joined any. */
export function joinSplitChains(program: t.Program, uses: Use[]): boolean {
  const open = new Set(uses.flatMap(({ form, node }) => (typeof form === 'string' && isCall(node) ? node : [])));
  if (open.size === 0) return false;
  const starts = new Map<unknown, (holder: t.Expression) => t.Expression>();
  const hold = (target: t.Node, value: t.Expression): t.Expression => {
    if (!open.has(value as Call) || !/^t\d+$/.test(variableOf(target)?.name ?? '')) return value;
    const held: t.Expression[] = [];
    const indexes = new Map<t.Node, number>();
    for (const argument of callsOf(value).flatMap((call) => call.arguments)) {
      if (argument.type === 'SpreadElement') return value;
      if (variableOf(argument)?.kind !== 'function') indexes.set(argument, held.push(argument as t.Expression) - 1);
    }
    starts.set(variableOf(target), (holder) => {
      const [start, originals] = [clone(value), callsOf(value)];
      callsOf(start).forEach((call, step) => {
        call.arguments = originals[step].arguments.map((each) =>
          indexes.has(each) ? member(clone(holder), literal(indexes.get(each))) : clone(each),
        );
      });
      return start;
    });
    return array(held);
  };
  walk(program, (node) => {
    if (node.type === 'VariableDeclarator' && node.init) node.init = hold(node.id, node.init);
    else if (node.type === 'AssignmentExpression') node.right = hold(node.left, node.right);
  });
  walk(program, (node) => {
    const isStep = isMember(node) && (arityOf('stage', staticKey(node)!) ?? arityOf('end', staticKey(node)!));
    if (isStep) node.object = starts.get(variableOf(node.object))?.(node.object as t.Expression) ?? node.object;
  });
  return starts.size > 0;
}

/** From the source outward. */
function callsOf(node: t.Node): Call[] {
  if (!isCall(node)) return [];
  return [...(isMember(node.callee) ? callsOf(node.callee.object) : []), node];
}
