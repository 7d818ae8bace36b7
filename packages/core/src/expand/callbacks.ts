import type * as t from '@babel/types';
import { Flag, hasFlag, isPasted, variableOf } from '../ast/annotations';
import { isNoinlineMark } from '../ast/comments';
import { isCall, isFunctionLiteral, soleDeclarator, unwrap, type FunctionLiteral } from '../ast/nodes';
import type { Variable } from '../ast/variable';
import { sizeOf, walk } from '../ast/walk';
import { MAX_REPEATED_CALLBACK_SIZE } from '../budget/budget';
import { GENERATES } from './consumer';

export interface Callback {
  node: FunctionLiteral;
  calls: number;
}

export interface Calls {
  /** The function literals that the body only ever calls. */
  callbacks: Map<Variable, Callback>;
  /** Whether the body has a call that may be inlined now, as `f(x)` may once the parameter `f` is a marked function. */
  hasOpenCall: boolean;
}

/** Finds the callbacks and calls in a pasted body that can be inlined, now that the arguments are known. */
export function findCallbacks(statements: t.Statement[]): Calls {
  const callbacks = new Map<Variable, Callback>();
  for (const statement of statements) {
    const declarator = soleDeclarator(statement);
    const node = declarator?.init && unwrap(declarator.init);
    if (!node || !isFunctionLiteral(node) || variableOf(declarator.id)!.reassigned) continue;
    if (![statement, declarator.init!, node].some(({ leadingComments }) => leadingComments?.some(isNoinlineMark))) {
      callbacks.set(variableOf(declarator.id)!, { node, calls: 0 });
    }
  }
  let hasOpenCall = false;
  const callees = new Set<t.Node>();
  for (const statement of statements) {
    walk(statement, (node) => {
      if (isCall(node) && node.callee.type === 'Identifier' && isPasted(node) && !hasFlag(node, Flag.Decided)) {
        const { valueType, kind } = variableOf(node.callee) ?? {};
        hasOpenCall ||= valueType === 'function' || kind === 'import' || callbacks.has(variableOf(node.callee)!);
        callees.add(node.callee);
      }
      hasOpenCall ||= hasFlag(node, Flag.Postponed) || !!GENERATES.of(node);
      const callback = callbacks.get(variableOf(node)!);
      if (!callback || hasFlag(node, Flag.Binding)) return;
      if (callees.has(node) && hasFlag(node, Flag.Initialised)) callback.calls++;
      else callbacks.delete(variableOf(node)!);
    });
  }
  for (const [variable, { node, calls }] of callbacks) {
    if (calls > 1 && !hasFlag(node, Flag.Flatten) && sizeOf(node) * calls > MAX_REPEATED_CALLBACK_SIZE)
      callbacks.delete(variable);
  }
  return { callbacks, hasOpenCall };
}
