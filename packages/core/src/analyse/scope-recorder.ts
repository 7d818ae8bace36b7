import type * as t from '@babel/types';
import { Flag, setFlags, setVariable } from '../ast/annotations';
import { isFunction, isLoop } from '../ast/nodes';
import { enter, type Surroundings } from '../ast/surroundings';
import { createVariable, type VariableKind } from '../ast/variable';
import { contains } from '../ast/walk';
import { addBinding, createScope, type Binding, type Reference, type Scope, type ScopeTree } from './scope-tree';

/** Records scopes, declarations and references, each with the time at which it is met. */
export class ScopeRecorder {
  readonly tree: ScopeTree;
  protected time = 1;
  protected readonly ancestors: t.Node[] = [];
  /** Bindings that may be uninitialised after the innermost block, `case` or loop: `if (a) { var b = 1; } use(b);` */
  protected expiring: Binding[] = [];

  constructor(around: Surroundings) {
    const top = createScope(around, undefined, 0);
    this.tree = {
      top,
      bindings: [],
      references: [],
      blockFunctions: [],
      evalCalls: [],
      topThisMembers: [],
      generators: [],
      prototypes: [],
      size: 0,
    };
  }

  protected enter(scope: Scope, node: t.Node, key: string): Scope {
    const around = enter(scope.around, node, key);
    return around === scope.around ? scope : createScope(around, scope, this.time++);
  }

  protected refer(node: t.Identifier | t.JSXIdentifier, scope: Scope): void {
    this.tree.references.push(this.referenceTo(setFlags(node, 0, -1), scope));
  }

  protected referenceTo(node: Reference['node'], scope: Scope, depth = 0): Reference {
    return {
      node,
      scope,
      parent: this.ancestors.at(-1 - depth)!,
      grandparent: this.ancestors.at(-2 - depth),
      time: this.time++,
    };
  }

  protected declare(id: t.Identifier, kind: VariableKind, scope: Scope): Binding {
    const isBodyOfFunction = scope === scope.varScope && scope !== scope.activation;
    let binding =
      scope.bindings.get(id.name) ?? (isBodyOfFunction ? scope.activation.bindings.get(id.name) : undefined);
    if (binding && binding.variable.kind !== 'self') {
      binding.variable.reassigned = binding.variable.redeclared = true;
      // `function f(a, b = () => a) { var a; }` has two variables called a.
      const { activation } = scope.around;
      if (isFunction(activation) && activation.params.some((param) => contains(param, isFunction)))
        binding.variable.irregular = true;
    } else {
      const variable = createVariable(id.name, kind);
      variable.irregular = id.name === 'arguments';
      const hoisted = kind === 'function' || kind === 'self';
      binding = addBinding(variable, scope, hoisted ? 0 : this.time++, this.tree);
    }
    binding.declarations++;
    setFlags(setVariable(id, binding.variable), Flag.Binding, -1);
    return binding;
  }

  protected declareFunction(node: t.FunctionDeclaration, id: t.Identifier, scope: Scope): Binding {
    const binding = this.declare(id, 'function', scope);
    const parent = this.ancestors.at(-2)!;
    binding.variable.init ??= node;
    binding.variable.irregular ||= ['SwitchCase', 'IfStatement', 'LabeledStatement'].includes(parent.type);
    // `if (a) function f() {}` assigns `f` only when it runs, so it counts as a reassignment.
    binding.variable.reassigned ||= parent.type === 'IfStatement';
    if (scope !== scope.varScope && scope.around.mode !== 'strict' && !node.async && !node.generator)
      this.tree.blockFunctions.push(binding);
    return binding;
  }

  /** Works out where a `var` is surely initialised, and whether a `let` could express it. */
  protected recordVar(
    binding: Binding,
    parent: t.Node,
    node: t.Node,
    declarator: t.VariableDeclarator,
    scope: Scope,
  ): void {
    const { variable } = binding;
    const enclosing = this.ancestors.slice(this.ancestors.lastIndexOf(scope.around.activation) + 1);
    binding.repeated ||= enclosing.some(isLoop);
    variable.reassigned ||= binding.repeated;
    const isLoopHead = isLoop(parent) && parent.body !== node;
    const isListed = ['BlockStatement', 'Program', 'StaticBlock', 'ExportNamedDeclaration', 'SwitchCase'].includes(
      parent.type,
    );
    const isLoopTarget = isLoopHead && parent.type !== 'ForStatement';
    // `if (a) var b = 1;` may not run, and `var b;` in a loop keeps the previous iteration's value.
    const isUnsure = (!isListed && !isLoopHead) || (binding.repeated && !declarator.init && !isLoopTarget);
    if (binding.declarations === 1) {
      variable.home = scope.around;
      if (isUnsure) binding.readyAt = Infinity;
      else if (scope !== scope.varScope) this.expiring.push(binding);
    }
    // The `var` in `catch (e) { var e = 1; }` assigns the parameter, and in `with (o) var e = 1;` it may assign `o.e`.
    for (let between = scope; between !== scope.varScope; between = between.parent!) {
      const hiding = between.bindings.get(variable.name)?.variable;
      if (hiding) hiding.irregular = hiding.reassigned = true;
      if (hiding || between.around.inWith) variable.irregular = variable.reassigned = true;
    }
    if (isLoopTarget && declarator.init) variable.irregular = true;
  }
}
