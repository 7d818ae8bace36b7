import type * as t from '@babel/types';
import type { FunctionFacts } from '../analyse/function-facts';
import type { PlainFunction } from '../ast/nodes';
import { hasUseStrict, type Mode, type Surroundings } from '../ast/surroundings';
import type { Variable } from '../ast/variable';

/** A function that may be inlined. */
export interface Callee {
  node: PlainFunction;
  facts: FunctionFacts;
  /** The scope that it is written in. Our own templates have none, and can be pasted anywhere. */
  home: Surroundings | undefined;
  /** The function has only this call, so its body is moved and not repeated. */
  usedOnce: boolean;
  /** For a function of another file: this file's variables that stand for those of its module. */
  links?: ReadonlyMap<Variable, Variable>;
  /** The body uses private variables of its module. It may only run if this variable shows that they were handed over. */
  guard?: Variable;
}

export function modeOf({ node, home }: Callee): Mode {
  return !home || hasUseStrict(node.body) ? 'strict' : home.mode;
}

/** The part of a `Site` that `decide/` and `budget/` need. */
export interface CallSite {
  node: t.Node;
  around: Surroundings;
  /** For a call of a generator: the `for…of` or `yield*` that consumes it. */
  consumer?: { loop?: t.ForOfStatement };
}
