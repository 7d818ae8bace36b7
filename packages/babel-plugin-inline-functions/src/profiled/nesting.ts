// Where each function of a program is written, and which functions run only once.
import type * as t from '@babel/types';
import { analyseFunction } from '@inline/core/analyse';
import {
  annotation,
  eachChild,
  enter,
  isCall,
  isFunction,
  isInnerLink,
  isLoop,
  isMember,
  keyOf,
  targetsOf,
  unwrap,
  variableOf,
  type Call,
  type PlainFunction,
  type Surroundings,
  type Variable,
} from '@inline/core/ast';
import { reexportsAll } from '@inline/core/profile';
import { isDrained } from '@inline/core/steps';
import { doubtAbout, functionOf } from '../functions/local';

/** On the function that wraps a module in a bundle, which the bundler's runtime calls at most once. */
export const MODULE_FACTORY = annotation<true>('moduleFactory');

/** A function, or a class, with the place where it is written. */
export interface Definition<Node extends t.Function | t.Class = t.Function> {
  node: Node;
  home: Surroundings;
  /** Innermost first: its parent, grandparent and great-grandparent. */
  parents: t.Node[];
  isInLoop: boolean;
  /** A function or a class is written inside it. */
  hasClosure: boolean;
}

export interface WrittenCall {
  node: Call | t.NewExpression;
  around: Surroundings;
  /** What would iterate over its result, perhaps through the calls that take that: a `for…of`, a `yield*` or a spread. */
  consumer: t.Node | undefined;
  /** It is a link of an optional chain that goes on, as in `a?.m().n`. */
  isInnerLink: boolean;
}

export class Nesting {
  readonly definitions = new Map<t.Node, Definition<t.Function | t.Class>>();
  readonly calls: WrittenCall[] = [];
  /** The pattern that declares a variable, if one does. */
  readonly patterns = new Map<Variable, t.Node>();
  private readonly once = new Map<t.Node, boolean>();

  constructor(
    private readonly program: t.Program,
    top: Surroundings,
  ) {
    const ancestors: t.Node[] = [];
    const consumers = new Map<t.Node, t.Node>();
    const visit = (node: t.Node, around: Surroundings, isInLoop: boolean): void => {
      if (isCall(node) || node.type === 'NewExpression') {
        const parent = ancestors.at(-1)!;
        const isConsumed =
          parent.type === 'ForOfStatement' ||
          (parent.type === 'YieldExpression' && parent.delegate) ||
          isDrained(node, ancestors.slice(-2));
        const consumer = isConsumed
          ? parent
          : isCall(parent) && parent.callee !== node
            ? consumers.get(parent)
            : undefined;
        if (consumer) consumers.set(node, consumer);
        // Node goes by the form of a re-export, whatever a profile says of it.
        if (!reexportsAll(node)) this.calls.push({ node, around, consumer, isInnerLink: isInnerLink(node, ancestors) });
      }
      if (isFunction(node) || node.type === 'ClassDeclaration' || node.type === 'ClassExpression') {
        const outer = this.definitions.get(around.activation);
        if (outer) outer.hasClosure = true;
        const parents = ancestors.slice(-3).reverse();
        this.definitions.set(node, { node, home: around, parents, isInLoop, hasClosure: false });
      }
      if (node.type === 'VariableDeclarator' && node.id.type !== 'Identifier')
        for (const id of targetsOf(node.id)) this.patterns.set(variableOf(id)!, node.id);
      ancestors.push(node);
      eachChild(node, (child, key) => {
        if (child.type === 'Identifier') return;
        // A method's computed key runs with the code around it.
        const inner = enter(around, node, key);
        visit(child, inner, isLoop(node) || (isInLoop && !(isFunction(node) && inner !== around)));
      });
      ancestors.pop();
    };
    visit(program, top, false);
  }

  functionAt(node: t.Node): Definition | undefined {
    return isFunction(node) ? (this.definitions.get(node) as Definition | undefined) : undefined;
  }

  /** The function that an identifier surely holds. */
  functionNamed(id: t.Node, { inWith }: Surroundings): Definition | undefined {
    const variable = variableOf(id);
    const fn = variable && !doubtAbout(variable, id, inWith) && functionOf(variable);
    return fn ? this.functionAt(fn) : undefined;
  }

  /** Whether `inner` runs at most once each time that `outer`, an activation around it, does. */
  runsOnceIn(inner: t.Node, outer: t.Node): boolean {
    for (let each = inner; each !== outer; each = this.definitions.get(each)!.home.activation)
      if (!this.isCalledOnce(each)) return false;
    return true;
  }

  /** Whether an activation runs at most once each time that the program does. */
  runsOnce(activation: t.Node): boolean {
    return this.runsOnceIn(activation, this.program);
  }

  /** `(function () { … })()` and `(function () { … }).call(this)`, unless the function can get hold of itself. */
  private isCalledOnce(node: t.Node): boolean {
    if (MODULE_FACTORY.of(node)) return true;
    const definition = this.functionAt(node);
    if (!definition || definition.isInLoop) return false;
    if (!this.once.has(node)) {
      const [parent, grandparent] = definition.parents;
      const [call, callee] = isMember(parent) && keyOf(parent) === 'call' ? [grandparent, parent] : [parent, node];
      const isNamed = node.type === 'FunctionExpression' && !!node.id && variableOf(node.id)!.references > 0;
      const isCalled = isCall(call) && unwrap(call.callee) === callee && !isNamed;
      // A sloppy function is its `arguments.callee`.
      this.once.set(node, isCalled && analyseFunction(node as PlainFunction).usesArguments !== 'object');
    }
    return this.once.get(node)!;
  }
}

/** The innermost scope of `a` that is also one of `b`. */
export function commonScope(a: Surroundings, b: Surroundings): Surroundings {
  const scopes = new Set<t.Node>();
  for (let each: Surroundings | undefined = b; each; each = each.outer) scopes.add(each.scope);
  let common = a;
  while (!scopes.has(common.scope)) common = common.outer!;
  return common;
}

/** The top level of the innermost function, or of the program, around `around` that can declare variables. */
export function bodyAround(around: Surroundings): Surroundings {
  let each = around;
  while (!isBody(each)) each = each.outer!;
  return each;
}

export function isBody({ scope, activation }: Surroundings): boolean {
  return scope.type === 'Program' || (isFunction(activation) && activation.body === scope);
}
