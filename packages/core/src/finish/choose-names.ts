// Gives each variable its final name. Until now identifiers point at variables, and their names mean nothing.
import type * as t from '@babel/types';
import { builtInRead } from '../analyse/built-ins';
import { EVALUATES } from '../analyse/resolve';
import { isPasted, variableOf } from '../ast/annotations';
import { isReserved } from '../ast/reserved';
import { activationBetween } from '../ast/surroundings';
import type { Variable } from '../ast/variable';
import { collectNames, needsName, type Names, type Namespace, type Scope } from './collect-names';

export interface NamingOptions {
  /** In a script: a text that differs from one script to the next, for names that other scripts could see. */
  scriptTag: (() => string) | undefined;
  hasDirectEval: boolean;
  jsxFactories: string[];
}

export interface Naming {
  /** Pasted references to globals that are shadowed by a declaration which cannot be renamed. */
  hiddenGlobals: Set<t.Node>;
  /** Variables whose value is used for more than calling it, so that its `.name` could be seen. */
  observed: Set<Variable>;
}

/** Node and Jest run a CommonJS file inside a function with these parameters. */
const WRAPPER_PARAMETERS = ['module', 'exports', 'require', '__dirname', '__filename', 'jest', 'global'];

/** The user's variables keep their names, unless one would shadow a variable that pasted code refers to. */
export function chooseNames(program: t.Program, options: NamingOptions): Naming {
  const names = collectNames(program);
  const { hiddenGlobals, shadowing } = findShadowing(names, options.hasDirectEval);
  const file = shadowing.size > 0 || options.hasDirectEval ? [wholeFile(names)] : [];
  for (const variable of shadowing) variable.name = claim(variable.name, file);
  namePastedVariables(names, options.hasDirectEval ? file : [], options);
  return { hiddenGlobals, observed: names.observed };
}

function findShadowing(
  { homes, references }: Names,
  hasDirectEval: boolean,
): { hiddenGlobals: Set<t.Node>; shadowing: Set<Variable> } {
  const hiddenGlobals = new Set<t.Node>();
  const shadowing = new Set<Variable>();
  for (const [node, start] of references) {
    const variable = variableOf(node)!;
    if (hasDirectEval && mayBeHiddenByEval(node, start)) hiddenGlobals.add(node);
    if (needsName(variable)) continue;
    const home = homes.get(variable);
    for (let scope: Scope | undefined = start; scope && scope !== home; scope = scope.parent) {
      const other = scope.declared?.get(variable.name);
      if (!other || other === variable) continue;
      if (variable.kind === 'global' && isPasted(node) && (other.pinned || variable.name === 'undefined'))
        hiddenGlobals.add(node);
      else if (!other.pinned) shadowing.add(other);
    }
  }
  return { hiddenGlobals, shadowing };
}

/** A sloppy `eval('var Array')` changes what the user's own reads of `Array` mean, and must not change ours. */
function mayBeHiddenByEval(node: t.Node, { around }: Scope): boolean {
  const isOurs = isPasted(node) && /^([A-Z]|undefined$)/.test(builtInRead(node) ?? '');
  return isOurs && !!activationBetween(around, undefined, (each) => EVALUATES.of(each) === true);
}

/** A namespace in which every name of the file is taken. */
function wholeFile({ homes, references }: Names): Namespace {
  const variables = [...homes.keys(), ...references.map(([node]) => variableOf(node)!)];
  return { outer: undefined, taken: new Set(variables.map(({ name }) => name)), counters: new Map() };
}

/** A name has to be free in the function that declares the variable, and in each closure on the way to a reference. */
function namePastedVariables({ top, homes, references }: Names, file: Namespace[], options: NamingOptions): void {
  const closures = new Map<Variable, Set<Namespace>>();
  for (const [variable, { namespace }] of homes) if (!needsName(variable)) namespace.taken.add(variable.name);
  for (const [node, scope] of references) {
    const variable = variableOf(node)!;
    const home = homes.get(variable)?.namespace;
    for (let each: Namespace | undefined = scope.namespace; each && each !== home; each = each.outer) {
      if (home && needsName(variable)) closures.set(variable, (closures.get(variable) ?? new Set()).add(each));
      else each.taken.add(variable.name);
    }
  }
  for (const name of WRAPPER_PARAMETERS) top.namespace.taken.add(name);
  for (const [variable, home] of homes) {
    if (!needsName(variable)) continue;
    for (const name of options.jsxFactories) home.namespace.taken.add(name);
    const base = baseName(variable, home, top, closures.has(variable), options);
    variable.name = claim(base, [home.namespace, ...(closures.get(variable) ?? []), ...file]);
  }
}

function baseName(
  { name, jsxTag }: Variable,
  home: Scope,
  top: Scope,
  isCaptured: boolean,
  { scriptTag, hasDirectEval }: NamingOptions,
): string {
  // Once `let` is compiled to `var`, even a block's variables are globals, and would clash with `name` or `top`.
  if (scriptTag && home.namespace === top.namespace)
    return home === top || isCaptured ? `_${name}_${scriptTag()}` : `_${name}`;
  // The code that `eval` runs may use any plain name.
  if (hasDirectEval) return `_${name}`;
  return jsxTag ? name.replace(/^[a-z]/, (letter) => letter.toUpperCase()) : name;
}

/** Takes the first of `base`, `base2`, `base3`… that is free in all the namespaces. */
function claim(base: string, namespaces: Namespace[]): string {
  const [{ counters }] = namespaces;
  const stem = /\d$/.test(base) ? `${base}_` : base;
  let count = counters.get(base) ?? 1;
  let name = count > 1 ? stem + count : base;
  while (isReserved(name) || namespaces.some(({ taken }) => taken.has(name))) name = stem + ++count;
  counters.set(base, count);
  for (const { taken } of namespaces) taken.add(name);
  return name;
}
