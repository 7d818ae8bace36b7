// Rewrites expressions of hot functions into forms that do exactly the same, and that Hermes runs in fewer instructions.
import type * as t from '@babel/types';
import type { Engine } from '@inline/core';
import { builtInRead, isBuiltInMember } from '@inline/core/analyse';
import {
  binary,
  call,
  clone,
  conditional,
  Flag,
  globalReference,
  hasFlag,
  isCall,
  isFunction,
  keyOf,
  literal,
  logical,
  mapChildren,
  member,
  nameOf,
  reference,
  sizeOf,
  unary,
  variableOf,
  type Variable,
} from '@inline/core/ast';
import { cached } from '@inline/core/sources';
import type { Sharing } from '../../profiled/sharing';

/** Built-ins that every engine has before any polyfill runs, and that make no use of `this`. */
const STATIC_FUNCTION =
  /^(Math\.(?!random)(abs|a?cos|a?sin|a?tan2?|ceil|clz32|exp|floor|fround|hypot|imul|log|max|min|pow|round|sign|sqrt|trunc)|Array\.isArray|Object\.(keys|getPrototypeOf|isFrozen|freeze|is)|Number\.is(Integer|Finite|NaN))$/;
const BUILT_IN_CLASS = /^(Array|Date|Error|Function|Map|Object|Promise|RegExp|Set)$/;

export class CheaperForms {
  /** How many syntax nodes the rewrites have added. */
  growth = 0;
  private readonly constants = new Map<string, Variable>();

  constructor(
    private readonly engine: Engine,
    private readonly sharing: Sharing,
  ) {}

  /** A top-level variable that holds a built-in. */
  builtIn(path: string, value: () => t.Expression): t.Identifier {
    const name = `${path.split('.').at(-1)}$`;
    return reference(cached(this.constants, path, () => this.sharing.declare(name, this.engine.top, value())));
  }

  /** For a form that only Hermes runs faster. A JIT folds this test away, and Hermes compares numbers fastest. */
  private isOnHermes(): t.Expression {
    const isDefined = (): t.Expression =>
      binary('===', unary('typeof', globalReference('HermesInternal')), literal('object'));
    return binary(
      '>',
      this.builtIn('onHermes', () => conditional(isDefined(), literal(1), literal(0))),
      literal(0),
    );
  }

  /** Rewrites the function's own code. `isKept` picks the calls that something else will replace. */
  rewrite(fn: t.Function, isKept: (call: t.Node) => boolean): void {
    const visit = (node: t.Node, key: string, parent: t.Node): t.Node => {
      if (isFunction(node)) return node;
      mapChildren(node, visit);
      if (isCall(node) && !isKept(node)) this.hoistFromCall(node);
      const isChainGoingOn = (key === 'object' || key === 'callee') && /^(Optional|Call)/.test(parent.type);
      const cheaper =
        isChainGoingOn || key === 'tag' || (parent.type === 'UnaryExpression' && parent.operator === 'delete')
          ? undefined
          : (this.withoutLooseTest(node) ?? this.withoutInstanceof(node) ?? withoutBoolean(node));
      if (!cheaper) return node;
      this.growth += sizeOf(cheaper) - sizeOf(node);
      return Object.assign(cheaper, { loc: node.loc });
    };
    if (fn.body.type === 'BlockStatement') mapChildren(fn.body, visit);
    else fn.body = visit(fn.body, 'body', fn) as t.Expression;
  }

