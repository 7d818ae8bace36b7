import type * as t from '@babel/types';
import type { Member } from '../ast/nodes';
import type { Surroundings } from '../ast/surroundings';
import type { Variable } from '../ast/variable';
import { fieldsOf } from '../ast/walk';

export interface Scope {
  around: Surroundings;
  parent: Scope | undefined;
  bindings: Map<string, Binding>;
  /** The outermost scope of the same function. */
  activation: Scope;
  /** The scope that a `var` declared here is hoisted to. */
  varScope: Scope;
  /** For a function's outermost scope: the time at which the closure is created. */
  createdAt: number;
  /** For a function declaration's outermost scope: the function's binding. */
  hoistedAs?: Binding;
  /** When a derived constructor's `this` becomes usable. */
  thisReadyAt: number;
  hasJsx: boolean;
}

/** Times are ticks of one counter that follows the order of evaluation. */
export interface Binding {
  variable: Variable;
  scope: Scope;
  declarations: number;
  /** A reference between these times surely runs after the declaration. */
  readyAt: number;
  readyUntil: number;
  /** A `var` whose declaration can run more than once. */
  repeated: boolean;
}

export interface Reference {
  node: t.Identifier | t.JSXIdentifier;
  /** The two nearest ancestors of `node`. */
  parent: t.Node;
  grandparent: t.Node | undefined;
  scope: Scope;
  time: number;
}

export interface ScopeTree {
  top: Scope;
  bindings: Binding[];
  references: Reference[];
  /** Sloppy functions in blocks, which also declare a `var`. */
  blockFunctions: Binding[];
  /** The callees called `eval`. Those that resolve to the global are direct `eval`s. */
  evalCalls: Reference[];
  /** `this.name` outside any function. */
  topThisMembers: Reference[];
  generators: t.Function[];
  /** Each `x.prototype`. */
  prototypes: { node: Member; parent: t.Node }[];
  /** The approximate number of syntax nodes. */
  size: number;
}

export function createScope(around: Surroundings, parent: Scope | undefined, createdAt: number): Scope {
  const scope = { around, parent, bindings: new Map(), createdAt, thisReadyAt: 0, hasJsx: false } as Scope;
  const sameFunction = parent?.around.activation === around.activation;
  scope.activation = sameFunction ? parent.activation : scope;
  scope.varScope = sameFunction && fieldsOf(around.activation).body !== around.scope ? parent.varScope : scope;
  return scope;
}

export function addBinding(variable: Variable, scope: Scope, readyAt: number, tree: ScopeTree): Binding {
  const binding = { variable, scope, declarations: 0, readyAt, readyUntil: Infinity, repeated: false };
  variable.home = scope.around;
  scope.bindings.set(variable.name, binding);
  tree.bindings.push(binding);
  return binding;
}
