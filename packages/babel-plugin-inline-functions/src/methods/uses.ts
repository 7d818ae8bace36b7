// Classifies how the value of an expression is used, from the syntax around it.
//
//     get     X.size         set      X.size = 1     invoke   X.run()
//     alias   const Y = X    escape   mix(X)         share    export { X }
import type * as t from '@babel/types';
import { builtInRead } from '@inline/core/analyse';
import {
  eachChild,
  Flag,
  isChainLink,
  isGlobal,
  isMember,
  isWrapper,
  keyOf,
  setFlags,
  unwrap,
  variableOf,
  type Call,
  type Member as Access,
  type Variable,
} from '@inline/core/ast';

/** A key is undefined if it is computed. */
export type ValueUse =
  /** Tested, compared or discarded. No reference to it remains. */
  | { kind: 'read' }
  | { kind: 'destructure' }
  | { kind: 'call' }
  | { kind: 'construct'; allocation: t.NewExpression }
  /** The expression itself is assigned or deleted. `value` is the right side of a plain assignment. */
  | { kind: 'target'; value?: t.Node; isDelete?: boolean }
  /** A property of it is read. `result` is the use of the property's value. */
  | { kind: 'get'; key: string | undefined; access: Access; result: ValueUse }
  /** A property of it is assigned or deleted. */
  | { kind: 'set'; key: string | undefined; access: Access; value?: t.Node; isDelete?: boolean }
  /** It is the receiver of a method call. */
  | { kind: 'invoke'; key: string | undefined }
  /** It is copied to a variable, or to a pseudo-variable such as `EXPORTS`. */
  | { kind: 'alias'; to: Variable | string }
  /**
   * Exported, extended or spread: other files may see it or its members, but this file gets no new reference.
   * `child`: the use of the new object, if it is the `X` of `Object.create(X)`.
   */
  | { kind: 'share'; child?: ValueUse }
  /** Passed, returned or stored where the analysis cannot follow it. */
  | { kind: 'escape' };

export const READ: ValueUse = { kind: 'read' };
export const SHARE: ValueUse = { kind: 'share' };
export const ESCAPE: ValueUse = { kind: 'escape' };
const CALL: ValueUse = { kind: 'call' };
const TARGET: ValueUse = { kind: 'target' };

/** Stands for CommonJS's `exports` and everything stored in it. */
export const EXPORTS = '<exports>';
/** Stands for a `constructor` property or a default export, whose readers are not followed. */
export const UNFOLLOWED = '<unfollowed>';
const TO_EXPORTS: ValueUse = { kind: 'alias', to: EXPORTS };
const TO_UNFOLLOWED: ValueUse = { kind: 'alias', to: UNFOLLOWED };

const READ_KEYS = new Set(['test', 'discriminant', 'key', 'property', 'id', 'params', 'update']);

/** The use of `child`, which is `parent[key]`. `outer` is the use of `parent`. */
export function useOf(parent: t.Node, key: string, child: t.Node, outer: ValueUse): ValueUse {
  if (READ_KEYS.has(key)) return READ;
  switch (parent.type) {
    case 'ExpressionStatement':
    case 'JSXClosingElement':
      return READ;
    case 'BinaryExpression':
      return parent.operator === '|>' ? ESCAPE : READ;
    case 'UnaryExpression':
      return parent.operator === 'delete' ? { kind: 'target', isDelete: true } : READ;
    case 'UpdateExpression':
    case 'ArrayPattern':
    case 'ObjectPattern':
    case 'RestElement':
      return TARGET;
    case 'ForInStatement':
      return key === 'left' ? TARGET : READ;
    case 'ForOfStatement':
      return key === 'left' ? TARGET : ESCAPE;
    case 'MemberExpression':
    case 'OptionalMemberExpression':
      if (outer.kind === 'call') return { kind: 'invoke', key: keyOf(parent) };
      if (outer.kind === 'target') return { ...outer, kind: 'set', key: keyOf(parent), access: parent };
      return { kind: 'get', key: keyOf(parent), access: parent, result: outer };
    case 'CallExpression':
    case 'OptionalCallExpression':
      return key === 'callee' ? CALL : useOfArgument(parent, outer);
    case 'TaggedTemplateExpression':
    case 'Decorator':
      return key === 'quasi' ? ESCAPE : CALL;
    case 'NewExpression':
      return key === 'callee' ? { kind: 'construct', allocation: parent } : ESCAPE;
    case 'ClassDeclaration':
    case 'ClassExpression':
    case 'ExportSpecifier':
      return SHARE;
    case 'ExportDefaultDeclaration':
      return unwrap(child).type === 'Identifier' ? SHARE : TO_UNFOLLOWED;
    case 'ConditionalExpression':
    case 'LogicalExpression':
      return asValue(outer);
    case 'SequenceExpression':
      return child === parent.expressions.at(-1) ? asValue(outer) : READ;
    case 'VariableDeclarator':
      return useOfAssigned(parent.id);
    case 'AssignmentPattern':
      return key === 'left' ? TARGET : useOfAssigned(parent.left);
    case 'AssignmentExpression': {
      if (key === 'left') return { kind: 'target', value: parent.right };
      // In `mix((Y = X))` the value goes to two places.
      const use = useOfAssigned(unwrap(parent.left));
      return outer === use || isInspection(outer) ? use : ESCAPE;
    }
    case 'ObjectProperty':
      return outer.kind !== 'target' && keyOf(parent) === 'constructor' ? TO_UNFOLLOWED : outer;
    case 'ObjectExpression':
    case 'ArrayExpression':
      // `{ ...X }` copies the members and leaves no reference to X.
      if (child.type === 'SpreadElement' && parent.type === 'ObjectExpression') return SHARE;
      return outer === TO_EXPORTS ? outer : ESCAPE;
    case 'SpreadElement':
      return outer === SHARE ? outer : ESCAPE;
    default:
      return isWrapper(parent) ? outer : ESCAPE;
  }
}

