// Whether a statement or an expression only creates things: functions, classes, namespaces, literals, empty
// collections, and instances whose constructors only store values.
//
//     export const cache = new Map();    yes        export const cache = load();    no
import type * as t from '@babel/types';
import { Flag, hasFlag, variableOf } from '../ast/annotations';
import { staticKey } from '../ast/names';
import {
  declaredBy,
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
import type { Variable } from '../ast/variable';
import { builtInRead, isBuiltInMember } from './built-ins';
import { constantOf, type Constant } from './constants';
import { conversionRunsCode, isMovable } from './effects';
import { classHeldBy, declaresField, mayHaveAccessor, valuesStoredBy } from './plain-classes';

/** Options that relax `runsNoCode`. By default the code may not throw, write, or read anything that can change. */
export interface Allowances {
  /** Accepts code that may throw: `class A extends B {}` if B is no class, `static [key]` if `key` is `prototype`. */
  mayThrow?: boolean;
  /** The value of an expression that uses named constants. */
  valueOfConstant?: (node: t.Node) => Constant | undefined;
  /** Accepts further statements and expressions. */
  isHarmless?: (node: t.Node) => boolean;
  /** Whether no code has had the chance to change a class that was defined earlier, say by giving it a setter. */
  isIntact?: (owner: t.Class) => boolean;
  /** Whether an expression is an import that surely holds a class. */
  isImportedClass?: (node: t.Node) => boolean;
}

const MAX_TYPED_ARRAY_LENGTH = 2 ** 20;

export function runsNoCode(root: t.Node, allowances: Allowances): boolean {
  const { mayThrow, valueOfConstant = constantOf, isHarmless, isIntact, isImportedClass } = allowances;
  /** The intact classes met so far, and the same by their inner names. */
  const intact = new Set<t.Class>();
  const byInnerName = new Map<Variable | undefined, t.Class>();
  const constructing = new Set<t.Class>();

  function check(given: t.Node | null | undefined): boolean {
    const node = given && unwrap(withoutExport(given));
    if (!node || isTypeOnly(node)) return true;
    if (isDecorated(node) || !hasPlainKey(node)) return false;
    if (isHarmless?.(node)) return true;
    if (isFunction(node)) return !node.params.some(isDecorated);
    if (isClass(node)) return (!node.superClass || isPlainBase(node.superClass)) && all(meet(node).body.body);
    switch (node.type) {
      case 'EmptyStatement':
      case 'ImportDeclaration':
      case 'ExportAllDeclaration':
      case 'ExportNamedDeclaration':
        return true;
      case 'VariableDeclaration':
        return !isUsing(node) && all(node.declarations);
      case 'VariableDeclarator':
        return node.id.type === 'Identifier' && check(node.init);
      case 'ArrayExpression':
        return all(node.elements);
      case 'ObjectExpression':
        return all(node.properties);
      case 'ObjectProperty':
        return check(node.value);
      case 'ClassProperty':
      case 'ClassPrivateProperty':
        return !node.static || check(node.value);
      case 'TSModuleDeclaration':
        return (!variableOf(node.id)?.redeclared || addsToClass(node)) && check(node.body);
      case 'TSModuleBlock':
        return all(node.body);
      case 'NewExpression':
        return createsCollection(node) || createsInstance(node);
      case 'MemberExpression':
        if (readsStaticField(node)) return true;
        break;
      case 'CallExpression':
        if (isFreeze(node)) return node.arguments.every(canBeFrozen);
        if (createsSymbol(node)) return node.arguments.every((each) => valueOfConstant(each));
    }
    // Any other statement may loop for ever, or jump over what follows.
    return !node.type.endsWith('Statement') && (isMovable(node) || valueOfConstant(node) !== undefined);
  }

  function all(nodes: (t.Node | null)[]): boolean {
    return nodes.every(check);
  }

  function isPlainBase(expression: t.Node): boolean {
    const base = unwrap(expression);
    if (mayThrow && variableRead(base)) return true;
    return builtInRead(base) === 'Error' || !!classAt(base) || !!isImportedClass?.(base);
  }

  function meet(owner: t.Class): t.Class {
    const inner = variableOf(owner.type === 'ClassDeclaration' ? owner : (owner.id ?? owner));
    if (inner) byInnerName.set(inner, owner);
    intact.add(owner);
    return owner;
  }

  function classAt(expression: t.Node): t.Class | undefined {
    const node = unwrap(expression);
    const variable = variableRead(node);
    return byInnerName.get(variable) ?? (hasFlag(node, Flag.Initialised) ? classHeldBy(variable) : undefined);
  }

  /** The class that `name` holds and its base classes, if all are intact. `seen` ends `class A extends A {}`. */
  function intactChain(name: t.Node, seen: t.Class[] = []): t.Class[] | undefined {
    const owner = classAt(name);
    if (!owner || seen.includes(owner) || !(intact.has(owner) || isIntact?.(owner))) return undefined;
    const chain = [...seen, meet(owner)];
    return owner.superClass ? intactChain(owner.superClass, chain) : chain;
  }

  function createsInstance({ callee, arguments: args }: t.NewExpression): boolean {
    const chain = intactChain(callee);
    const values = chain && valuesStoredBy(chain);
    // With a field such as `next = new Link()`, the constructor of Link would call itself for ever.
    if (!values || constructing.has(chain[0]) || !all(args)) return false;
    constructing.add(chain[0]);
    const onlyStores = all(values);
    constructing.delete(chain[0]);
    return onlyStores;
  }

  /** A namespace that merges with a class assigns its exports to that class, which may have a setter or refuse. */
  function addsToClass({ id, body }: t.TSModuleDeclaration): boolean {
    const owner = classHeldBy(variableOf(id));
    if (!owner || owner.superClass || body?.type !== 'TSModuleBlock') return false;
    const isWritable = ({ name }: Variable): boolean =>
      !(name in Function.prototype) && name !== 'prototype' && !mayHaveAccessor([owner], name, true);
    return (intact.has(owner) || !!isIntact?.(owner)) && body.body.flatMap(declaredBy).every(isWritable);
  }

  /** `Vec.ZERO` */
  function readsStaticField(node: t.MemberExpression): boolean {
    const [chain, key] = [intactChain(node.object), staticKey(node)];
    return !!chain && key !== undefined && declaresField(chain[0], key, true) && !mayHaveAccessor(chain, key, true);
  }

  /** Not every new object: freezing a typed array throws. */
  function canBeFrozen(argument: t.Node): boolean {
    const node = unwrap(argument);
    if (node.type === 'NewExpression') return createsInstance(node);
    return (node.type === 'ObjectExpression' || node.type === 'ArrayExpression') && check(node);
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

function isFreeze({ callee }: t.CallExpression): boolean {
  return isMember(callee) && builtInRead(callee.object) === 'Object' && staticKey(callee) === 'freeze';
}
