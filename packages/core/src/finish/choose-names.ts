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
  /** Set for a script: gives a suffix unique to it, for the names that other scripts could see. */
  scriptTag: (() => string) | undefined;
  hasDirectEval: boolean;
  jsxFactories: string[];
  /** No minifier will follow, so new names are as short as can be. */
  isMinified: boolean;
}

export interface Naming {
  /** Pasted references to globals that are shadowed by a declaration which cannot be renamed. */
  hiddenGlobals: Set<t.Node>;
  /** Variables whose value is used for more than calling it, so that its `.name` could be seen. */
  observed: Set<Variable>;
}

/** Node and Jest run a CommonJS file inside a function with these parameters. */
const WRAPPER_PARAMETERS = ['module', 'exports', 'require', '__dirname', '__filename', 'jest', 'global'];

/** Names every variable. The user's keep their names, unless one would shadow a variable that pasted code refers to. */
export function chooseNames(program: t.Program, options: NamingOptions): Naming {
  const names = collectNames(program);
  const { hiddenGlobals, shadowing } = findShadowing(names, options.hasDirectEval);
  const file = shadowing.size > 0 || options.hasDirectEval ? [wholeFile(names)] : [];
  for (const variable of shadowing) variable.name = claim(options.isMinified ? SHORTEST : variable.name, file);
  namePastedVariables(names, options.hasDirectEval ? file : [], options);
  return { hiddenGlobals, observed: names.observed };
}

function findShadowing(
  { declaredIn, references }: Names,
  hasDirectEval: boolean,
): { hiddenGlobals: Set<t.Node>; shadowing: Set<Variable> } {
  const hiddenGlobals = new Set<t.Node>();
  const shadowing = new Set<Variable>();
  for (const [node, start] of references) {
    const variable = variableOf(node)!;
    if (hasDirectEval && mayBeHiddenByEval(node, start)) hiddenGlobals.add(node);
    if (needsName(variable)) continue;
    const home = declaredIn.get(variable);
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

/** Whether a sloppy `eval('var Array')` could shadow this pasted read of a built-in, which it must not affect. */
function mayBeHiddenByEval(node: t.Node, { around }: Scope): boolean {
  const isOurs = isPasted(node) && /^([A-Z]|undefined$)/.test(builtInRead(node) ?? '');
  return isOurs && !!activationBetween(around, undefined, (each) => EVALUATES.of(each) === true);
}

/** A namespace in which every name of the file is taken. */
function wholeFile({ declaredIn, references }: Names): Namespace {
  const variables = [...declaredIn.keys(), ...references.map(([node]) => variableOf(node)!)];
  return { outer: undefined, taken: new Set(variables.map(({ name }) => name)), counters: new Map() };
}

/** Gives each pasted variable a name that is free in its function, and in each closure on the way to a reference. */
function namePastedVariables({ top, declaredIn, references }: Names, file: Namespace[], options: NamingOptions): void {
  const closures = new Map<Variable, Set<Namespace>>();
  for (const [variable, { namespace }] of declaredIn) if (!needsName(variable)) namespace.taken.add(variable.name);
  for (const [node, scope] of references) {
    const variable = variableOf(node)!;
    const home = declaredIn.get(variable)?.namespace;
    for (let each: Namespace | undefined = scope.namespace; each && each !== home; each = each.outer) {
      if (home && needsName(variable)) closures.set(variable, (closures.get(variable) ?? new Set()).add(each));
      else each.taken.add(variable.name);
    }
  }
  for (const name of WRAPPER_PARAMETERS) top.namespace.taken.add(name);
  for (const [variable, home] of declaredIn) {
    if (!needsName(variable)) continue;
    for (const name of options.jsxFactories) home.namespace.taken.add(name);
    const base = options.isMinified ? SHORTEST : baseName(variable, home, top, closures.has(variable), options);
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
  // Add a prefix in a script. Compiled to `var`, even a block's variables are globals, and could clash with `top`.
  if (scriptTag && home.namespace === top.namespace)
    return home === top || isCaptured ? `_${name}_${scriptTag()}` : `_${name}`;
  // The prefix avoids a clash with the names in the code that `eval` runs.
  if (hasDirectEval) return `_${name}`;
  return jsxTag ? name.replace(/^[a-z]/, (letter) => letter.toUpperCase()) : name;
}

/** The base for the names `a`, `b`, … `aa`. */
const SHORTEST = '';
const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ$_';

function shortName(count: number): string {
  return count === 0 ? '' : shortName(Math.floor((count - 1) / LETTERS.length)) + LETTERS[(count - 1) % LETTERS.length];
}

/** Takes the first of `base`, `base2`, `base3`… that is free in all the namespaces. */
function claim(base: string, namespaces: Namespace[]): string {
  const [{ counters }] = namespaces;
  const stem = /\d$/.test(base) ? `${base}_` : base;
  let count = counters.get(base) ?? 1;
  const nameAt = (at: number): string => (base === SHORTEST ? shortName(at) : at > 1 ? stem + at : base);
  let name = nameAt(count);
  while (isReserved(name) || namespaces.some(({ taken }) => taken.has(name))) name = nameAt(++count);
  counters.set(base, count);
  for (const { taken } of namespaces) taken.add(name);
  return name;
}
