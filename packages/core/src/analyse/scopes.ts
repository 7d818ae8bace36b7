import type * as t from '@babel/types';
import {
  Flag,
  hasFlag,
  KEY_LAST,
  pinName,
  setFlags,
  setOwnName,
  setVariable,
  TAG_IS_VARIABLE,
} from '../ast/annotations';
import { inferredName, isAnonymous, staticKey } from '../ast/names';
import {
  enumMembers,
  isClass,
  isFunction,
  isFunctionLiteral,
  isJsx,
  isLoop,
  isMember,
  isTypeOnly,
  isWrapper,
  unwrap,
} from '../ast/nodes';
import type { Surroundings } from '../ast/surroundings';
import { createVariable, type Variable } from '../ast/variable';
import { childKeys, eachChild, fieldsOf } from '../ast/walk';
import { ScopeRecorder } from './scope-recorder';
import { createScope, type Scope, type ScopeTree } from './scope-tree';

export interface ScopeOptions {
  jsxKeyLast?: boolean;
  /** Called on each expression, statement and function, which saves the caller a walk of its own. */
  onNode?: (node: t.Node) => void;
}

/** Collects the scopes, declarations and references under `root`, without resolving the references. */
export function collectScopes(root: t.Node, around: Surroundings, options: ScopeOptions): ScopeTree {
  const collector = new Collector(around, options);
  collector.visit(root, collector.tree.top);
  return collector.tree;
}

/** Walks the syntax in the order of evaluation. */
class Collector extends ScopeRecorder {
  private readonly labels: Variable[] = [];

  constructor(
    around: Surroundings,
    private readonly options: ScopeOptions,
  ) {
    super(around);
  }

  visit(node: t.Node, scope: Scope): void {
    this.tree.size++;
    if (node.type === 'Identifier') return this.refer(node, scope);
    if (isTypeOnly(node)) return;
    this.options.onNode?.(node);
    if (isJsx(node)) {
      for (let each: Scope | undefined = scope; each && !each.hasJsx; each = each.parent) each.hasJsx = true;
    }
    if (isFunction(node) && node.generator) this.tree.generators.push(node);
    if (isMember(node) && staticKey(node) === 'prototype')
      this.tree.prototypes.push({ node, parent: this.ancestors.at(-1)! });
    this.ancestors.push(node);
    const mayBeSkipped =
      node.type === 'SwitchCase' ||
      isLoop(node) ||
      (node.type === 'BlockStatement' && !isFunction(this.ancestors.at(-2)!));
    const outerExpiring = this.expiring;
    if (mayBeSkipped) this.expiring = [];
    this.visitByType(node, scope);
    if (mayBeSkipped) for (const binding of this.expiring) binding.readyUntil = this.time++;
    this.expiring = outerExpiring;
    this.ancestors.pop();
  }

