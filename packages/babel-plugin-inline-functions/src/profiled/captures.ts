// Stores a function or a class in a variable at the moment when it is made, before any code can replace it.
//
//     Vec.prototype.add = function () {};    →    Vec.prototype.add = vecAdd = function () {};
//     class Vec { add() {} }                 →    class Vec { add() {} }  vecAdd = Vec.prototype.add;
import type * as t from '@babel/types';
import type { Skip } from '@inline/core';
import { isBuiltInMember, isLiteral } from '@inline/core/analyse';
import {
  assign,
  createTemporary,
  declaration,
  declarator,
  isAnonymous,
  isClass,
  isFunction,
  isFunctionLiteral,
  keyOf,
  mapChildren,
  member,
  ownNameOf,
  reference,
  sequence,
  statement,
  unwrap,
  variableOf,
  type Variable,
} from '@inline/core/ast';
import { cached } from '@inline/core/sources';
import { isBody, type Nesting } from './nesting';

/** A variable to fill, with the method that it gets. Without one it gets the class or the function itself. */
interface Capture {
  variable: Variable;
  method: t.ClassMethod | t.ObjectMethod | undefined;
}

type Element = t.ClassBody['body'][number] | t.ObjectExpression['properties'][number];

const replaced = (detail: string): Skip => ({ code: 'REPLACED', detail });

export class Captures {
  /** By the function, class or object literal whose value they are taken from. */
  private readonly captures = new Map<t.Node, Capture[]>();
  private readonly hoisted = new Map<t.Node, Variable>();

  constructor(private readonly nesting: Nesting) {}

  obstacle(node: t.Node): Skip | undefined {
    const { home, parents } = this.nesting.definitions.get(node)!;
    if (node.type === 'ClassPrivateMethod') return { code: 'CONTEXT', detail: 'the private names' };
    if (node.type === 'ClassMethod' || node.type === 'ObjectMethod') {
      const elements: Element[] =
        node.type === 'ClassMethod' ? (parents[0] as t.ClassBody).body : (parents[0] as t.ObjectExpression).properties;
      if (keyOf(node) === undefined) return replaced('it has a computed key');
      const index = elements.indexOf(node);
      if (elements.some((other, at) => (at > index || other.type === 'ClassProperty') && mayOverwrite(other, node)))
        return replaced('another member may have the same key');
      return node.type === 'ClassMethod' ? this.obstacle(parents[1]) : undefined;
    }
    if (
      isClass(node) &&
      (node.decorators?.length || node.body.body.some((each) => 'decorators' in each && each.decorators?.length))
    )
      return replaced('its class has a decorator');
    const code = isClass(node) && firstStaticCode(node);
    if (code && code.type !== 'StaticBlock' && isClass(unwrap(code.value!)))
      return replaced('its declaration runs code');
    if (node.type === 'FunctionDeclaration' || node.type === 'ClassDeclaration') {
      const variable = node.id && variableOf(node.id);
      const isPlain = variable && isBody(home) && parents[0] === home.scope && !variable.redeclared;
      return isPlain ? undefined : { code: 'UNKNOWN_FUNCTION' };
    }
    // `{ [key]: () => {} }` would lose the name that the key gives it.
    return isAnonymous(node) && ownNameOf(node) === undefined ? replaced('it has a computed key') : undefined;
  }

  add(node: t.Node, variable: Variable): void {
    const { parents } = this.nesting.definitions.get(node)!;
    const method = node.type === 'ClassMethod' || node.type === 'ObjectMethod' ? node : undefined;
    const holder = !method ? node : parents[method.type === 'ClassMethod' ? 1 : 0];
    cached(this.captures, holder, () => []).push({ variable, method });
  }

  /** The function is made by the declaration of `variable`, one of its captures, which takes its place. */
  hoist(node: t.Node, variable: Variable): void {
    this.hoisted.set(node, variable);
    this.captures.set(
      node,
      this.captures.get(node)!.filter((each) => each.variable !== variable),
    );
  }

  /** Returns the hoisted functions, which it has taken out of the tree. */
  finish(program: t.Program): Map<Variable, t.Expression> {
    const taken = new Map<Variable, t.Expression>();
    if (this.captures.size === 0) return taken;
    const held = createTemporary('held', 'var');
    let isHeld = false;
    const visit = (node: t.Node): t.Node => {
      mapChildren(node, visit);
      if (node.type === 'Program' || node.type === 'BlockStatement') node.body = this.withCaptures(node.body);
      const captures = this.captures.get(node);
      if (!captures || this.captureAhead(node, captures) || node.type.endsWith('Declaration')) return node;
      const holder = this.hoisted.get(node);
      if (holder) taken.set(holder, node as t.Expression);
      const value = holder ? reference(holder) : (node as t.Expression);
      if (isFunction(node)) return captures.reduce((inner, { variable }) => assign(variable, inner), value);
      isHeld = true;
      return sequence([assign(held, value), ...assignments(captures, () => reference(held)), reference(held)]);
    };
    visit(program);
    if (isHeld) program.body.unshift(declaration('var', [declarator(held)]));
    return taken;
  }

  private withCaptures(list: t.Statement[]): t.Statement[] {
    const of = (node: t.Statement, type: 'FunctionDeclaration' | 'ClassDeclaration'): t.Statement[] => {
      const captures = node.type === type && !(isClass(node) && firstStaticCode(node)) && this.captures.get(node);
      return captures ? assignments(captures, () => reference(variableOf(node.id!)!)).map(statement) : [];
    };
    if (!list.some((node) => this.captures.has(node))) return list;
    return [
      ...list.flatMap((node) => of(node, 'FunctionDeclaration')),
      ...list.flatMap((node) => [node, ...of(node, 'ClassDeclaration')]),
    ];
  }

  /** `static ZERO = make();` → `static ZERO = (vecAdd = this.prototype.add, make());`, since `make` may replace `add`. */
  private captureAhead(node: t.Node, captures: Capture[]): boolean {
    const first = isClass(node) && firstStaticCode(node);
    if (!first) return false;
    const saves = assignments(captures, () => ({ type: 'ThisExpression' }));
    if (first.type === 'StaticBlock') first.body.unshift(...saves.map(statement));
    else first.value = sequence([...saves, first.value!]);
    return true;
  }
}

function assignments(captures: Capture[], holder: () => t.Expression): t.Expression[] {
  return captures.map(({ variable, method }) => {
    if (!method) return assign(variable, holder());
    const isOnPrototype = method.type === 'ClassMethod' && !method.static;
    return assign(variable, member(isOnPrototype ? member(holder(), 'prototype') : holder(), keyOf(method)!));
  });
}

function mayOverwrite(later: Element, method: t.ClassMethod | t.ObjectMethod): boolean {
  if (later.type === 'SpreadElement') return true;
  if (!('key' in later) || ('static' in later && 'static' in method && !!later.static !== !!method.static))
    return false;
  const key = keyOf(later as t.ClassMethod);
  return key === undefined ? !isBuiltInMember(later.key) : key === keyOf(method);
}

function firstStaticCode({ body }: t.Class): t.StaticBlock | t.ClassProperty | undefined {
  const runsCode = (each: Element): boolean =>
    each.type === 'StaticBlock' ||
    ('static' in each &&
      !!each.static &&
      'value' in each &&
      !!each.value &&
      !isLiteral(each.value) &&
      !isFunctionLiteral(each.value));
  return body.body.find(runsCode) as t.StaticBlock | t.ClassProperty | undefined;
}
