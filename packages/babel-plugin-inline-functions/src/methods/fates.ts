// What becomes of the value of an expression, as far as the node around it shows.
import type * as t from '@babel/types';
import {
  isCall,
  isGlobal,
  isMember,
  isWrapper,
  keyOf,
  nameOf,
  unwrap,
  variableOf,
  type Variable,
} from '@inline/core/ast';

export type Fate =
  /** It is only looked at. */
  | 'kept'
  | 'called'
  /** Other files may see it, or what is made from it. This file gets no new name for it. */
  | 'shared'
  /** It is put on CommonJS's `exports`. */
  | 'exported'
  /** It goes where it is not followed. */
  | 'handed'
  | { alias: Variable | string }
  /** It is the receiver of a call. */
  | { method: string | undefined };

const ONLY_LOOKS = /^(Binary|Unary|Update)Expression$|^(Expression|ForIn|Labeled)Statement$|^JSXClosingElement$/;
const LOOKED_AT = new Set(['test', 'discriminant', 'key', 'property', 'id', 'params', 'update']);

/** The fate of `child`, which is `parent[key]`, given that of `parent`. */
export function fateOf(parent: t.Node, key: string, child: t.Node, outer: Fate): Fate {
  if (isWrapper(parent)) return outer;
  if (LOOKED_AT.has(key) || ONLY_LOOKS.test(parent.type)) return 'kept';
  if (key === 'callee' || key === 'tag') return parent.type === 'NewExpression' ? 'kept' : 'called';
  if (key === 'superClass') return 'shared';
  if (isMember(parent)) {
    if (outer === 'called') return { method: keyOf(parent) };
    if (keyOf(parent) !== 'prototype') return 'kept';
    // In `Shape.prototype.setUp()`, any method may have the prototype as its `this`.
    return typeof outer === 'object' && 'method' in outer && outer.method !== 'isPrototypeOf' ? 'handed' : outer;
  }
  if (isCall(parent)) {
    const callee = nameOf(parent.callee);
    if (callee === 'Object.freeze') return outer;
    return callee === 'Object.create' || callee.endsWith('.isPrototypeOf') ? 'shared' : 'handed';
  }
  switch (parent.type) {
    case 'ExportSpecifier':
    case 'ExportDefaultDeclaration':
      return 'shared';
    case 'ConditionalExpression':
    case 'LogicalExpression':
      return outer;
    case 'SequenceExpression':
      return child === parent.expressions.at(-1) ? outer : 'kept';
    case 'VariableDeclarator':
      return fateIn(parent.id);
    case 'AssignmentPattern':
      return key === 'left' ? 'kept' : fateIn(parent.left);
    case 'AssignmentExpression': {
      if (key === 'left') return 'kept';
      const fate = fateIn(unwrap(parent.left));
      return outer === 'kept' || outer === fate ? fate : 'handed';
    }
    case 'ObjectProperty':
      // Whoever reads `constructor` is taken to get any class.
      return keyOf(parent) === 'constructor' ? 'shared' : outer;
    case 'ObjectExpression':
    case 'ArrayExpression':
      // `{ ...options }` takes the members, and leaves the object.
      if (child.type === 'SpreadElement' && parent.type === 'ObjectExpression') return 'shared';
      return outer === 'exported' ? outer : 'handed';
    case 'SpreadElement':
      return outer === 'shared' && !/^(Object|Array)Expression$/.test(unwrap(child).type) ? outer : 'handed';
    default:
      return 'handed';
  }
}

/** `exports` or `module.exports` */
export function isExports(node: t.Node): boolean {
  return isGlobal(node, 'exports') || (isMember(node) && isGlobal(node.object, 'module') && keyOf(node) === 'exports');
}

/** The fate of what is assigned to `target`. */
export function fateIn(target: t.Node): Fate {
  if (isExports(target) || (isMember(target) && isExports(target.object))) return 'exported';
  if (isMember(target)) return keyOf(target) === 'constructor' ? 'shared' : 'handed';
  if (target.type === 'ObjectPattern') {
    const mayTakePrototype = (each: t.Node): boolean =>
      each.type === 'ObjectProperty' && (keyOf(each) ?? 'prototype') === 'prototype';
    return target.properties.some(mayTakePrototype) ? 'handed' : 'kept';
  }
  const variable = variableOf(target);
  return variable && variable.kind !== 'global' && !variable.seenByEval ? { alias: variable } : 'handed';
}