  private visitByType(node: t.Node, scope: Scope): void {
    if (isFunction(node)) return this.visitFunction(node, scope);
    if (isClass(node)) return this.visitClass(node, scope);
    switch (node.type) {
      case 'VariableDeclaration':
        return this.visitDeclaration(node, scope);
      case 'AssignmentExpression':
        this.visitKey(node, 'right', scope);
        return this.visitTarget(node.left, scope);
      case 'UpdateExpression':
        return this.visitTarget(node.argument, scope);
      case 'UnaryExpression':
        return node.operator === 'delete' ? this.visitTarget(node.argument, scope) : this.visit(node.argument, scope);
      case 'ForInStatement':
      case 'ForOfStatement': {
        const inner = this.enter(scope, node, 'left');
        this.visit(node.right, inner);
        if (node.left.type === 'VariableDeclaration') this.visit(node.left, inner);
        else this.visitTarget(node.left, inner);
        return this.visit(node.body, inner);
      }
      case 'CatchClause': {
        const inner = this.enter(scope, node, 'param');
        // A `var` may redeclare the `e` of `catch (e)`, like a parameter, but not that of `catch ({ e })`.
        const kind = node.param?.type === 'Identifier' ? 'param' : 'let';
        if (node.param) this.visitTarget(node.param, inner, (id) => this.declare(id, kind, inner));
        return this.visit(node.body, inner);
      }
      case 'LabeledStatement':
        this.labels.push(createVariable(node.label.name, 'label'));
        setFlags(setVariable(node.label, this.labels.at(-1)), Flag.Binding);
        this.visit(node.body, scope);
        return void this.labels.pop();
      case 'BreakStatement':
      case 'ContinueStatement':
        if (node.label)
          setVariable(
            node.label,
            this.labels.findLast(({ name }) => name === node.label!.name),
          );
        return;
      case 'ThisExpression':
      case 'Super':
        return this.visitThis(node, scope);
      case 'CallExpression':
        return this.visitCall(node, scope);
      case 'JSXElement':
        return this.visitJsx(node, scope);
      case 'ImportSpecifier':
      case 'ImportDefaultSpecifier':
      case 'ImportNamespaceSpecifier':
        return void this.declare(node.local, 'import', scope);
      case 'TSImportEqualsDeclaration':
        this.declare(node.id, 'enum', scope).variable.pinned = true;
        return this.visit(node.moduleReference, scope);
      case 'ExportNamedDeclaration':
      case 'ExportDefaultDeclaration':
        return this.visitExport(node, scope);
      case 'TSEnumDeclaration':
      case 'TSModuleDeclaration':
        return this.visitEnumOrNamespace(node, scope);
      case 'EnumDeclaration':
        return void this.declare(node.id, 'enum', scope);
      case 'ExportAllDeclaration':
      case 'ImportAttribute':
      case 'MetaProperty':
      case 'PrivateName':
        return;
      default:
        return this.visitChildren(node, scope);
    }
  }

  private visitChildren(node: t.Node, scope: Scope): void {
    let inner = scope;
    for (const key of childKeys(node)) {
      const isName =
        key === 'property' ||
        key === 'key' ||
        key === 'exported' ||
        (key === 'right' && node.type === 'TSQualifiedName');
      if (isName && !('computed' in node && node.computed)) continue;
      if (inner === scope) inner = this.enter(scope, node, key);
      this.visitKey(node, key, inner);
    }
  }

  private visitKey(node: t.Node, key: string, scope: Scope): void {
    const value = fieldsOf(node)[key];
    if (Array.isArray(value)) {
      for (const child of value) if (child) this.visitChild(child, key, node, scope);
    } else if (value) this.visitChild(value, key, node, scope);
  }

  private visitChild(child: t.Node, key: string, parent: t.Node, scope: Scope): void {
    const value = unwrap(child);
    if (isAnonymous(value) && !isWrapper(parent)) setOwnName(value, inferredName(parent, key));
    this.visit(child, scope);
  }

  /** Visits a pattern. Its names are passed to `declare` if that is given, and else count as writes. */
  private visitTarget(target: t.Node, scope: Scope, declare?: (id: t.Identifier) => void): void {
    const node = unwrap(target);
    switch (node.type) {
      case 'Identifier':
        if (declare) return declare(node);
        this.refer(node, scope);
        return void setFlags(node, Flag.Write);
      case 'AssignmentPattern':
        this.visitKey(node, 'right', scope);
        return this.visitTarget(node.left, scope, declare);
      case 'ObjectProperty':
        if (node.computed) this.visit(node.key, scope);
        return this.visitTarget(node.value, scope, declare);
      case 'TSParameterProperty':
        // In `constructor(private x)` the parameter also names a property, so it cannot be renamed.
        return this.visitTarget(
          node.parameter,
          scope,
          (id) => void (this.declare(id, 'param', scope).variable.pinned = true),
        );
      case 'ObjectPattern':
      case 'ArrayPattern':
      case 'RestElement':
        this.ancestors.push(node);
        eachChild(node, (child) => this.visitTarget(child, scope, declare));
        return void this.ancestors.pop();
      default:
        return this.visit(node, scope);
    }
  }

