// Leaving a `for…of` early closes its generator, which then acts as if its current `yield` were a `return`. This file
// finds what runs next: `finally` blocks, `using` disposals, the closing of inner iterators, and perhaps more yields.
import type * as t from '@babel/types';
import { variableOf } from '../ast/annotations';
import { isLoop, isUsing } from '../ast/nodes';
import { hasLooseJump, someStatement, statementsOf, walkStatements } from '../ast/statements';
import { containsYield } from './yields';

/** The statements that enclose a statement, outermost first, and then that statement. */
export type Path = t.Statement[];

export function pathsTo(list: t.Statement[], matches: (node: t.Statement) => unknown): Path[] {
  const paths: Path[] = [];
  walkStatements(list, (node, enclosing) => {
    if (matches(node)) paths.push([...enclosing, node]);
  });
  return paths;
}

/** Which part of the `try` at `index` the path goes through. */
export function partOf(path: Path, index: number): 'block' | 'handler' | 'finalizer' | undefined {
  const node = path[index];
  if (node.type !== 'TryStatement' || index === path.length - 1) return undefined;
  if (node.block.body.includes(path[index + 1])) return 'block';
  return node.handler?.body.body.includes(path[index + 1]) ? 'handler' : 'finalizer';
}

/** Whether leaving the statement disposes a `using` resource. */
export function disposes(node: t.Statement): boolean {
  const head = node.type === 'ForStatement' ? node.init : node.type === 'ForOfStatement' ? node.left : undefined;
  const bodies = isLoop(node) ? [node.body] : node.type === 'IfStatement' ? [node.consequent, node.alternate] : [];
  if (node.type === 'TryStatement') bodies.push(node.block, node.handler?.body, node.finalizer);
  if (node.type === 'LabeledStatement') bodies.push(node.body);
  return (!!head && isUsing(head)) || [node, ...bodies].flatMap(statementsOf).some(isUsing);
}

export function closesIterator(node: t.Statement): node is t.ForOfStatement {
  return node.type === 'ForOfStatement' && node.right.type !== 'ArrayExpression';
}

/** Whether a `try` or a `using` of the generator would see an error thrown at the end of the path. */
export function seesErrorAt(path: Path): boolean {
  return path.some((node) => node.type === 'TryStatement' || disposes(node));
}

/**
 * The `try` statements that can keep the generator running after it is closed at the end of the path: by catching an
 * error of the clean-up, or with a `finally` that jumps or yields.
 */
export function triesThatCancelClosing(path: Path): t.TryStatement[] {
  const cleansUp = (node: t.Statement): boolean =>
    closesIterator(node) || disposes(node) || (node.type === 'TryStatement' && !!node.finalizer);
  return path.filter((node, index): node is t.TryStatement => {
    const part = partOf(path, index);
    if (node.type !== 'TryStatement' || !part) return false;
    const catchesCleanup =
      part === 'block' && (path.slice(index + 1, -1).some(cleansUp) || node.block.body.some(isUsing));
    return (!!node.handler && catchesCleanup) || (!!node.finalizer && jumpsOrYields(node.finalizer));
  });
}

function jumpsOrYields(finalizer: t.BlockStatement): boolean {
  const labels = new Set(pathsTo(finalizer.body, isLabelled).map((path) => labelOf(path.at(-1)!)));
  const leaves = (node: t.Statement): boolean =>
    node.type === 'ReturnStatement' || (!!labelOf(node) && !labels.has(labelOf(node)));
  return hasLooseJump(finalizer.body) || someStatement(finalizer.body, leaves) || containsYield(finalizer);
}

export function isLabelled({ type }: t.Node): boolean {
  return type === 'LabeledStatement';
}

export function labelOf(node: t.Statement): ReturnType<typeof variableOf> {
  return 'label' in node && node.label ? variableOf(node.label) : undefined;
}

/** The yields that may be reached after the generator is closed. `paths` has all its yields, in source order. */
export function reachedWhileClosing(paths: Path[]): Set<Path> {
  const reached = new Set<Path>();
  paths.forEach((from, at) => {
    for (const canceller of triesThatCancelClosing(from)) {
      const index = from.indexOf(canceller);
      const loop = from.slice(0, index).find(isLoop);
      paths.forEach((to, other) => {
        const isLater = other > at && !(to[index] === canceller && partOf(to, index) === 'block');
        if (isLater || (loop && to.includes(loop))) reached.add(to);
      });
    }
  });
  return reached;
}
