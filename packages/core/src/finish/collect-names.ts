// Collects the scopes of the final tree, with the variables that each declares and refers to.
import type * as t from '@babel/types';
import { Flag, hasFlag, variableOf } from '../ast/annotations';
import { isCall } from '../ast/nodes';
import { enter, topSurroundings, type Surroundings } from '../ast/surroundings';
import type { Variable } from '../ast/variable';
import { eachChild, fieldsOf } from '../ast/walk';

export interface Scope {
  around: Surroundings;
  parent: Scope | undefined;
  varScope: Scope;
  namespace: Namespace;
  /** The variables declared in this scope that already have their names. */
  declared: Map<string, Variable> | undefined;
}

/** The names of one function. A pasted variable's name is unique there, which suits engines without block scope. */
export interface Namespace {
  outer: Namespace | undefined;
  taken: Set<string>;
  /** For each base name, the last suffix that was tried. */
  counters: Map<string, number>;
}

export interface Names {
  top: Scope;
  /** The scope that declares each variable. */
  declaredIn: Map<Variable, Scope>;
  /** The references that a declaration could shadow, each with its scope. */
  references: [t.Node, Scope][];
  /** Variables whose value is used for more than calling it. */
  observed: Set<Variable>;
}

export function needsName({ pasted, pinned }: Variable): boolean {
  return pasted && !pinned;
}

export function collectNames(program: t.Program): Names {
  const top = createScope(topSurroundings(program, 'unknown'), undefined);
  const names: Names = { top, declaredIn: new Map(), references: [], observed: new Set() };

  const declare = (variable: Variable, scope: Scope): void => {
    if (names.declaredIn.has(variable)) return;
    names.declaredIn.set(variable, scope);
    if (!needsName(variable)) (scope.declared ??= new Map()).set(variable.name, variable);
  };

  const refer = (node: t.Node, variable: Variable, scope: Scope): void => {
    const home = names.declaredIn.get(variable);
    const cannotBeShadowed = needsName(variable) ? home?.namespace === scope.namespace : home === scope;
    if (!cannotBeShadowed) names.references.push([node, scope]);
  };

  const visitName = (node: t.Node, parent: t.Node, key: string, scope: Scope): void => {
    const variable = variableOf(node);
    // `declare const name` and `type Name` have no variable, but Babel and TypeScript hold the name to be taken.
    if (!variable && (key === 'id' || key === 'local')) scope.namespace.taken.add((node as t.Identifier).name);
    if (!variable || variable.kind === 'label') return;
    if (!hasFlag(node, Flag.Binding)) {
      if (key !== 'callee' || !isCall(parent)) names.observed.add(variable);
      refer(node, variable, scope);
    } else if (variable.kind === 'var') {
      // A `var` also counts as a reference: it is hoisted out of its block, so a name on the way could shadow it.
      declare(variable, scope.varScope);
      refer(node, variable, scope);
    } else declare(variable, scope);
  };

  const visit = (node: t.Node, outer: Scope): void => {
    let inner: Scope | undefined;
    if (node.type === 'ClassDeclaration' && variableOf(node))
      declare(variableOf(node)!, (inner = createScope(enter(outer.around, node, 'body'), outer)));
    eachChild(node, (child, key) => {
      // A function or class expression declares its name in its own scope. A declaration does so in the outer scope.
      const isOutside = key === 'id' && !node.type.endsWith('Expression');
      const around = isOutside ? outer.around : enter(outer.around, node, key === 'id' ? 'body' : key);
      const scope = around === outer.around ? outer : (inner ??= createScope(around, outer));
      if (child.type === 'Identifier' || child.type === 'JSXIdentifier') visitName(child, node, key, scope);
      else visit(child, scope);
    });
  };

  visit(program, top);
  return names;
}

function createScope(around: Surroundings, parent: Scope | undefined): Scope {
  const isNewFunction = parent?.around.activation !== around.activation;
  const namespace = isNewFunction
    ? { outer: parent?.namespace, taken: new Set<string>(), counters: new Map() }
    : parent.namespace;
  const scope = { around, parent, namespace, declared: undefined } as Scope;
  scope.varScope = isNewFunction || fieldsOf(around.activation).body === around.scope ? scope : parent.varScope;
  return scope;
}