  private visitDeclaration(node: t.VariableDeclaration, scope: Scope): void {
    const parent = this.ancestors.at(-2)!;
    for (const declarator of node.declarations) {
      const init = declarator.id.type === 'Identifier' && declarator.init ? unwrap(declarator.init) : undefined;
      // In `const f = () => f()`, declare `f` first: the function cannot run before `f` is initialised.
      const declaresFirst = init !== undefined && isFunctionLiteral(init);
      this.ancestors.push(declarator);
      if (!declaresFirst) this.visitKey(declarator, 'init', scope);
      this.visitTarget(declarator.id, scope, (id) => {
        const kind = node.kind === 'var' || node.kind === 'let' ? node.kind : 'const';
        const binding = this.declare(id, kind, kind === 'var' ? scope.varScope : scope);
        binding.variable.init ??= init;
        if (kind === 'var') this.recordVar(binding, parent, node, declarator, scope);
        else if (parent.type === 'SwitchCase') this.expiring.push(binding);
      });
      if (declaresFirst) this.visitKey(declarator, 'init', scope);
      this.ancestors.pop();
    }
  }

  private visitFunction(node: t.Function, scope: Scope): void {
    this.visitKey(node, 'decorators', scope);
    if ('key' in node) {
      // Walks skip the decorators of a parameter, so they are listed on the method. They run in the scope outside it.
      const decorators = node.params.flatMap((param) => ('decorators' in param && param.decorators) || []);
      if (decorators.length > 0) fieldsOf(node).parameterDecorators = decorators;
      this.visitKey(node, 'parameterDecorators', scope);
      if (node.computed) this.visit(node.key, scope);
    }
    const inner = this.enter(scope, node, 'params');
    if (node.type === 'FunctionDeclaration' && node.id) {
      const binding = this.declareFunction(node, node.id, scope);
      if (!hasFlag(node, Flag.Worklet)) inner.hoistedAs = binding;
    }
    if (node.type === 'FunctionExpression' && node.id) this.declare(node.id, 'self', inner).variable.pinned = true;
    const owner = this.ancestors.at(-3);
    if (node.type === 'ClassMethod' && node.kind === 'constructor' && owner && isClass(owner) && owner.superClass)
      inner.thisReadyAt = Infinity;
    for (const param of node.params) {
      if (param.type !== 'Identifier' || param.name !== 'this')
        this.visitTarget(param, inner, (id) => this.declare(id, 'param', inner));
    }
    this.visitKey(node, 'body', inner);
  }

  private visitClass(node: t.Class, scope: Scope): void {
    this.visitKey(node, 'decorators', scope);
    const inner = this.enter(scope, node, 'superClass');
    this.visitKey(node, 'superClass', inner);
    if (node.id) {
      const self = this.declare(node.id, 'self', inner);
      self.variable.pinned = true;
      self.readyAt = node.body.body.some((each) => 'computed' in each && each.computed) ? Infinity : this.time++;
      if (node.type === 'ClassDeclaration') setVariable(node, self.variable);
    }
    this.visit(node.body, createScope({ ...inner.around, classBody: node.body }, inner, this.time++));
    if (node.type === 'ClassDeclaration' && node.id) {
      const binding = this.declare(node.id, 'class', scope);
      binding.variable.init = node;
      if (this.ancestors.at(-2)!.type === 'SwitchCase') this.expiring.push(binding);
    }
  }

  private visitThis(node: t.ThisExpression | t.Super, scope: Scope): void {
    let owner = scope.activation;
    while (owner.around.activation !== scope.around.thisOwner) owner = owner.parent!.activation;
    const parent = this.ancestors.at(-2)!;
    const isSuperCall = node.type === 'Super' && parent.type === 'CallExpression';
    setFlags(node, isSuperCall || this.time > owner.thisReadyAt ? Flag.Initialised : 0, -1);
    if (owner === this.tree.top && parent.type === 'MemberExpression' && parent.object === node) {
      this.tree.topThisMembers.push(this.referenceTo({ type: 'Identifier', name: 'this' }, scope, 1));
    }
  }

