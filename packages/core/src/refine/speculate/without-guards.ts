import type * as t from '@babel/types';
import type { Body } from '../../analyse/escape/alias-groups';
import { Flag, setFlags } from '../../ast/annotations';
import { block, call, literal } from '../../ast/build';
import { FALLBACK, LOOKUP, TEST } from '../../ast/guards';
import { isCall, isFunction, isMember, variableRead } from '../../ast/nodes';
import { mapChildren, walk } from '../../ast/walk';
import type { Refiner } from '../refiner';
import { lookupIn } from './rare-paths';

/**
 * Takes the pasted methods out of guarded code, which leaves the calls as they were written.
 *
 *     const add = v.add; r = add === vecAdd ? … : invoke(add, v, w);    →    r = v.add(w);
 */
export function removeGuards(body: Body, refiner: Refiner): void {
  const rewrite = (replace: (node: t.Node) => t.Node | undefined): boolean => {
    let changed = false;
    const visit = (node: t.Node): t.Node => {
      // A closure has been refined already, and may have a fast copy of its own.
      if (isFunction(node)) return node;
      mapChildren(node, visit);
      const replacement = replace(node);
      changed ||= !!replacement;
      return replacement ?? node;
    };
    body.list.forEach(visit);
    return changed;
  };
  // The other copy of this code is the one that is reported on, and that has its objects replaced.
  walk(block(body.list), (node) => {
    if (isCall(node) || isMember(node) || node.type === 'NewExpression') setFlags(node, Flag.Decided, Flag.Instance);
  });
  rewrite((node) => TEST.of(node) && literal((node as t.BinaryExpression).operator !== '==='));
  // Each call that comes back lets its receiver move into it, and then the call into the next one.
  do refiner.tidy(body);
  while (rewrite(asMethodCall));
}

/** `invoke(v.add, v, w)` or `(add = v.add, invoke(add, v, w))` → `v.add(w)` */
function asMethodCall(node: t.Node): t.Node | undefined {
  if (node.type === 'SequenceExpression') {
    const [first, second, ...others] = node.expressions;
    const lookup = others.length === 0 ? lookupIn(first) : undefined;
    if (!lookup || second.type !== 'CallExpression' || variableRead(second.arguments[0] ?? second) !== lookup.method)
      return undefined;
    return asMethodCall({ ...second, arguments: [lookup.value, ...second.arguments.slice(1)] });
  }
  if (node.type !== 'CallExpression' || !FALLBACK.of(node)) return undefined;
  const [method, receiver, ...args] = node.arguments;
  if (method.type !== 'MemberExpression' || !LOOKUP.of(method)) return undefined;
  const isSame =
    receiver.type === 'ThisExpression'
      ? method.object.type === 'ThisExpression'
      : !!variableRead(receiver) && variableRead(receiver) === variableRead(method.object);
  if (!isSame) return undefined;
  const callee = setFlags(LOOKUP.set(method, undefined), Flag.Reference);
  return { ...setFlags(call(callee, args), Flag.Decided), loc: node.loc };
}
