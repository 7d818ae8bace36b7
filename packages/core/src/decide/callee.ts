import type * as t from '@babel/types';
import type { FunctionFacts } from '../analyse/function-facts';
import type { PlainFunction } from '../ast/nodes';
import { hasUseStrict, type Mode, type Surroundings } from '../ast/surroundings';
import type { Variable } from '../ast/variable';

/** A function that may be inlined. */
export interface Callee {
  node: PlainFunction;
  facts: FunctionFacts;
  /** Where it is written. Our own templates have no such place, and fit anywhere. */
  home: Surroundings | undefined;
  /** The one copy will be the only one. */
  usedOnce: boolean;
  /** For a function of another file: this file's variables that stand for those of its module. */
  links?: ReadonlyMap<Variable, Variable>;
}

export function modeOf({ node, home }: Callee): Mode {
  return !home || hasUseStrict(node.body) ? 'strict' : home.mode;
}

/** Where it is called. */
export interface Place {
  node: t.Node;
  around: Surroundings;
  /** What takes the values of the generator that the call makes. */
  consumer?: { loop?: t.ForOfStatement };
}