  private visitCall(node: t.CallExpression, scope: Scope): void {
    const callee = unwrap(node.callee);
    if (callee.type === 'Identifier' && callee.name === 'eval')
      this.tree.evalCalls.push(this.referenceTo(callee, scope));
    this.visitChildren(node, scope);
    const isOwnStatement =
      this.ancestors.at(-2)!.type === 'ExpressionStatement' && this.ancestors.at(-4) === scope.around.thisOwner;
    if (callee.type === 'Super' && isOwnStatement) scope.activation.thisReadyAt = this.time++;
  }

  private visitJsx(node: t.JSXElement, outer: Scope): void {
    const scope = this.enter(outer, node, 'children');
    if (this.options.jsxKeyLast) KEY_LAST.set(node, true);
    let tag = node.openingElement.name;
    const isMemberTag = tag.type === 'JSXMemberExpression';
    while (tag.type === 'JSXMemberExpression') tag = tag.object;
    if (
      tag.type === 'JSXIdentifier' &&
      tag.name !== 'this' &&
      (isMemberTag || TAG_IS_VARIABLE.of(node) || !/^[a-z]|-/.test(tag.name))
    )
      this.refer(tag, scope);
    this.visitKey(node.openingElement, 'attributes', scope);
    this.visitKey(node, 'children', scope);
  }

  private visitExport(node: t.ExportNamedDeclaration | t.ExportDefaultDeclaration, scope: Scope): void {
    if (node.type === 'ExportNamedDeclaration' && node.source) return;
    const before = this.tree.bindings.length;
    this.visitChildren(node, scope);
    for (const { variable, scope: home } of this.tree.bindings.slice(before)) {
      if (home !== scope) continue;
      variable.exported = variable.pinned = true;
      // An `export let` or `export var` in a namespace is a property of that namespace, which any code can write.
      if (scope.around.scope.type === 'TSModuleBlock' && (variable.kind === 'let' || variable.kind === 'var'))
        variable.reassigned = variable.writtenElsewhere = true;
    }
  }

  private visitEnumOrNamespace(node: t.TSEnumDeclaration | t.TSModuleDeclaration, scope: Scope): void {
    const inner = this.enter(scope, node, 'body');
    // `namespace A.B` declares `B` inside `A`. Babel 7 parses nested declarations, and Babel 8 a qualified name.
    let id = node.id as t.TSEntityName | t.StringLiteral;
    for (; id.type === 'TSQualifiedName'; id = id.left) this.declare(id.right, 'enum', inner).variable.pinned = true;
    const earlier = id.type === 'Identifier' ? scope.bindings.get(id.name)?.variable : undefined;
    const extendsClass = node.type === 'TSModuleDeclaration' && earlier?.kind === 'class' && !earlier.reassigned;
    const binding = id.type === 'Identifier' ? this.declare(id, 'enum', scope) : undefined;
    const variable = binding?.variable;
    // A namespace only adds properties to the class that it merges with.
    if (extendsClass) earlier.reassigned = false;
    if (variable) variable.init ??= node;
    // Pin a function or class that merges with a namespace. Renaming would make it a variable, which cannot merge.
    if (variable?.kind === 'function' || variable?.kind === 'class') {
      variable.pinned = true;
      pinName(scope.around.scope, variable.name, 'tool');
    }
    if (variable && scope.around.scope.type === 'TSModuleDeclaration') variable.pinned = true;
    if (node.type === 'TSModuleDeclaration') return this.visitKey(node, 'body', inner);
    for (const member of enumMembers(node)) {
      this.visitKey(member, 'initializer', inner);
      if (member.id.type === 'Identifier') this.declare(member.id, 'enum', inner).variable.pinned = true;
    }
    // The enum is ready only after its last member, since an initialiser can call code that reads a later member.
    if (binding!.declarations === 1) binding!.readyAt = this.time++;
    if (this.ancestors.at(-2)!.type === 'SwitchCase') this.expiring.push(binding!);
  }
}
