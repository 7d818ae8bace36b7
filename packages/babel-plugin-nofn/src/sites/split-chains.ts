// React Compiler may split a chain, and store its start in a temporary. This joins the chain again, and leaves only
// the arguments in the temporary.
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
import type { NofnUse } from './uses';

/** Returns whether it joined any. */
export function joinSplitChains(program: t.Program, uses: NofnUse[]): boolean {
  const unfinished = new Set(uses.flatMap(({ form, node }) => (typeof form === 'string' && isCall(node) ? node : [])));
  if (unfinished.size === 0) return false;
  const starts = new Map<unknown, (temporary: t.Expression) => t.Expression>();
  const keepArguments = (target: t.Node, value: t.Expression): t.Expression => {
    if (!unfinished.has(value as Call) || !/^t\d+$/.test(variableOf(target)?.name ?? '')) return value;
    const kept: t.Expression[] = [];
    const indexes = new Map<t.Node, number>();
    for (const argument of callsOf(value).flatMap((call) => call.arguments)) {
      if (argument.type === 'SpreadElement') return value;
      if (variableOf(argument)?.kind !== 'function') indexes.set(argument, kept.push(argument as t.Expression) - 1);
    }
    starts.set(variableOf(target), (temporary) => {
      const [start, originals] = [clone(value), callsOf(value)];
      callsOf(start).forEach((call, step) => {
        call.arguments = originals[step].arguments.map((each) =>
          indexes.has(each) ? member(clone(temporary), literal(indexes.get(each))) : clone(each),
        );
      });
      return start;
    });
    return array(kept);
  };
  walk(program, (node) => {
    if (node.type === 'VariableDeclarator' && node.init) node.init = keepArguments(node.id, node.init);
    else if (node.type === 'AssignmentExpression') node.right = keepArguments(node.left, node.right);
  });
  walk(program, (node) => {
    const isStep = isMember(node) && (arityOf('stage', staticKey(node)!) ?? arityOf('end', staticKey(node)!));
    if (isStep) node.object = starts.get(variableOf(node.object))?.(node.object as t.Expression) ?? node.object;
  });
  return starts.size > 0;
}

/** The calls of a chain, first step first. */
function callsOf(node: t.Node): Call[] {
  if (!isCall(node)) return [];
  return [...(isMember(node.callee) ? callsOf(node.callee.object) : []), node];
}
