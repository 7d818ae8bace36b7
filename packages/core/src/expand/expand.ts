import type * as t from '@babel/types';
import { variableOf } from '../ast/annotations';
import { declare, literal, returns, statement } from '../ast/build';
import { targetsOf, type Argument } from '../ast/nodes';
import { alwaysJumps } from '../ast/statements';
import type { Variable } from '../ast/variable';
import { modeOf, type Callee } from '../decide/callee';
import { bindArguments, thisValue } from './arguments';
import { copyFunction } from './copy';
import { directValues } from './direct-values';
import { localise } from './localise';

export interface Invocation {
  args: Argument[];
  /** The first argument of `f.call(…)`. */
  receiver?: t.Expression;
  /** The function was found on the receiver, which is therefore an object. */
  isMethod?: boolean;
}

export interface Expansion {
  /** The statements that evaluate the arguments. They may hold inlined bodies that are not placed yet. */
  bindings: t.Statement[];
  /** The copied body. Every path through it ends in a `return` or a `throw`. */
  body: t.Statement[];
  variables: Variable[];
}

/**
 * Expands a call into statements that bind the arguments, and a copy of the body.
 *
 *     square(next())    →    const v = next(); return v * v;
 */
export function expand(
  callee: Callee,
  { args, receiver, isMethod }: Invocation,
  call: t.SourceLocation | null | undefined,
): Expansion {
  const values = directValues(callee, args);
  const copy = copyFunction(callee.node, callee.facts, { call, values, variables: new Map(callee.links) });
  const bindings: t.Statement[] = [];
  if (copy.self)
    bindings.push(declare(copy.self, thisValue(receiver ?? literal(undefined), isMethod ? 'strict' : modeOf(callee))));
  else if (receiver) bindings.push(statement(receiver));
  const parameters = new Set(copy.params.flatMap((param) => targetsOf(param)).map((id) => variableOf(id)!));
  const direct = new Set<t.Node>(values.values());
  bindings.push(
    ...bindArguments(
      copy,
      args.filter((argument) => !direct.has(argument)),
    ),
  );
  const body = localise(copy.body, parameters);
  if (!alwaysJumps(body)) body.push(returns(null));
  return { bindings, body, variables: [...copy.variables.values()] };
}