/** Turns a call or a write into a read: `(0, X.run)()` passes no `this`, and `delete (0, X.size)` does nothing. */
function asValue(use: ValueUse): ValueUse {
  return use.kind === 'call' || use.kind === 'target' ? READ : use;
}

function useOfArgument({ callee }: Call, result: ValueUse): ValueUse {
  if (!isMember(callee)) return ESCAPE;
  const key = keyOf(callee);
  const isOfObject = builtInRead(callee.object) === 'Object';
  if (isOfObject && key === 'freeze') return asValue(result);
  if (isOfObject && key === 'create') return { kind: 'share', child: asValue(result) };
  return key === 'isPrototypeOf' ? SHARE : ESCAPE;
}

/** The use of a value that is assigned to `target`. */
export function useOfAssigned(target: t.Node): ValueUse {
  if (isExports(target) || (isMember(target) && isExports(target.object))) return TO_EXPORTS;
  if (isMember(target)) return keyOf(target) === 'constructor' ? TO_UNFOLLOWED : ESCAPE;
  if (target.type === 'ObjectPattern') {
    const mayTakePrototype = (each: t.Node): boolean =>
      each.type === 'ObjectProperty' && (keyOf(each) ?? 'prototype') === 'prototype';
    return target.properties.some(mayTakePrototype) ? ESCAPE : { kind: 'destructure' };
  }
  const variable = variableOf(target);
  return variable && variable.kind !== 'global' && !variable.seenByEval ? { kind: 'alias', to: variable } : ESCAPE;
}

/** Whether the use neither changes the value nor leaves a reference to it or to its prototype. */
export function isInspection(use: ValueUse): boolean {
  if (use.kind === 'get') return (use.key ?? 'prototype') !== 'prototype' || isInspection(use.result);
  return use.kind === 'read' || use.kind === 'destructure' || use.kind === 'call' || use.kind === 'target';
}

/** `exports` or `module.exports` */
export function isExports(node: t.Node): boolean {
  return isGlobal(node, 'exports') || (isMember(node) && isGlobal(node.object, 'module') && keyOf(node) === 'exports');
}

/** `X.prototype` → `X` */
export function prototypeHolder(node: t.Node): t.Node | undefined {
  return isMember(node) && keyOf(node) === 'prototype' ? unwrap(node.object) : undefined;
}

/** Visits `root` and every node below it, each with its use. */
export function walkUses(root: t.Node, visit: (node: t.Node, use: ValueUse) => void): void {
  const step = (node: t.Node, use: ValueUse): void => {
    visit(node, use);
    eachChild(node, (child, key) => step(child, useOf(node, key, child, use)));
  };
  step(root, ESCAPE);
}

/**
 * Flags the accesses that are assigned, deleted or called, and the inner links of `a?.b.c`. They cannot be replaced
 * by their value, and a site cannot see its parent to find that out.
 */
export function flagReferences(root: t.Node): void {
  walkUses(root, (node, { kind }) => {
    if (!isMember(node) && !isChainLink(node)) return;
    if (kind === 'target' || (kind === 'call' && isMember(node))) setFlags(node, Flag.Reference);
    const inner = isChainLink(node) && unwrap(isMember(node) ? node.object : node.callee);
    if (inner && isChainLink(inner)) setFlags(inner, Flag.Reference);
  });
}

/** The keys that `fn` gets or sets on `this`. Undefined if it may do anything else with `this`. */
export function keysUsedOnThis(fn: t.Node): string[] | undefined {
  const keys: (string | undefined)[] = [];
  walkUses(fn, (node, use) => {
    if (node.type === 'Super' || (node.type === 'Identifier' && node.name === 'eval')) keys.push(undefined);
    else if (isThis(node)) keys.push(use.kind === 'get' || use.kind === 'set' ? use.key : undefined);
  });
  return keys.every((key) => key !== undefined) ? keys : undefined;
}

export function isThis(node: t.Node): boolean {
  return node.type === 'ThisExpression' || (node.type === 'JSXIdentifier' && node.name === 'this');
}
