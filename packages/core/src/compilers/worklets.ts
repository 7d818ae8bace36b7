import type * as t from '@babel/types';
import { isBuiltInName } from '../analyse/built-ins';
import type { FunctionFacts } from '../analyse/function-facts';
import { Flag, hasFlag, setFlags } from '../ast/annotations';
import { isFunction, unwrap, withoutExport } from '../ast/nodes';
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
export function mayMakeWorklet({ body }: t.Function): boolean {
  return (
    contains(body, (node) => /^(run|execute|schedule|use|with|create|register|on)[A-Z]/.test(calleeName(node))) &&
    contains(body, (node) => isFunction(node) && !isWorklet(node))
  );
}
