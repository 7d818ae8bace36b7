import type * as t from '@babel/types';
import { annotation, Flag, hasFlag } from './annotations';
import { isClass } from './nodes';

/** `unknown`: parsed as a module, as Babel does by default, but with no import or export to make it one. */
export type Mode = 'strict' | 'sloppy' | 'unknown';

/** On a class or member that another tool compiles to a function. It has the outer code's mode, not strict mode. */
export const TAKES_OUTER_MODE = annotation<true>('takesOuterMode');

/** The context of a place in the code: its scope, strictness and `this`. Each is linked to that of the scope outside. */
export interface Surroundings {
  scope: t.Node;
  outer: Surroundings | undefined;
  mode: Mode;
  /** The nearest enclosing function, class field, static block, deferred expression or program. */
  activation: t.Node;
  /** The node that gives `this`, `arguments`, `super` and `new.target` their meaning. */
  thisOwner: t.Node;
  /** The class body that gives `#names` their meaning. */
  classBody: t.Node | undefined;
  inWith: boolean;
}

export function topSurroundings(root: t.Node, mode: Mode): Surroundings {
  return {
    scope: root,
    outer: undefined,
    mode,
    activation: root,
    thisOwner: root,
    classBody: undefined,
    inWith: false,
  };
}

export function hasUseStrict(body: t.Node): boolean {
  return hasDirective(body, 'use strict');
}

export function hasDirective(body: t.Node, text: string): boolean {
  return 'directives' in body && (body.directives ?? []).some(({ value }) => value.value === text);
}

/** The surroundings of the children of `node` under `key`. If `node` opens a scope, each call returns a new object. */
export function enter(around: Surroundings, node: t.Node, key: string): Surroundings {
  switch (node.type) {
    case 'ObjectMethod':
    case 'ClassMethod':
    case 'ClassPrivateMethod':
    case 'FunctionDeclaration':
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      return key === 'params' || key === 'body' ? insideFunction(around, node) : around;
    case 'ClassProperty':
    case 'ClassPrivateProperty':
    case 'ClassAccessorProperty':
      return key === 'value' ? { ...inside(around, node), activation: node, thisOwner: node } : around;
    case 'StaticBlock':
    case 'TSModuleBlock':
      return { ...inside(around, node), activation: node, thisOwner: node };
    case 'ClassDeclaration':
    case 'ClassExpression':
      return {
        ...inside(around, node),
        mode: TAKES_OUTER_MODE.of(node) ? around.mode : 'strict',
        classBody: key === 'body' ? node.body : around.classBody,
      };
    case 'WithStatement':
      return key === 'body' ? { ...inside(around, node), inWith: true } : around;
    case 'TSModuleDeclaration':
      return key === 'body' ? inside(around, node) : around;
    case 'SwitchStatement':
      return key === 'cases' ? inside(around, node) : around;
    case 'BlockStatement':
    case 'ForStatement':
    case 'ForInStatement':
    case 'ForOfStatement':
    case 'CatchClause':
    case 'TSEnumDeclaration':
      return inside(around, node);
    default:
      return hasFlag(node, Flag.Deferred) ? { ...inside(around, node), activation: node } : around;
  }
}

function insideFunction(outer: Surroundings, node: t.Function): Surroundings {
  const inner = inside(outer, node);
  inner.activation = node;
  if (hasUseStrict(node.body)) inner.mode = 'strict';
  if (node.type !== 'ArrowFunctionExpression') inner.thisOwner = node;
  return inner;
}

function inside(outer: Surroundings, scope: t.Node): Surroundings {
  const { activation, thisOwner, classBody, inWith } = outer;
  const isLeavingClass = TAKES_OUTER_MODE.of(scope) && !isClass(scope) && isClass(outer.scope);
  const { mode } = isLeavingClass ? outer.outer! : outer;
  return { scope, outer, mode, activation, thisOwner, classBody, inWith };
}

/** The innermost function or deferred expression around `inner` that matches, looking no further than `outer`. */
export function activationBetween(
  inner: Surroundings,
  outer: Surroundings | undefined,
  matches: (activation: t.Node) => boolean,
): t.Node | undefined {
  for (let each: Surroundings | undefined = inner; each && each.scope !== outer?.scope; each = each.outer) {
    if (each.scope === each.activation && matches(each.scope)) return each.scope;
  }
  return undefined;
}
