// A bundler drops a `sideEffects: false` module, effects and all, once nothing live uses it. No read can stand in for
// such a use, so a call stays if inlining would show the use to be dead.
//
//     first(1, () => widget())        isDebug() ? widget() : 1
import type * as t from '@babel/types';
import { constantOf } from '../analyse/constants';
import { variableOf } from '../ast/annotations';
import { isWrapper } from '../ast/nodes';
import type { Variable } from '../ast/variable';
import { contains, walk } from '../ast/walk';
import type { UseGraph } from '../compilers/uses/use-graph';
import { useNeeded, type Skip } from '../report/catalogue';
import { truthOf } from '../tidy/logic';
import type { Callee } from './callee';

/** The variables that a call and its callee use, of those that may lead to such a module. */
export function usesAtStake(call: t.Node[], { facts, links }: Callee, graph: UseGraph): Set<Variable> {
  const found = new Set([...(links?.values() ?? facts.free)].filter((variable) => graph.mayMatter(variable)));
  for (const node of call)
    walk(node, (inner) => {
      const variable = variableOf(inner);
      if (variable && graph.mayMatter(variable)) found.add(variable);
    });
  return found;
}

/** `ancestors` are those of the call, and `pasted` is what would take its place. */
export function lostUse(
  atStake: Set<Variable>,
  pasted: t.Statement[],
  ancestors: readonly t.Node[],
  call: t.Node,
  graph: UseGraph,
): Skip | undefined {
  const lost = new Set<Variable | undefined>(atStake);
  if (lost.size > 0) for (const node of pasted) walk(node, (inner) => void lost.delete(variableOf(inner)));
  const [first] = pasted;
  const value = pasted.length === 1 && first.type === 'ReturnStatement' ? first.argument : undefined;
  const decided = value && truthOf(value) !== undefined ? decidedBy(call, value, ancestors) : undefined;
  if (decided) contains(decided, (node) => node !== call && !lost.add(variableOf(node)));
  const needed = [...lost].find((variable) => variable && graph.needsUse(variable));
  return (
    needed && useNeeded(`inlined, it could leave \`${needed.name}\` unused, and \`sideEffects\` may then drop a module`)
  );
}

/** The code in which a known value in the place of `call` may switch a branch off. */
function decidedBy(call: t.Node, value: t.Node, ancestors: readonly t.Node[]): t.Node | undefined {
  let child = call;
  for (const [index, parent] of [...ancestors.entries()].reverse()) {
    if (parent.type === 'LogicalExpression' && parent.left === child) return parent;
    // An `if` may leave the block that it is in.
    if ('test' in parent && parent.test === child) return parent.type === 'IfStatement' ? ancestors[index - 1] : parent;
    if (parent.type === 'SwitchStatement') return parent;
    if (parent.type === 'VariableDeclarator' && typeof constantOf(value)?.value === 'boolean')
      return ancestors[index - 2];
    if (!/^(Unary|Binary|Logical)Expression$/.test(parent.type) && !isWrapper(parent)) return undefined;
    child = parent;
  }
  return undefined;
}
