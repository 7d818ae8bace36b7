import type * as t from '@babel/types';
import { isFunction, isPasted, unwrap, variableOf, variableRead, type Variable } from '@inline/core/ast';

/** The values of the variables in pasted code, which have no `init`. A walk notes them as it meets them. */
export class PastedValues {
  private readonly values = new Map<Variable, t.Node>();

  /** Notes `const list = [];`, a block's functions, and the arguments of a function of ours that is called on the spot. */
  note(node: t.Node): void {
    if (node.type === 'VariableDeclarator') this.set(node.id, node.init);
    else if (node.type === 'BlockStatement')
      for (const each of node.body) {
        if (each.type === 'FunctionDeclaration') this.set(each.id!, each);
      }
    else if (node.type === 'CallExpression' && isFunction(node.callee) && isPasted(node.callee))
      node.callee.params.forEach((param, index) => this.set(param, node.arguments[index]));
  }

  /** The expression that a pasted variable holds, or else the node itself. */
  of(node: t.Node): t.Node {
    return this.values.get(variableRead(unwrap(node))!) ?? unwrap(node);
  }

  private set(target: t.Node, value: t.Node | null | undefined): void {
    const variable = variableOf(target);
    if (value && variable && !variable.init && !variable.reassigned) this.values.set(variable, this.of(value));
  }
}
