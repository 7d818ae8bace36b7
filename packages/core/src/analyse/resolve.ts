import type * as t from '@babel/types';
import {
  annotation,
  Flag,
  hasFlag,
  pinName,
  pinnedNamesOf,
  PROTOTYPE_USED,
  setFlags,
  setVariable,
  variableOf,
} from '../ast/annotations';
import { staticKey } from '../ast/names';
import { isFunction, isMember, isPlainFunction } from '../ast/nodes';
import type { Surroundings } from '../ast/surroundings';
import { createVariable, type Variable } from '../ast/variable';
import { flagGeneratorPrototypes } from './generator-prototypes';
import { flagInitialisedReferences, type Link } from './initialisation';
import { addBinding, type Binding, type Reference, type Scope, type ScopeTree } from './scope-tree';
import { collectScopes, type ScopeOptions } from './scopes';
import { inferVariableTypes, isWrittenThrough } from './variable-types';

export interface ResolveOptions extends ScopeOptions {
  /** Top-level declarations may be globals that other scripts see. */
  mayBeScript: boolean;
  /** The names that compiled JSX refers to implicitly, such as `React`. */
  jsxFactories?: string[];
  /** JSX may be pasted into the file, even if it has none yet. */
  expectsJsx?: boolean;
  /** Another module may call the exported functions before this one has run. */
  onImportCycle?: boolean;
  /** Globals that only exist at build time, so that no `eval` can hide them. */
  compiledAway?: readonly string[];
  /** Lets the caller record how other compilers treat the variables, before anything is inferred about them. */
  amend?: (tree: ScopeTree, links: Link[]) => void;
}

export interface Resolution {
  topLevel: Map<string, Variable>;
  globals: Map<string, Variable>;
  hasDirectEval: boolean;
  /** The file has a variable called `require`, global or not. */
  mentionsRequire: boolean;
  size: number;
  /** Empty in a file without JSX. */
  jsxFactories: string[];
}

const GLOBAL_OBJECTS = new Set(['globalThis', 'window', 'self', 'global']);

/** Points every identifier under `root` at its variable, and works out what is known about each. */
export function resolve(root: t.Node, around: Surroundings, options: ResolveOptions): Resolution {
  const tree = collectScopes(root, around, options);
  const hoistedVars = declareBlockFunctionVars(tree);
  const globals = new Map<string, Variable>();
  const links: Link[] = [];
  for (const reference of tree.references) {
    const binding = lookUp(reference, tree);
    if (binding) links.push(link(reference, binding));
    else linkGlobal(reference, globals);
  }
  for (const [blockFunction, hoistedVar] of hoistedVars) {
    if (hoistedVar.variable.references > 0 || hoistedVar.declarations > 0) blockFunction.variable.irregular = true;
  }
  if (options.mayBeScript) links.push(...shareTopLevel(tree));
  const evalCalls = tree.evalCalls.filter(({ node }) => variableOf(node)?.kind === 'global');
  for (const { scope } of evalCalls) exposeToEval(scope, tree, options.compiledAway ?? []);
  options.amend?.(tree, links);
  flagGeneratorPrototypes(tree);
  const jsxFactories = ((tree.top.hasJsx || options.expectsJsx) && options.jsxFactories) || [];
  for (const { variable, scope } of tree.bindings) {
    const isFactory = jsxFactories.includes(variable.name);
    variable.pinned ||= variable.irregular || (isFactory && (scope.hasJsx || scope === tree.top));
    const { scope: node } = scope.around;
    if (variable.pinned || isFactory) pinName(node, variable.name, pinnedNamesOf(node)?.get(variable.name));
  }
  flagInitialisedReferences(tree.bindings, links, options.onImportCycle ?? false);
  inferVariableTypes(tree.bindings, links);
  const topLevel = new Map([...tree.top.bindings].map(([name, { variable }]) => [name, variable]));
  const mentionsRequire = globals.has('require') || tree.bindings.some(({ variable }) => variable.name === 'require');
  return { topLevel, globals, hasDirectEval: evalCalls.length > 0, mentionsRequire, size: tree.size, jsxFactories };
}

function addImplicit(name: string, kind: 'var' | 'arguments', scope: Scope, tree: ScopeTree): Binding {
  const variable = { ...createVariable(name, kind), pinned: true };
  return addBinding(variable, scope, kind === 'var' ? Infinity : 0, tree);
}

/** In sloppy code `{ function f() {} }` also assigns a `var f`, unless a parameter or a lexical `f` prevents it. */
function declareBlockFunctionVars(tree: ScopeTree): Map<Binding, Binding> {
  const hoistedVars = new Map<Binding, Binding>();
  for (const binding of tree.blockFunctions) {
    const { name } = binding.variable;
    const { varScope, activation } = binding.scope;
    const parameter = activation.bindings.get(name)?.variable;
    let blocked = parameter?.kind === 'param';
    // Pin the parameter: under another name it would no longer prevent the implicit `var`.
    if (parameter && blocked) parameter.pinned = true;
    for (let scope = binding.scope.parent!; scope !== varScope.parent; scope = scope.parent!) {
      const other = scope.bindings.get(name)?.variable;
      if (!other || other.kind === 'var' || other.kind === 'param' || (other.kind === 'function' && scope === varScope))
        continue;
      blocked = other.irregular = binding.variable.irregular = true;
    }
    if (blocked) continue;
    const hoistedVar = varScope.bindings.get(name) ?? addImplicit(name, 'var', varScope, tree);
    hoistedVar.variable.reassigned = hoistedVar.variable.pinned = true;
    hoistedVars.set(binding, hoistedVar);
  }
  return hoistedVars;
}

