import type * as t from '@babel/types';
import { frozenLiteral } from '@inline/core/analyse';
import {
  eachChild,
  enter,
  isClass,
  isDecorated,
  isFunctionLiteral,
  isMember,
  isTypeOnly,
  keyOf,
  ownNameOf,
  plainAssignment,
  unwrap,
  variableOf,
  variableRead,
  withoutExport,
  type Call,
  type Surroundings,
  type Variable,
} from '@inline/core/ast';
import { addExports, addMembers, addProperties, marksOn, withPlainName } from './find-members';
import { findFreezes, mayHaveFrozen } from './frozen-objects';
import { inheritanceChain, propertyOf, slotsOf, type ClassLike, type Position } from './model';
import { prototypeHolder } from './uses';

export interface FoundClasses {
  byNode: Map<t.Node | undefined, ClassLike>;
  byVariable: Map<Variable | undefined, ClassLike>;
  /** The targets of assignments such as `X.prototype.m = function`, which define a member and replace none. */
  definitions: Set<t.Node>;
}

/** Finds a file's classes, the namespaces, object literals and functions that a variable always holds, and their members. */
export function findClasses(program: t.Program, top: Surroundings): FoundClasses {
  // The file's calls of `Object.freeze` and the like. Found lazily, since few files assign a member.
  let freezes: Call[] | undefined;
  const owners: FoundClasses = { byNode: new Map(), byVariable: new Map(), definitions: new Set() };

  const add = (
    node: ClassLike['node'],
    home: Surroundings,
    id?: t.Node | null,
    position?: Position,
    commented: t.Node[] = [],
  ): void => {
    const declared = id ? variableOf(id) : undefined;
    const inner =
      node.type === 'ClassDeclaration'
        ? variableOf(node)
        : 'id' in node && node.id && node.id !== id
          ? variableOf(node.id)
          : undefined;
    // The inner name must not be assigned either: that throws, but would not in a copy that uses the outer name.
    const variable =
      declared && !declared.reassigned && !declared.irregular && !isDecorated(node) && !inner?.reassigned
        ? declared
        : undefined;
    const name = declared?.name.replaceAll('*', '') ?? inner?.name ?? (ownNameOf(node) || 'class');
    const owner = withoutMembers({ name, node, variable, path: [], inner, home, position });
    if (isClass(node)) {
      if (node.superClass) owner.base = owners.byVariable.get(variableRead(unwrap(node.superClass)));
      addMembers(owner, node.body.body, position);
      owners.byNode.set(node.body, owner);
    } else if (node.type === 'ObjectExpression' || node.type === 'TSModuleDeclaration') addObject(owner, node);
    else
      owner.ctor = {
        owner,
        key: 'constructor',
        kind: 'constructor',
        isStatic: false,
        node,
        id: id!,
        signatures: [],
        ...marksOn([...commented, node]),
        isAssigned: false,
        position,
      };
    owners.byNode.set(node, owner);
    const extended = node.type === 'TSModuleDeclaration' && owners.byVariable.get(variable);
    if (extended) return merge(owner, extended);
    for (const each of [variable, isDecorated(node) ? undefined : inner]) if (each) owners.byVariable.set(each, owner);
  };

  const addObject = (owner: ClassLike, node: t.ObjectExpression | t.TSModuleDeclaration): void => {
    const values = node.type === 'ObjectExpression' ? addProperties(owner, node) : addExports(owner, node);
    owners.byNode.set(node, owner);
    for (const [key, value] of owner.hasUnknownMembers ? [] : values) {
      if (value?.type !== 'ObjectExpression' && value?.type !== 'TSModuleDeclaration') continue;
      const nested = withoutMembers({
        ...owner,
        name: `${owner.name}.${key}`,
        node: value,
        path: [...owner.path, key],
      });
      owner.nested.set(key, nested);
      addObject(nested, value);
    }
  };

  const addDeclared = (position: Position, around: Surroundings): void => {
    const node = withoutExport(position.statement);
    const commented = [position.statement, node];
    if (node.type === 'ClassDeclaration' || mayBeConstructor(node)) add(node, around, node.id, position, commented);
    if (node.type === 'TSModuleDeclaration' && !isTypeOnly(node)) {
      const namespace = withPlainName(node);
      add(namespace, around, namespace.id, position);
    }
    if (node.type !== 'VariableDeclaration') return;
    for (const { id, init } of node.declarations) {
      const value = init && id.type === 'Identifier' && unwrap(frozenLiteral(init) ?? init);
      if (value && (isClass(value) || mayBeConstructor(value) || value.type === 'ObjectExpression'))
        add(value, around, id, position, commented);
    }
  };

  /** `X.m = …`, `X.prototype.m = …` or `X.prototype = { … }`, in the block that declares X. */
  const addAssigned = (position: Position): void => {
    const assignment = plainAssignment(position.statement);
    const target = assignment && unwrap(assignment.left);
    const key = target && isMember(target) ? keyOf(target) : undefined;
    if (!target || !isMember(target) || key === undefined || key === '__proto__') return;
    const object = unwrap(target.object);
    const holder = prototypeHolder(object);
    const isStatic = !holder;
    const owner = owners.byVariable.get(variableRead(holder ?? object));
    const value = unwrap(assignment.right);
    if (owner?.position?.holder !== position.holder || slotsOf(owner, isStatic).has(key)) return;
    freezes ??= top.mode === 'strict' ? [] : findFreezes(program);
    if (!assignmentDefines(owner, key, isStatic) || freezes.some((freeze) => mayHaveFrozen(freeze, owner, position)))
      return;
    if (isStatic && key === 'prototype') {
      if (value.type === 'ObjectExpression' && !isClass(owner.node))
        addMembers(owner, value.properties, position, false);
      return;
    }
    const marks = marksOn([position.statement, assignment, assignment.right, value]);
    const member = isFunctionLiteral(value) && {
      owner,
      key,
      kind: 'method' as const,
      isStatic,
      node: value,
      id: target,
      signatures: [],
      ...marks,
      isAssigned: true,
      position,
    };
    slotsOf(owner, isStatic).set(key, member ? { method: member } : {});
    owners.definitions.add(target);
  };

  const visit = (node: t.Node, around: Surroundings): void => {
    if (isClass(node) && !owners.byNode.has(node)) add(node, around);
    if (node.type === 'Program' || node.type === 'BlockStatement') {
      const positions = node.body.map((statement) => ({ holder: node, statement }));
      for (const position of positions) addDeclared(position, enter(around, node, 'body'));
      positions.forEach(addAssigned);
    }
    eachChild(node, (child, key) => child.type !== 'Identifier' && visit(child, enter(around, node, key)));
  };
  visit(program, top);
  return owners;
}

