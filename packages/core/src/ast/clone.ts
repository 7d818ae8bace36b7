import type * as t from '@babel/types';
import { Flag, hasFlag, setVariable, variableOf } from './annotations';
import { separateComments } from './comments';
import { copyVariable, type Variable } from './variable';
import { childKeys, fieldsOf, walk } from './walk';

type CopyChild = (child: t.Node, key: string, parent: t.Node) => t.Node;

/** A copy of one node whose children are what `copyChild` makes of the original's. */
export function cloneWith<N extends t.Node>(node: N, copyChild: CopyChild): N {
  const copy = { ...node };
  for (const key of childKeys(node)) {
    const value = fieldsOf(node)[key];
    if (Array.isArray(value)) fieldsOf(copy)[key] = cloneList(value, key, node, copyChild);
    else if (value) fieldsOf(copy)[key] = copyChild(value, key, node);
  }
  if (node.extra) copy.extra = { ...node.extra };
  // The generator prints a comment object only once.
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

/** A deep copy that declares variables of its own. `variables` maps each to its copy, and may start with more. */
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
