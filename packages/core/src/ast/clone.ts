import type * as t from '@babel/types';
import { Flag, hasFlag, setVariable, variableOf } from './annotations';
import { separateComments } from './comments';
import { copyVariable, type Variable } from './variable';
import { childKeys, fieldsOf, walk } from './walk';

type CopyChild = (child: t.Node, key: string, parent: t.Node) => t.Node;

/** Copies one node, and calls `copyChild` to copy each of its children. */
export function cloneWith<N extends t.Node>(node: N, copyChild: CopyChild): N {
  const copy = { ...node };
  for (const key of childKeys(node)) {
    const value = fieldsOf(node)[key];
    if (Array.isArray(value)) fieldsOf(copy)[key] = cloneList(value, key, node, copyChild);
    else if (value) fieldsOf(copy)[key] = copyChild(value, key, node);
  }
  if (node.extra) copy.extra = { ...node.extra };
  // Comments are copied too, since Babel's generator prints each comment object only once.
  if (node.leadingComments) copy.leadingComments = node.leadingComments.map((comment) => ({ ...comment }));
  if (node.trailingComments) copy.trailingComments = node.trailingComments.map((comment) => ({ ...comment }));
  if (node.innerComments) copy.innerComments = node.innerComments.map((comment) => ({ ...comment }));
  return copy;
}

function cloneList(list: (t.Node | null)[], key: string, parent: t.Node, copyChild: CopyChild): (t.Node | null)[] {
  return list.map((child, index) => {
    if (child?.trailingComments) separateComments(child, list[index + 1] ?? undefined);
    return child && copyChild(child, key, parent);
  });
}

/** A deep copy that refers to the same variables. */
export function clone<N extends t.Node>(node: N): N {
  return cloneWith(node, clone);
}

/** A deep copy with fresh variables for those that `root` declares. `variables` maps old to new, and may be seeded. */
export function duplicate<N extends t.Node>(root: N, variables = new Map<Variable, Variable>()): N {
  walk(root, (node) => {
    const variable = variableOf(node);
    const declares = hasFlag(node, Flag.Binding) || node.type === 'ClassDeclaration';
    if (variable && declares && !variables.has(variable))
      variables.set(variable, copyVariable(variable, variable.pasted));
  });
  const copy = (node: t.Node): t.Node => {
    const replacement = variables.get(variableOf(node)!);
    return replacement ? setVariable(cloneWith(node, copy), replacement) : cloneWith(node, copy);
  };
  return copy(root) as N;
}
