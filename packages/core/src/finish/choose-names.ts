import type * as t from '@babel/types';
import { builtInRead } from '../analyse/built-ins';
import { EVALUATES } from '../analyse/resolve';
import { Flag, hasFlag, isPasted, variableOf } from '../ast/annotations';
import { isCall } from '../ast/nodes';
import { isReserved } from '../ast/reserved';
import { activationBetween, enter, topSurroundings, type Surroundings } from '../ast/surroundings';
import type { Variable } from '../ast/variable';
import { eachChild, fieldsOf } from '../ast/walk';

interface Scope {
  around: Surroundings;
  parent: Scope | undefined;
  varScope: Scope;
  activation: Activation;
  /** The user's variables that it declares. */
  declared: Map<string, Variable>;
}

/** One function. A pasted variable's name is unique in it, which also suits engines without block scope. */
interface Activation {
  outer: Activation | undefined;
  taken: Set<string>;
  counters: Map<string, number>;
}

export interface NamingOptions {
  /** In a script: a text that differs from one script to the next, for names that other scripts could see. */
  scriptTag: (() => string) | undefined;
  hasDirectEval: boolean;
  jsxFactories: string[];
}

export interface Naming {
  /** Pasted references to globals that a declaration hides, and goes on hiding. */
  hiddenGlobals: Set<t.Node>;
  /** Variables whose value is used for more than calling it, so that its `.name` could be seen. */
  observed: Set<Variable>;
}

/** Node and Jest run a CommonJS file inside a function with these parameters. */
const WRAPPER_PARAMETERS = ['module', 'exports', 'require', '__dirname', '__filename', 'jest', 'global'];

/** Sets each variable's final name: the user's keep theirs unless they would hide what pasted code needs. */
export function chooseNames(program: t.Program, options: NamingOptions): Naming {
  const { top, homes, references, observed } = survey(program);
  const allNames = new Set([...homes.keys(), ...references.map(([node]) => variableOf(node)!)].map(({ name }) => name));
  const hiddenGlobals = new Set<t.Node>();
  const hiding = new Set<Variable>();
  for (const [node, start] of references) {
    const variable = variableOf(node)!;
    if (options.hasDirectEval && mayBeHiddenByEval(node, start)) hiddenGlobals.add(node);
    for (
      let scope: Scope | undefined = start;
      !isFree(variable) && scope && scope !== homes.get(variable);
      scope = scope.parent
    ) {
      const other = scope.declared.get(variable.name);
      if (!other || other === variable) continue;
      if (variable.kind === 'global' && isPasted(node) && (other.pinned || variable.name === 'undefined'))
        hiddenGlobals.add(node);
      else if (!other.pinned) hiding.add(other);
    }
  }
  const file: Activation = { outer: undefined, taken: allNames, counters: new Map() };
  for (const variable of hiding) variable.name = claim(variable.name, [file]);

  const spans = new Map<Variable, Set<Activation>>();
  for (const [variable, { activation }] of homes) {
    if (isFree(variable)) spans.set(variable, new Set([activation]));
    else activation.taken.add(variable.name);
  }
  for (const [node, scope] of references) {
    const variable = variableOf(node)!;
    const home = homes.get(variable)?.activation;
    for (let each: Activation | undefined = scope.activation; each && each !== home; each = each.outer) {
      if (spans.has(variable)) spans.get(variable)!.add(each);
      else each.taken.add(variable.name);
    }
  }
  for (const name of WRAPPER_PARAMETERS) top.activation.taken.add(name);
  for (const [variable, span] of spans) {
    const home = homes.get(variable)!;
    for (const name of options.jsxFactories) home.activation.taken.add(name);
    variable.name = claim(
      baseName(variable, home, top, span.size > 1, options),
      options.hasDirectEval ? [...span, file] : [...span],
    );
  }
  return { hiddenGlobals, observed };
}