  /**
   *     Math.sqrt(x)    →    sqrt$(x)
   *     /^\d/.test(s)   →    regExp$.test(s)       without the flags `g` and `y`, a regular expression has no state
   *     {}.hasOwnProperty.call(o, key)    →    hasOwnProperty$.call(o, key)
   */
  private hoistFromCall(node: t.CallExpression | t.OptionalCallExpression): void {
    const { callee } = node;
    if (callee.type !== 'MemberExpression') return;
    const { object } = callee;
    if (isBuiltInMember(callee) && STATIC_FUNCTION.test(nameOf(callee)))
      node.callee = Object.assign(
        this.builtIn(nameOf(callee), () => clone(callee)),
        { loc: callee.property.loc },
      );
    else if (
      object.type === 'RegExpLiteral' &&
      /^[imsu]*$/.test(object.flags) &&
      /^(test|exec)$/.test(keyOf(callee) ?? '')
    )
      callee.object = this.builtIn(`/${object.pattern}/${object.flags}.regExp`, () => object);
    else if (keyOf(callee) === 'call' && isHasOwnProperty(object))
      callee.object = this.builtIn('Object.prototype.hasOwnProperty', () => object);
  }

  /**
   *     a == null    →    typeof a === 'undefined' || a === null         which is also true of `document.all`
   *     a ?? b       →    a === undefined || a === null ? b : a
   *     a?.x         →    a === undefined || a === null ? undefined : a.x
   */
  private withoutLooseTest(node: t.Node): t.Expression | undefined {
    if (node.type === 'BinaryExpression') return withoutLooseEquality(node);
    if (node.type === 'LogicalExpression' && node.operator === '??' && isLocal(node.left))
      return conditional(isNullish(node.left), node.right, clone(node.left));
    if (node.type !== 'OptionalMemberExpression' || !node.optional || !isLocal(node.object)) return undefined;
    const read: t.MemberExpression = { ...node, type: 'MemberExpression', optional: undefined };
    return conditional(isNullish(node.object), unary('void', literal(0)), read);
  }

  /** `x instanceof Date` → `Date.prototype.isPrototypeOf(x)`, which saves Hermes the search for `Symbol.hasInstance`. */
  private withoutInstanceof(node: t.Node): t.Expression | undefined {
    if (node.type !== 'BinaryExpression' || node.operator !== 'instanceof' || !isLocal(node.left)) return undefined;
    if (!BUILT_IN_CLASS.test(builtInRead(node.right) ?? '') || variableOf(node.right)!.writtenElsewhere)
      return undefined;
    const test = call(member(member(clone(node.right), 'prototype'), 'isPrototypeOf'), [clone(node.left)]);
    return conditional(this.isOnHermes(), test, node);
  }
}

function isHasOwnProperty(node: t.Node): boolean {
  if (node.type !== 'MemberExpression' || keyOf(node) !== 'hasOwnProperty') return false;
  const { object } = node;
  return object.type === 'ObjectExpression'
    ? object.properties.length === 0
    : isBuiltInMember(object) && nameOf(object) === 'Object.prototype';
}

/** A variable that can be read twice. A global may be a getter. */
function isLocal(node: t.Node): node is t.Identifier {
  const variable = node.type === 'Identifier' && !hasFlag(node, Flag.Dynamic) ? variableOf(node) : undefined;
  return !!variable && variable.kind !== 'global';
}

function isNullish(value: t.Identifier): t.Expression {
  const equals = (other: t.Expression): t.Expression => binary('===', clone(value), other);
  return logical('||', equals(unary('void', literal(0))), equals(literal(null)));
}

function withoutLooseEquality({ operator, left, right }: t.BinaryExpression): t.Expression | undefined {
  const value = right.type === 'NullLiteral' ? left : left.type === 'NullLiteral' ? right : undefined;
  if ((operator !== '==' && operator !== '!=') || !value || !isLocal(value)) return undefined;
  const [strict, either] = operator === '==' ? (['===', '||'] as const) : (['!==', '&&'] as const);
  const type = binary(strict, unary('typeof', clone(value)), literal('undefined'));
  return logical(either, type, binary(strict, clone(value), literal(null)));
}

/** `Boolean(x)` → `!!x` */
function withoutBoolean(node: t.Node): t.Expression | undefined {
  if (node.type !== 'CallExpression' || builtInRead(node.callee) !== 'Boolean') return undefined;
  const [value, surplus] = node.arguments;
  return value && !surplus && value.type !== 'SpreadElement'
    ? unary('!', unary('!', value as t.Expression))
    : undefined;
}
