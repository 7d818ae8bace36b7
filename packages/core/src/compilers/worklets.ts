// A worklet is a function that React Native's worklets plugin serialises, to run it on another thread.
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
 * A worklet copies the values of its free variables when it is created, on either thread. Returns a free variable of
 * `fn` that would have another value, or be read too early, if `fn` were inlined into or out of a worklet. `links` has
 * the free variables of a function from another file.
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
    // If `fn` is a worklet itself, it has already read its variables by the time that it can be called.
    return !links && !isWorklet(fn) && (readEarly || (init !== undefined && isWorklet(init)));
  });
}

/** The worklets plugin also converts the callbacks of calls such as `runOnUI`, `useAnimatedStyle` and `onUpdate`. */
function mayTakeWorklet(node: t.Node): boolean {
  return /^(run|execute|schedule|use|with|create|register|on)[A-Z]/.test(calleeName(node));
}

/** The parts of a file that may run on another thread, with copies of the variables around them. */
export function possibleWorklets(program: t.Program): Set<t.Node> {
  const found = new Set<t.Node>(hasDirective(program, 'worklet') ? [program] : []);
  const named = new Set<Variable | undefined>();
  const values = new Map<Variable | undefined, t.Node[]>();
  const noteValue = (target: t.Node, value: t.Node): void => {
    if (!values.get(variableOf(target))?.push(value)) values.set(variableOf(target), [value]);
  };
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
    else if (node.type === 'FunctionDeclaration' && node.id) noteValue(node.id, node);
    else if (node.type === 'VariableDeclarator' && node.init) noteValue(node.id, node.init);
    else if (node.type === 'AssignmentExpression') noteValue(node.left, node.right);
  });
  // Given `runOnUI(step)`, the worklets plugin converts the function that `step` holds.
  for (const variable of named) values.get(variable)?.forEach(add);
  return found;
}

export function mayMakeWorklet({ body }: t.Function): boolean {
  return contains(body, mayTakeWorklet) && contains(body, (node) => isFunction(node) && !isWorklet(node));
}