/** `class Vec {}  namespace Vec { export function of() {} }` */
function merge(namespace: ClassLike, owner: ClassLike): void {
  owner.merged.push(namespace);
  owner.hasUnknownMembers ||= namespace.hasUnknownMembers;
  for (const [key, slot] of namespace.statics) owner.statics.set(key, slot);
}

function withoutMembers(
  owner: Pick<ClassLike, 'name' | 'node' | 'variable' | 'path' | 'inner' | 'home' | 'position'>,
): ClassLike {
  return {
    ...owner,
    nested: new Map(),
    merged: [],
    statics: new Map(),
    prototype: new Map(),
    fields: new Set(),
    functionFields: new Map(),
    ctor: undefined,
    base: null,
    hasUnknownMembers: isDecorated(owner.node),
  };
}

/**
 * Whether assigning `key` defines a member. Not if a setter runs, or on a frozen object or a function's `name` or
 * `length`.
 */
function assignmentDefines(owner: ClassLike, key: string, isStatic: boolean): boolean {
  const init = owner.variable?.init;
  const isReadOnly =
    owner.node.type === 'ObjectExpression' ? !!init && !!frozenLiteral(init) : /^(name|length)$/.test(key);
  const isAccessor = (each: ClassLike): boolean => propertyOf(each, key, isStatic).isAccessor;
  return !(isStatic && isReadOnly) && !inheritanceChain(owner).some(isAccessor);
}

function mayBeConstructor(node: t.Node): node is t.FunctionDeclaration | t.FunctionExpression {
  return (node.type === 'FunctionDeclaration' || node.type === 'FunctionExpression') && !node.async && !node.generator;
}
