import type * as t from '@babel/types';
import { frozenLiteral, isTimeless } from '@inline/core/analyse';
import {
  contains,
  isClass,
  isDecorated,
  isFunction,
  isGlobal,
  isMember,
  isTypeOnly,
  isUsing,
  keyOf,
  plainAssignment,
  unwrap,
  variableOf,
  variableRead,
  walk,
  withoutExport,
} from '@inline/core/ast';
import type { Member, Position } from './model';
import { isWritten } from './references';

interface Order {
  indexes: Map<t.Node, number>;
  /** For each statement, the last one up to it that may run a function of the file. */
  lastLoud: number[];
  /** The first statement that uses each key. A hoisted function comes before all. */
  firstUses: Map<string | undefined, number>;
}

/** Tells whether a member may be asked for before it is there. */
export class Timeline {
  private readonly orders = new Map<t.Node, Order>();

  mayBeUsedEarly({ position, key }: Member): boolean {
    if (!position) return true;
    const { indexes, lastLoud, firstUses } = this.orderOf(position);
    return Math.max(0, firstUses.get(key) ?? Infinity) <= lastLoud[indexes.get(position.statement)!];
  }

  /** Whether any of the file's code may run before it is there. */
  mayCodeRunEarly({ position }: Member): boolean {
    return !position || this.orderOf(position).lastLoud[this.orderOf(position).indexes.get(position.statement)!] >= 0;
  }

  /** On an import cycle, such a use may come before any statement. */
  isUsedWhenHoisted({ position, key }: Member): boolean {
    return !!position && this.orderOf(position).firstUses.get(key) === -1;
  }

  private orderOf({ holder }: Position): Order {
    if (!this.orders.has(holder)) {
      const firstUses: Order['firstUses'] = new Map();
      holder.body.forEach((statement, index) => {
        const time = withoutExport(statement).type === 'FunctionDeclaration' ? -1 : index;
        walk(statement, (node) => {
          if (isMember(node) && !isWritten(node))
            firstUses.set(keyOf(node), Math.min(time, firstUses.get(keyOf(node)) ?? time));
        });
      });
      let loud = -1;
      const lastLoud = holder.body.map(
        (statement, index) => (loud = runsNothing(withoutExport(statement)) ? loud : index),
      );
      const indexes = new Map(holder.body.map((statement, index) => [statement, index]));
      this.orders.set(holder, { indexes, lastLoud, firstUses });
    }
    return this.orders.get(holder)!;
  }
}

/** Whether a statement, or a part of one, surely calls no function of its file. */
export function runsNothing(given: t.Node | null | undefined): boolean {
  const node = given && unwrap(given);
  if (!node || isTypeOnly(node) || /^(Import|Export)\w*Declaration$/.test(node.type)) return true;
  if (node.type === 'TSEnumDeclaration')
    return !contains(node, ({ type }) => /(Call|New|TaggedTemplate)Expression$/.test(type));
  if (isDecorated(node) || isUsing(node)) return false;
  const hasQuietKey = !('computed' in node && node.computed && 'key' in node) || isTimeless(node.key);
  if (isFunction(node)) return hasQuietKey;
  if (isClass(node))
    return (
      (!node.superClass || !!variableRead(node.superClass)) &&
      node.body.body.every((each) => runsNothing(each) || isPlainInstance(each, node))
    );
  const assignment = node.type === 'ExpressionStatement' ? plainAssignment(node) : undefined;
  if (assignment) return isMember(assignment.left) && isFunction(unwrap(assignment.right)) && isPath(assignment.left);
  switch (node.type) {
    case 'VariableDeclaration':
      return node.declarations.every(({ id, init }) =>
        id.type === 'Identifier' ? runsNothing(init) : isRequire(init),
      );
    case 'ClassProperty':
    case 'ClassPrivateProperty':
      return hasQuietKey && (!node.static || runsNothing(node.value));
    case 'CallExpression':
      return isRequire(node) || (!!frozenLiteral(node) && runsNothing(frozenLiteral(node)));
    default:
      // A jump may pass over what follows.
      return (
        !/Statement$|^StaticBlock$/.test(node.type.replace(/^(Expression|Empty)Statement$/, '')) && isTimeless(node)
      );
  }
}

/** `static ZERO = new Vec(0, 0)`, where the constructor only stores. */
function isPlainInstance(element: t.Node, owner: t.Class): boolean {
  const given = element.type === 'ClassProperty' && !element.computed && !isDecorated(element) && element.value;
  const value = given && unwrap(given);
  const self = variableOf(owner.type === 'ClassDeclaration' ? owner : (owner.id ?? owner));
  if (!value || value.type !== 'NewExpression' || !self || variableOf(value.callee) !== self || owner.superClass)
    return false;
  const onlyStores = (node: t.Node): boolean => {
    const { left, right } = plainAssignment(node as t.Statement) ?? {};
    return (
      left?.type === 'MemberExpression' && left.object.type === 'ThisExpression' && !left.computed && isTimeless(right!)
    );
  };
  const isQuiet = (each: t.Node): boolean => {
    if (each.type === 'ClassProperty' || each.type === 'ClassPrivateProperty')
      return each.static || runsNothing(each.value);
    if (!isFunction(each) || !('kind' in each) || each.kind !== 'constructor')
      return !('kind' in each) || each.kind !== 'set';
    const isPlain = (param: t.Node): boolean =>
      !contains(
        param,
        (part) =>
          /^(Object|Array)Pattern$/.test(part.type) || (part.type === 'AssignmentPattern' && !isTimeless(part.right)),
      );
    return each.params.every(isPlain) && each.body.body.every(onlyStores);
  };
  return value.arguments.every(isTimeless) && owner.body.body.every(isQuiet);
}

function isRequire(node: t.Node | null | undefined): boolean {
  return node?.type === 'CallExpression' && isGlobal(node.callee, 'require') && node.arguments.every(isTimeless);
}

/** `X.m` or `X.prototype.m`, on a variable of the file. */
function isPath({ object, computed }: t.MemberExpression | t.OptionalMemberExpression): boolean {
  const root = isMember(object) && keyOf(object) === 'prototype' ? object.object : object;
  return !computed && /^(function|class)$/.test(variableRead(root)?.kind ?? '');
}