function lookUp({ node, scope: start }: Reference, tree: ScopeTree): Binding | undefined {
  for (let scope: Scope | undefined = start; scope; scope = scope.parent) {
    const binding = scope.bindings.get(node.name);
    if (binding) return binding;
    const owner = scope.around.scope;
    if (owner.type === 'WithStatement') setFlags(node, Flag.Dynamic);
    if (node.name === 'arguments' && isFunction(owner) && owner.type !== 'ArrowFunctionExpression') {
      aliasParameters(scope, owner);
      return addImplicit('arguments', 'arguments', scope, tree);
    }
  }
  return undefined;
}

/** In a sloppy function with plain parameters, `arguments[0] = 1` assigns the first one. */
function aliasParameters(scope: Scope, fn: t.Function): void {
  if (scope.around.mode === 'strict' || fn.params.some(({ type }) => type !== 'Identifier')) return;
  for (const { variable } of scope.bindings.values()) variable.reassigned = variable.writtenElsewhere = true;
}

function link(reference: Reference, binding: Binding): Link {
  const { node, scope } = reference;
  const { variable } = binding;
  const fromClosure = scope.activation !== binding.scope.activation;
  setVariable(node, variable);
  variable.references++;
  variable.jsxTag ||= node.type === 'JSXIdentifier' && !/^[a-z]/.test(node.name);
  variable.pinned ||= hasFlag(node, Flag.Dynamic);
  variable.exported ||= reference.parent.type === 'ExportSpecifier';
  variable.captured ||= fromClosure;
  if (variable.init && isMember(reference.parent) && staticKey(reference.parent) === 'prototype')
    PROTOTYPE_USED.set(variable.init, 'by name');
  if (fromClosure) setFlags(node, Flag.FromClosure);
  if (hasFlag(node, Flag.Write)) {
    variable.reassigned = true;
    variable.writtenElsewhere ||= fromClosure;
  }
  return { reference, binding };
}

function linkGlobal({ node, parent, grandparent }: Reference, globals: Map<string, Variable>): void {
  const variable = globals.get(node.name) ?? createVariable(node.name, 'global');
  globals.set(node.name, variable);
  setVariable(node, variable);
  variable.references++;
  variable.reassigned ||= hasFlag(node, Flag.Write);
  // After `Math.random = …`, Math no longer counts as the built-in.
  variable.writtenElsewhere ||= isMember(parent) && parent.object === node && isWrittenThrough(parent, grandparent);
}

/** A script's top level is shared with other scripts, and `var f` is also `globalThis.f`. */
function shareTopLevel(tree: ScopeTree): Link[] {
  for (const { variable } of tree.top.bindings.values()) {
    variable.pinned = true;
    const holdsFunction = variable.init !== undefined && isPlainFunction(variable.init);
    if ((variable.kind === 'var' || variable.kind === 'let') && !holdsFunction)
      variable.reassigned = variable.writtenElsewhere = true;
  }
  const isGlobalObject = ({ node }: Reference): boolean =>
    GLOBAL_OBJECTS.has(node.name) && variableOf(node)?.kind === 'global';
  return [...tree.references.filter(isGlobalObject), ...tree.topThisMembers].flatMap((reference) => {
    const { parent, grandparent } = reference;
    const binding = isMember(parent) ? tree.top.bindings.get(staticKey(parent) ?? '') : undefined;
    if (binding?.variable.kind !== 'var' && binding?.variable.kind !== 'function') return [];
    binding.variable.exported = true;
    if (isWrittenThrough(parent, grandparent)) binding.variable.reassigned = binding.variable.writtenElsewhere = true;
    return { reference: { ...reference, node: { type: 'Identifier', name: binding.variable.name } }, binding };
  });
}

/** On a function in which a sloppy direct `eval` may declare variables. */
export const EVALUATES = annotation<true>('evaluates');

function exposeToEval(start: Scope, tree: ScopeTree, compiledAway: readonly string[]): void {
  for (let scope: Scope | undefined = start; scope; scope = scope.parent) {
    for (const { variable } of scope.bindings.values()) {
      variable.seenByEval = variable.pinned = variable.reassigned = variable.writtenElsewhere = true;
      variable.readEarly = variable.captured = true;
    }
  }
  // A sloppy `eval('var Math')` hides the global from the code around it.
  if (start.around.mode === 'strict') return;
  EVALUATES.set(start.around.activation, true);
  for (const { node, scope } of tree.references) {
    const variable = variableOf(node);
    if (variable?.kind !== 'global' || node.name === 'eval' || compiledAway.includes(node.name)) continue;
    let outer: Scope | undefined = scope;
    while (outer && outer !== start.activation) outer = outer.parent;
    if (outer) variable.seenByEval = true;
  }
}
