import type * as t from '@babel/types';
import type { Invocation, Site, Skip } from '@inline/core';
import { isCall, isMember, staticKey, unwrap, type Argument } from '@inline/core/ast';

export interface FunctionUse {
  /** What is called: `f` in `f(a)` and in `f.call(a)`. */
  callee: t.Node;
  invocation: Invocation | Skip;
}

export const OWN_CALL: Skip = { code: 'UNSUPPORTED_CALL', detail: 'given a `call` method of its own' };

/** Splits a call, a `new` or a tagged template into its callee and its arguments. */
export function useAt({ node }: Site): FunctionUse | undefined {
  if (node.type === 'NewExpression')
    return { callee: unwrap(node.callee), invocation: { code: 'UNSUPPORTED_CALL', detail: 'used with `new`' } };
  if (node.type === 'TaggedTemplateExpression')
    return { callee: unwrap(node.tag), invocation: { code: 'UNSUPPORTED_CALL', detail: 'used as a tag' } };
  if (!isCall(node)) return undefined;
  const callee = unwrap(node.callee);
  const args = node.arguments as Argument[];
  if (!isMember(callee) || staticKey(callee) !== 'call') return { callee, invocation: { args } };
  const [receiver, ...rest] = args as (Argument | undefined)[];
  const invocation: FunctionUse['invocation'] =
    receiver?.type === 'SpreadElement'
      ? { code: 'UNSUPPORTED_CALL', detail: 'called with a spread in the place of its receiver' }
      : { receiver, args: rest as Argument[] };
  return { callee: unwrap(callee.object), invocation };
}
