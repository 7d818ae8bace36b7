// A bundler removes the code that it can prove dead, and with it the uses of imports in there.
//
//     const DEBUG = false; if (DEBUG) trace();        if (__DEV__) trace();        const unused = () => trace();
import type * as t from '@babel/types';
import { constantOf, shortCircuits, type Constant } from '../../analyse/constants';
import { variableOf } from '../../ast/annotations';
import { nameOf } from '../../ast/names';
import { isFunction, isMember, unwrap } from '../../ast/nodes';
import { alwaysJumps } from '../../ast/statements';
import type { Variable } from '../../ast/variable';
import { contains, walk } from '../../ast/walk';

/** Picks the children that a walk leaves out. */
export type ChildFilter = (parent: t.Node, key: string, child: t.Node) => boolean;

/** The names that bundlers substitute a value for. `typeof window` and the like are recognised separately. */
const BUILD_FLAG = /^(__\w+__$|process\.|import\.meta\.|Platform\.OS$)/;

export function hasBuildFlag(expression: t.Node): boolean {
  return contains(expression, isBuildFlag);
}

function isBuildFlag(node: t.Node): boolean {
  if (node.type === 'UnaryExpression')
    return node.operator === 'typeof' && variableOf(node.argument)?.kind === 'global';
  return (isMember(node) || variableOf(node)?.kind === 'global') && BUILD_FLAG.test(nameOf(node));
}

/** Predicts, conservatively, which code in `root` a bundler may remove as dead. */
export class DeadCode {
  private pastedInitialisers: Map<Variable | undefined, t.Node> | undefined;

  constructor(private readonly root: t.Node) {}

  /** Whether a bundler may remove the child under `key`, and keep the rest of `parent`. */
  mayRemoveBranch(parent: t.Node, key: string): boolean {
    if (parent.type === 'LogicalExpression') {
      if (key !== 'right' || !this.mayFold(parent.left)) return false;
      const left = this.valueOf(parent.left);
      return !left || shortCircuits(parent.operator, left.value);
    }
    if (parent.type !== 'IfStatement' && parent.type !== 'ConditionalExpression') return false;
    if ((key !== 'consequent' && key !== 'alternate') || !this.mayFold(parent.test)) return false;
    const test = this.valueOf(parent.test);
    return !test || Boolean(test.value) !== (key === 'consequent');
  }

  /** Whether a bundler may work out the value of an expression, or at least its truth. */
  private mayFold(expression: t.Node, seen: readonly t.Node[] = []): boolean {
    const node = unwrap(expression);
    const mayFold = (operand: t.Node): boolean => this.mayFold(operand, seen);
    if (isBuildFlag(node) || constantOf(node)) return true;
    switch (node.type) {
      case 'Identifier': {
        const init = this.initialiserOf(node);
        if (init) return !seen.includes(init) && this.mayFold(init, [...seen, init]);
        // A bundler's own `define` may give a value to any global.
        return variableOf(node)?.kind === 'import' || variableOf(node)?.kind === 'global';
      }
      case 'UnaryExpression':
        return mayFold(node.argument);
      case 'BinaryExpression':
        return mayFold(node.left) && mayFold(node.right);
      case 'LogicalExpression':
        return mayFold(node.left) || mayFold(node.right);
      case 'ConditionalExpression':
        return mayFold(node.test);
      case 'SequenceExpression':
        return mayFold(node.expressions.at(-1)!);
      case 'TemplateLiteral':
        return node.expressions.every(mayFold);
      default:
        return false;
    }
  }

  private valueOf(expression: t.Node, seen: readonly t.Node[] = []): Constant | undefined {
    return constantOf(expression, (node) => {
      const init = this.initialiserOf(node);
      return init && !seen.includes(init) ? this.valueOf(init, [...seen, init]) : undefined;
    });
  }

  private initialiserOf(node: t.Node): t.Node | undefined {
    const variable = node.type === 'Identifier' ? variableOf(node) : undefined;
    if (!variable || variable.reassigned) return undefined;
    if (!variable.pasted) return variable.init;
    // A pasted variable does not record its initialiser.
    this.pastedInitialisers ??= initialisersIn(this.root);
    return this.pastedInitialisers.get(variable);
  }
}

/** For one walk of `root`: picks the branches that a bundler may remove, and the code after `if (CONSTANT) return;`. */
export function mayBeDeadIn(root: t.Node): ChildFilter {
  const deadCode = new DeadCode(root);
  const exited = new Set<t.Node>();
  return (parent, key, child) => {
    if (exited.has(parent) || deadCode.mayRemoveBranch(parent, key)) return true;
    const mayExit = child.type === 'IfStatement' && alwaysJumps([child.consequent]);
    if (mayExit && deadCode.mayRemoveBranch(child, 'alternate')) exited.add(parent);
    return false;
  };
}

/**
 * Whether `node` declares a function that a bundler removes once no live code refers to it. This goes by the initialiser
 * as it was written, so the answer is the same before and after inlining.
 */
export function declaresPrivateFunction(node: t.Node): boolean {
  const isDeclaration = node.type === 'VariableDeclarator' || node.type === 'FunctionDeclaration';
  const variable = isDeclaration && node.id ? variableOf(node.id) : undefined;
  return !!variable?.init && isFunction(variable.init) && !variable.exported;
}

function initialisersIn(root: t.Node): Map<Variable | undefined, t.Node> {
  const initialisers = new Map<Variable | undefined, t.Node>();
  walk(root, (node) => {
    if (node.type === 'VariableDeclarator' && node.init) initialisers.set(variableOf(node.id), node.init);
  });
  return initialisers;
}
