// In sloppy mode, assigning a new member to a frozen, sealed or non-extensible object fails silently.
//
//     Object.freeze(api);  api.size = function () { … };
import type * as t from '@babel/types';
import { isCall, nameOf, unwrap, variableRead, walk, type Call } from '@inline/core/ast';
import type { ClassLike, Position } from './model';
import { prototypeHolder } from './uses';

export function findFreezes(program: t.Program): Call[] {
  const freezes: Call[] = [];
  walk(program, (node) => {
    if (isCall(node) && /^(Object|Reflect)\.(freeze|seal|preventExtensions)$/.test(nameOf(node.callee)))
      freezes.push(node);
  });
  return freezes;
}

/** Whether the call `freeze` may have been applied to `owner` or its prototype before the statement runs. */
export function mayHaveFrozen(freeze: Call, owner: ClassLike, { holder, statement }: Position): boolean {
  const later = holder.body.slice(holder.body.indexOf(statement) + 1);
  const comesLater = later.some((each) => each.type === 'ExpressionStatement' && each.expression === freeze);
  return !comesLater && freeze.arguments.some((each) => mayAffect(unwrap(each), owner));
}

function mayAffect(node: t.Node, owner: ClassLike): boolean {
  const holder = prototypeHolder(node);
  if (holder) return mayAffect(holder, owner);
  const variable = variableRead(node);
  if (variable && variable === owner.variable) return true;
  const value = variable && !variable.reassigned && variable.init ? unwrap(variable.init) : node;
  // A frozen base class makes the assignment fail too, so only a literal or an instance is ruled out.
  return !/^(Object|Array|New|This)Expression$/.test(value.type);
}
