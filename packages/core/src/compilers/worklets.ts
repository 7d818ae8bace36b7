import type * as t from '@babel/types';
import { isBuiltInName } from '../analyse/built-ins';
import type { FunctionFacts } from '../analyse/function-facts';
import { Flag, hasFlag, setFlags, variableOf } from '../ast/annotations';
import { isCall, isFunction, unwrap, withoutExport } from '../ast/nodes';
import { hasDirective } from '../ast/surroundings';
import type { Variable } from '../ast/variable';
import { contains, walk } from '../ast/walk';
import { calleeName } from './react';

export function isWorklet(node: t.Node): boolean {
  return hasFlag(node, Flag.Worklet);
}

export function flagWorklets(program: t.Program): void {
  walk(program, (node) => {
    if (isFunction(node) && hasDirective(node.body, 'worklet')) setFlags(node, Flag.Worklet);
  });
  if (!hasDirective(program, 'worklet')) return;
  for (const node of program.body.map(withoutExport)) {
    const values = node.type === 'VariableDeclaration' ? node.declarations.flatMap(({ init }) => init ?? []) : [node];
    for (const value of values.map(unwrap)) if (isFunction(value)) setFlags(value, Flag.Worklet);
  }
}

/**
 * A worklet takes the values of its free variables when it is made, on either thread. Gives one that a copy of the
 * function would then see otherwise, or take too early. `links` has those of a function from another file.
 */
export function unsafeCapture(
  fn: t.Node,
  facts: FunctionFacts,
  links: Iterable<Variable> | undefined,
): Variable | undefined {
  return [...(links ?? facts.free)].find(({ kind, name, reassigned, readEarly, init }) => {
    if (kind === 'global') return !isWorklet(fn) && !isBuiltInName(name);
    if (kind === 'import') return false;
    if (reassigned) return true;
    // A worklet has taken its own by the time that anything has hold of it.
    return !links && !isWorklet(fn) && (readEarly || (init !== undefined && isWorklet(init)));
  });
}

/** The plugin makes worklets of the callbacks of `runOnUI`, `useAnimatedStyle`, `withTiming`, `onUpdate` and the like. */
function mayTakeWorklet(node: t.Node): boolean {
  return /^(run|execute|schedule|use|with|create|register|on)[A-Z]/.test(calleeName(node));
}

/** The parts of a file that may run on another thread, with copies of the variables around them. */
export function possibleWorklets(program: t.Program): Set<t.Node> {
  const found = new Set<t.Node>(hasDirective(program, 'worklet') ? [program] : []);
  const named = new Set<Variable | undefined>();
  const values: [Variable | undefined, t.Node][] = [];
  const add = (root: t.Node): void => {
    found.add(root);
    walk(root, (node) => {
      if (variableOf(node)) named.add(variableOf(node));
      return !isFunction(node);
    });
  };
  walk(program, (node) => {
    if (isWorklet(node)) found.add(node);
    else if (node.type === 'Identifier' && node.name.startsWith('__worklet')) found.add(program);
    else if (isCall(node) && mayTakeWorklet(node)) node.arguments.forEach(add);
    else if (node.type === 'FunctionDeclaration' && node.id) values.push([variableOf(node.id), node]);
    else if (node.type === 'VariableDeclarator' && node.init) values.push([variableOf(node.id), node.init]);
    else if (node.type === 'AssignmentExpression') values.push([variableOf(node.left), node.right]);
  });
  // The plugin follows a name to its value.
  for (const variable of named) for (const [holder, value] of values) if (holder === variable) add(value);
  return found;
}

export function mayMakeWorklet({ body }: t.Function): boolean {
  return contains(body, mayTakeWorklet) && contains(body, (node) => isFunction(node) && !isWorklet(node));
}
