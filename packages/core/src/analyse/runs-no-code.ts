// Whether a statement or an expression only creates things: functions, classes, literals and empty collections.
//
//     export const cache = new Map();    yes        export const cache = load();    no
import type * as t from '@babel/types';
import { staticKey } from '../ast/names';
import {
  isClass,
  isDecorated,
  isFunction,
  isMember,
  isTypeOnly,
  isUsing,
  unwrap,
  variableRead,
  withoutExport,
} from '../ast/nodes';
import { builtInRead, isBuiltInMember } from './built-ins';
import { constantOf, type Constant } from './constants';
import { conversionRunsCode, isMovable } from './effects';

/** Options that relax `runsNoCode`. By default the code may not throw, write, or read anything that can change. */
export interface Allowances {
  /** Accepts code that may throw: `class A extends B {}` if B is no class, `static [key]` if `key` is `prototype`. */
  mayThrow?: boolean;
  /** The value of an expression that uses named constants. */
  valueOfConstant?: (node: t.Node) => Constant | undefined;
  /** Accepts further statements and expressions. For a class member, `parent` is the class. */
  isHarmless?: (node: t.Node, parent: t.Node | undefined) => boolean;
}

const MAX_TYPED_ARRAY_LENGTH = 2 ** 20;

export function runsNoCode(root: t.Node, { mayThrow, valueOfConstant = constantOf, isHarmless }: Allowances): boolean {
  function check(given: t.Node | null | undefined, parent?: t.Node): boolean {
    const node = given && unwrap(withoutExport(given));
    if (!node || isTypeOnly(node)) return true;
    if (isDecorated(node) || !hasPlainKey(node)) return false;
    if (isHarmless?.(node, parent)) return true;
    const all = (children: (t.Node | null)[]): boolean => children.every((child) => check(child, node));
    if (isFunction(node)) return !node.params.some(isDecorated);
    if (isClass(node)) return (!node.superClass || isPlainBase(node.superClass)) && all(node.body.body);
    switch (node.type) {
      case 'EmptyStatement':
      case 'ImportDeclaration':
      case 'ExportAllDeclaration':
      case 'ExportNamedDeclaration':
        return true;
      case 'VariableDeclaration':
        return !isUsing(node) && all(node.declarations);
      case 'VariableDeclarator':
        return node.id.type === 'Identifier' && check(node.init, node);
      case 'ArrayExpression':
        return all(node.elements);
      case 'ObjectExpression':
        return all(node.properties);
      case 'ObjectProperty':
        return check(node.value, node);
      case 'ClassProperty':
      case 'ClassPrivateProperty':
        return !node.static || check(node.value, node);
      case 'NewExpression':
        return createsCollection(node);
      case 'CallExpression':
        if (freezesLiteral(node)) return all(node.arguments);
        if (createsSymbol(node)) return node.arguments.every((each) => valueOfConstant(each));
    }
    // Any other statement may loop for ever, or jump over what follows.
    return !node.type.endsWith('Statement') && (isMovable(node) || valueOfConstant(node) !== undefined);
  }

  function isPlainBase(base: t.Node): boolean {
    return builtInRead(base) === 'Error' || (!!mayThrow && !!variableRead(base));
  }

  /** Whether evaluating the node's key runs no code. An object as a computed key would have its `toString` called. */
  function hasPlainKey(node: t.Node): boolean {
    if (!('key' in node && 'computed' in node && node.computed) || isBuiltInMember(node.key)) return true;
    if ('static' in node && node.static && !mayThrow) return false;
    const { key } = node;
    const isPrimitive = !conversionRunsCode('key', key) || createsSymbol(variableRead(key)?.init);
    return (isPrimitive && isMovable(key)) || valueOfConstant(key) !== undefined;
  }

  function createsCollection({ callee, arguments: args }: t.NewExpression): boolean {
    const name = builtInRead(callee) ?? '';
    const [first] = args;
    if (args.length > 1 || !/^(Weak)?(Map|Set)$|\dArray$/.test(name)) return false;
    if (!first) return true;
    if (name === 'Set') return first.type === 'ArrayExpression' && check(first);
    const length = name.endsWith('Array') ? valueOfConstant(first)?.value : undefined;
    return typeof length === 'number' && length >= 0 && length <= MAX_TYPED_ARRAY_LENGTH;
  }

  return check(root);
}

function createsSymbol(node: t.Node | undefined): boolean {
  return node?.type === 'CallExpression' && builtInRead(node.callee) === 'Symbol';
}

function freezesLiteral({ callee, arguments: args }: t.CallExpression): boolean {
  const isFreeze = isMember(callee) && builtInRead(callee.object) === 'Object' && staticKey(callee) === 'freeze';
  return isFreeze && args.every((each) => /^(Object|Array)Expression$/.test(unwrap(each).type));
}
