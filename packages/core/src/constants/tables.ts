import type * as t from '@babel/types';
import { builtInRead } from '../analyse/built-ins';
import { constantOf, type Constant } from '../analyse/constants';
import { variableOf } from '../ast/annotations';
import { staticKey } from '../ast/names';
import { enumMembers, isMember, isWrapper, unwrap } from '../ast/nodes';

/** The known members of an object that never changes. A missing key means unknown, not absent. */
export type Table = Map<string, Value | undefined> & { isFrozen?: boolean };
export type Value = Constant | Table;
export type Literal = t.ObjectExpression | t.ArrayExpression;

export function asConstant(value: Value | undefined): Constant | undefined {
  return value instanceof Map ? undefined : value;
}

export function asLiteral(expression: t.Node): Literal | undefined {
  const node = unwrap(expression);
  return node.type === 'ObjectExpression' || node.type === 'ArrayExpression' ? node : undefined;
}

/** The literal in `Object.freeze({ … })`. */
export function frozenLiteral(expression: t.Node): t.Node | undefined {
  const node = unwrap(expression);
  if (node.type !== 'CallExpression' || node.arguments.length !== 1 || !isMember(node.callee)) return undefined;
  const freezes = builtInRead(node.callee.object) === 'Object' && staticKey(node.callee) === 'freeze';
  return freezes && asLiteral(node.arguments[0]) ? node.arguments[0] : undefined;
}

/** `… as const`, or the flag that stands for it in a source whose types are erased. */
export function isAsConst(node: t.Node): boolean {
  if (node.extra?.asConst) return true;
  if (!isWrapper(node)) return false;
  const type = (node as t.TSAsExpression).typeAnnotation as t.Node | undefined;
  const name = type?.type === 'TSTypeReference' && type.typeName.type === 'Identifier' && type.typeName.name;
  return name === 'const' || isAsConst(node.expression);
}

/** The members of a literal, right after it is evaluated. */
export function literalTable(literal: Literal, valueOf: (node: t.Node) => Value | undefined): Table {
  const table: Table = new Map();
  if (literal.type === 'ArrayExpression') {
    for (const [index, element] of literal.elements.entries()) {
      if (element?.type === 'SpreadElement') return table;
      if (element) table.set(String(index), valueOf(element));
    }
    return table.set('length', { value: literal.elements.length });
  }
  for (const property of literal.properties) {
    const key = property.type === 'SpreadElement' ? undefined : constantKey(property, valueOf);
    // A spread, or a key that is not known, may replace any member before it.
    if (key === undefined) table.clear();
    else
      table.set(key, property.type === 'ObjectProperty' && key !== '__proto__' ? valueOf(property.value) : undefined);
  }
  return table;
}

/** The key of a member or a property, if it is written out or is a constant. */
export function constantKey(
  node: Parameters<typeof staticKey>[0],
  valueOf: (node: t.Node) => Value | undefined,
): string | undefined {
  if (!node.computed) return staticKey(node);
  const key = asConstant(valueOf(isMember(node) ? node.property : node.key));
  return key && String(key.value);
}

/** The members of an enum. One without an initialiser is the previous number plus one. */
export function enumTable(node: t.TSEnumDeclaration, valueOf: (node: t.Node) => Value | undefined): Table {
  const table: Table = new Map();
  const lookUp = (read: t.Node): Constant | undefined => {
    const isOwnMember = isMember(read) && variableOf(read.object) === variableOf(node.id);
    if (isOwnMember) return asConstant(table.get(staticKey(read) ?? ''));
    return asConstant(read.type === 'Identifier' && table.has(read.name) ? table.get(read.name) : valueOf(read));
  };
  let next: Constant | undefined = { value: 0 };
  for (const { id, initializer } of enumMembers(node)) {
    const member: Constant | undefined = initializer ? constantOf(initializer, lookUp) : next;
    const name = id.type === 'Identifier' ? id.name : id.value;
    if (name !== '__proto__') table.set(name, member);
    next = typeof member?.value === 'number' ? { value: member.value + 1 } : undefined;
  }
  return table;
}
