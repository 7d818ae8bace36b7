import type * as t from '@babel/types';
import { array, isGlobal, isMember, literal, object, property, staticKey, unwrap } from '@inline/core';
import type { JsonValue } from './options';

/** The option `define`. */
export class Defines {
  private readonly values: Map<string, JsonValue>;
  private readonly lastNames: string[];

  constructor(define: Record<string, JsonValue>) {
    this.values = new Map(Object.entries(define));
    this.lastNames = [...this.values.keys()].map((key) => key.split('.').at(-1)!);
  }

  mayOccurIn(code: string): boolean {
    return this.lastNames.some((name) => code.includes(name));
  }

  /** The value of a defined name, or of a member of one. */
  valueOf(read: t.Node): JsonValue | undefined {
    const path = this.values.size > 0 ? pathOf(read) : undefined;
    if (path === undefined) return undefined;
    if (this.values.has(path) || !isMember(read)) return this.values.get(path);
    const holder = this.valueOf(unwrap(read.object));
    const key = staticKey(read)!;
    return typeof holder === 'object' && holder !== null && Object.hasOwn(holder, key)
      ? (holder as Record<string, JsonValue>)[key]
      : undefined;
  }
}

/** `process.env.NODE_ENV`, if no declaration hides `process`. */
function pathOf(expression: t.Node): string | undefined {
  const node = unwrap(expression);
  if (node.type === 'Identifier') return isGlobal(node, node.name) ? node.name : undefined;
  if (node.type === 'MetaProperty') return node.meta.name === 'import' ? 'import.meta' : undefined;
  if (!isMember(node)) return undefined;
  const key = staticKey(node);
  // `a['b.c']` is not `a.b.c`.
  const holder = key === undefined || key.includes('.') ? undefined : pathOf(node.object);
  return holder && `${holder}.${key}`;
}

export function expressionOf(value: JsonValue): t.Expression {
  if (typeof value !== 'object' || value === null) return literal(value);
  if (Array.isArray(value)) return array(value.map(expressionOf));
  return object(Object.entries(value).map(([key, member]) => property(key, expressionOf(member))));
}