/** A sloppy `eval('var Array')` reaches the user's own reads of `Array`, and must not reach ours. */
function mayBeHiddenByEval(node: t.Node, { around }: Scope): boolean {
  const isOurs = isPasted(node) && /^([A-Z]|undefined$)/.test(builtInRead(node) ?? '');
  return isOurs && !!activationBetween(around, undefined, (each) => EVALUATES.of(each) === true);
}

function isFree({ pasted, pinned }: Variable): boolean {
  return pasted && !pinned;
}

function baseName(
  { name, jsxTag }: Variable,
  home: Scope,
  top: Scope,
  isCaptured: boolean,
  { scriptTag, hasDirectEval }: NamingOptions,
): string {
  // Once `let` is compiled to `var`, even a block's variables are globals, and `name` or `top` is no free name there.
  if (scriptTag && home.activation === top.activation)
    return home === top || isCaptured ? `_${name}_${scriptTag()}` : `_${name}`;
  // Code in a string may use any plain name.
  if (hasDirectEval) return `_${name}`;
  return jsxTag ? name.replace(/^[a-z]/, (letter) => letter.toUpperCase()) : name;
}

function claim(base: string, activations: Activation[]): string {
  const [{ counters }] = activations;
  const stem = /\d$/.test(base) ? `${base}_` : base;
  let count = counters.get(base) ?? 1;
  let name = count > 1 ? stem + count : base;
  while (isReserved(name) || activations.some(({ taken }) => taken.has(name))) name = stem + ++count;
  counters.set(base, count);
  for (const { taken } of activations) taken.add(name);
  return name;
}

function createScope(around: Surroundings, parent: Scope | undefined): Scope {
  const isNewFunction = parent?.around.activation !== around.activation;
  const activation = isNewFunction
    ? { outer: parent?.activation, taken: new Set<string>(), counters: new Map() }
    : parent.activation;
  const scope = { around, parent, activation, declared: new Map() } as Scope;
  scope.varScope = isNewFunction || fieldsOf(around.activation).body === around.scope ? scope : parent.varScope;
  return scope;
}

interface Survey {
  top: Scope;
  homes: Map<Variable, Scope>;
  references: [t.Node, Scope][];
  observed: Set<Variable>;
}

function survey(program: t.Program): Survey {
  const top = createScope(topSurroundings(program, 'unknown'), undefined);
  const result: Survey = { top, homes: new Map(), references: [], observed: new Set() };
  const declare = (variable: Variable, scope: Scope): void => {
    if (result.homes.has(variable)) return;
    result.homes.set(variable, scope);
    if (!isFree(variable)) scope.declared.set(variable.name, variable);
  };
  const visitName = (node: t.Node, parent: t.Node, scope: Scope): void => {
    const variable = variableOf(node);
    // `declare const name` and `type Name` have no variable, but Babel and TypeScript hold the name to be taken.
    if (!variable && (fieldsOf(parent).id === node || fieldsOf(parent).local === node))
      scope.activation.taken.add((node as t.Identifier).name);
    if (!variable || variable.kind === 'label') return;
    if (hasFlag(node, Flag.Binding)) declare(variable, variable.kind === 'var' ? scope.varScope : scope);
    else if (!isCall(parent) || parent.callee !== node) result.observed.add(variable);
    // A `var` declaration reaches out of its block just as a reference does.
    if (!hasFlag(node, Flag.Binding) || variable.kind === 'var') result.references.push([node, scope]);
  };
  const visit = (node: t.Node, outer: Scope): void => {
    let inner: Scope | undefined;
    const scopeFor = (key: string): Scope => {
      const around = enter(outer.around, node, key);
      return around === outer.around ? outer : (inner ??= createScope(around, outer));
    };
    if (node.type === 'ClassDeclaration' && variableOf(node)) declare(variableOf(node)!, scopeFor('body'));
    eachChild(node, (child, key) => {
      const scope = key !== 'id' ? scopeFor(key) : node.type.endsWith('Expression') ? scopeFor('body') : outer;
      if (child.type === 'Identifier' || child.type === 'JSXIdentifier') visitName(child, node, scope);
      else visit(child, scope);
    });
  };
  visit(program, top);
  return result;
}
