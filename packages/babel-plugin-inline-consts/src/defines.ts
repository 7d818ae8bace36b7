import type * as t from '@babel/types';
import { array, literal, object, property } from '@inline/core/ast';
import type { JsonValue } from './options';

/** `['process', 'env', 'STAGE']` */
export type Path = readonly string[];

/** The option `define`. */
export class Defines {
  private readonly values: Map<string, JsonValue>;
  /** `process` and `process.env`, for `process.env.STAGE`. */
  private readonly prefixes = new Set<string>();
  private readonly lastNames: string[];

  constructor(define: Record<string, JsonValue>) {
    this.values = new Map(Object.entries(define));
    this.lastNames = [...this.values.keys()].map((key) => key.split('.').at(-1)!);
    for (const key of this.values.keys()) {
      const names = key.split('.');
      while (names.pop() && names.length > 0) this.prefixes.add(names.join('.'));
    }
  }

  get isEmpty(): boolean {
    return this.values.size === 0;
  }

  mayOccurIn(code: string): boolean {
    return this.lastNames.some((name) => code.includes(name));
  }

  /** Whether the path is exactly a key of `define`. */
  hasKey(path: Path): boolean {
    return this.values.has(keyOf(path));
  }

  /** The value of a defined name, or of a member of one. */
  valueAt(path: Path): JsonValue | undefined {
    for (const spelling of spellingsOf(path)) if (this.hasKey(spelling)) return this.values.get(keyOf(spelling));
    const parent = path.length > 1 ? this.valueAt(path.slice(0, -1)) : undefined;
    const key = path.at(-1)!;
    return typeof parent === 'object' && parent !== null && Object.hasOwn(parent, key)
      ? (parent as Record<string, JsonValue>)[key]
      : undefined;
  }

  /** Whether the path is the start of a longer defined name. */
  isPrefix(path: Path): boolean {
    return keyOf(path) === 'globalThis' || spellingsOf(path).some((spelling) => this.prefixes.has(keyOf(spelling)));
  }
}

/** Escapes dots, since `a['b.c']` is not `a.b.c`. */
function keyOf(path: Path): string {
  return path.map((name) => (name === 'import.meta' ? name : name.replaceAll('.', '\\.'))).join('.');
}

export function withoutGlobalThis(path: Path): Path {
  return path.length > 1 && path[0] === 'globalThis' ? withoutGlobalThis(path.slice(1)) : path;
}

function spellingsOf(path: Path): Path[] {
  const bare = withoutGlobalThis(path);
  return [path, bare, ['globalThis', ...bare]];
}

export function expressionOf(value: JsonValue): t.Expression {
  if (typeof value !== 'object' || value === null) return literal(value);
  if (Array.isArray(value)) return array(value.map(expressionOf));
  return object(Object.entries(value).map(([key, member]) => property(key, expressionOf(member))));
}
