// In sloppy code, an assignment to a locked object defines nothing, and says nothing.
//
//     Object.freeze(api);  api.size = function () { … };
import type * as t from '@babel/types';
import { isCall, nameOf, unwrap, variableRead, walk, type Call } from '@inline/core/ast';
import type { Owner, Position } from './model';
import { prototypeHolder } from './uses';

export function locksIn(program: t.Program): Call[] {
  const locks: Call[] = [];
  walk(program, (node) => {
    if (isCall(node) && /^(Object|Reflect)\.(freeze|seal|preventExtensions)$/.test(nameOf(node.callee)))
      locks.push(node);
  });
  return locks;
}

/** Whether `lock` may have been put on the owner or its prototype by the time that the statement runs. */
export function mayHaveLocked(lock: Call, owner: Owner, { holder, statement }: Position): boolean {
  const later = holder.body.slice(holder.body.indexOf(statement) + 1);
  const comesLater = later.some((each) => each.type === 'ExpressionStatement' && each.expression === lock);
  return !comesLater && lock.arguments.some((each) => mayBe(unwrap(each), owner));
}

function mayBe(node: t.Node, owner: Owner): boolean {
  const holder = prototypeHolder(node);
  if (holder) return mayBe(holder, owner);
  const variable = variableRead(node);
  if (variable && variable === owner.variable) return true;
  const value = variable && !variable.reassigned && variable.init ? unwrap(variable.init) : node;
  // A frozen prototype further up refuses the write too, so another class is not ruled out.
  return !/^(Object|Array|New|This)Expression$/.test(value.type);
}
