// What one file shows of its classes, constructor functions, constant objects and namespaces, and of their members.
import type * as t from '@babel/types';
import type { Surroundings, Variable } from '@inline/core/ast';

export type MemberKind = 'method' | 'get' | 'set' | 'constructor';

/** A statement, and the block or program that holds it. */
export interface Position {
  holder: t.Program | t.BlockStatement;
  statement: t.Statement;
}

export interface Member {
  owner: ClassLike;
  key: string;
  kind: MemberKind;
  /** On the class or object itself, and not on its prototype. */
  isStatic: boolean;
  node: t.Function;
  /** Its key, or the target of the assignment that defines it. */
  id: t.Node;
  /** The keys of its TypeScript overloads. */
  signatures: t.Node[];
  isMarked: boolean;
  /** Its only mark is that of its class, so its skips do not warn. */
  isMarkedByClass: boolean;
  /** It has `@noinline`. */
  isNoinline: boolean;
  /** Defined by an assignment or a field, so its owner exists for a while without it. */
  isAssigned: boolean;
  /** The statement that defines it. */
  position: Position | undefined;
}

/** The method or the accessors under one key. Empty for a data property. */
export type Slot = Partial<Record<Exclude<MemberKind, 'constructor'>, Member>>;

/** A class, a constructor function, a constant object or a namespace. All members of the last two count as static. */
export interface ClassLike {
  name: string;
  node: t.Class | t.ObjectExpression | t.FunctionDeclaration | t.FunctionExpression | t.TSModuleDeclaration;
  /** The variable that always holds it, or the object that it is nested in, if there is one. */
  variable: Variable | undefined;
  /** The keys that lead to it from `variable`: `['vec']` for the inner object of `const math = { vec: { … } }`. */
  path: string[];
  /** The objects or namespaces that are written inside it, by key. */
  nested: Map<string | undefined, ClassLike>;
  /** The namespaces that merge with a class. Its `statics` have their members too. */
  merged: ClassLike[];
  /** The separate binding that a class or a named function expression has for its name, inside itself. */
  inner: Variable | undefined;
  /** Where it is declared. */
  home: Surroundings;
  position: Position | undefined;
  statics: Map<string, Slot>;
  prototype: Map<string, Slot>;
  /** The keys of its instance fields. */
  fields: Set<string>;
  /** The instance fields that start as a function, and may be replaced. These are in no slot. */
  functionFields: Map<string, Member>;
  /** Its constructor, unless that is implicit. */
  ctor: Member | undefined;
  /** Null if it extends nothing, and undefined if its base class is unknown. */
  base: ClassLike | null | undefined;
  /** It has a decorator, a spread or a computed key, which may add or replace any member. */
  hasUnknownMembers: boolean;
}

/** A constant object or a namespace, which has no prototype and no instances. */
export function isObject({ node }: ClassLike): boolean {
  return node.type === 'ObjectExpression' || node.type === 'TSModuleDeclaration';
}

/** A nested object, or a namespace that merges with a class. Its uses are not followed, so its methods need a guard. */
export function isPart({ node, path, variable }: ClassLike): boolean {
  return path.length > 0 || (node.type === 'TSModuleDeclaration' && variable?.kind === 'class');
}

export function slotsOf(owner: ClassLike, isStatic: boolean): Map<string, Slot> {
  return isStatic ? owner.statics : owner.prototype;
}

export interface Property {
  key: string;
  isStatic: boolean;
  isAccessor: boolean;
}

export function propertyOf(owner: ClassLike, key: string, isStatic: boolean): Property {
  const { get, set } = slotsOf(owner, isStatic).get(key) ?? {};
  return { key, isStatic, isAccessor: !!(get ?? set) };
}

/** `owner` and its known base classes, nearest first. */
export function inheritanceChain(owner: ClassLike): ClassLike[] {
  return owner.base ? [owner, ...inheritanceChain(owner.base)] : [owner];
}

/** `owner` and the objects that are nested in it, at any depth. */
export function withNested(owner: ClassLike): ClassLike[] {
  return [owner, ...[...owner.nested.values()].flatMap(withNested)];
}

export function membersOf({ statics, prototype, ctor }: ClassLike): Member[] {
  const members = [...statics.values(), ...prototype.values()].flatMap(({ method, get, set }) => [method, get, set]);
  return [...members, ctor].filter((member) => member !== undefined);
}

export function nameOfMember({ owner, key, kind }: Member): string {
  return kind === 'constructor' ? `new ${owner.name}` : `${owner.name}.${key}`;
}

export function isWithin(around: Surroundings | undefined, scope: t.Node): boolean {
  return !!around && (around.scope === scope || isWithin(around.outer, scope));
}
