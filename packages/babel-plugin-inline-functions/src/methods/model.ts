// Classes, constructor functions and constant objects, as far as one file shows them.
import type * as t from '@babel/types';
import type { Surroundings, Variable } from '@inline/core/ast';

export type MemberKind = 'method' | 'get' | 'set' | 'constructor';

/** A statement of a block or of the program. */
export interface Position {
  holder: t.Program | t.BlockStatement;
  statement: t.Statement;
}

export interface Member {
  owner: Owner;
  key: string;
  kind: MemberKind;
  /** On the class or object itself, and not on its prototype. */
  isStatic: boolean;
  node: t.Function;
  /** Where it is named. */
  id: t.Node;
  /** Where its overloads are. */
  signatures: t.Node[];
  isMarked: boolean;
  /** It has `@noinline`. */
  isKept: boolean;
  /** Given by an assignment or a field, so that its owner is there before it. */
  isAssigned: boolean;
  /** The statement after which it is there. */
  position: Position | undefined;
}

/** What a key means. One that holds data has no member. */
export type Slot = Partial<Record<Exclude<MemberKind, 'constructor'>, Member>>;

export interface Owner {
  name: string;
  node: t.Class | t.ObjectExpression | t.FunctionDeclaration | t.FunctionExpression;
  /** The variable that always holds it, if there is one. */
  variable: Variable | undefined;
  /** A class's name inside itself. */
  inner: Variable | undefined;
  home: Surroundings;
  position: Position | undefined;
  statics: Map<string, Slot>;
  prototype: Map<string, Slot>;
  /** The keys of its instance fields. */
  fields: Set<string>;
  /** Its constructor, if that is written out. */
  maker: Member | undefined;
  /** Null if it extends nothing, and undefined if what it extends is not known. */
  base: Owner | null | undefined;
  /** A decorator, a spread or a computed key may give it anything. */
  isOpen: boolean;
}

export function slotsOf(owner: Owner, isStatic: boolean): Map<string, Slot> {
  return isStatic ? owner.statics : owner.prototype;
}

export interface Property {
  key: string;
  isStatic: boolean;
  isAccessor: boolean;
}

export function propertyOf(owner: Owner, key: string, isStatic: boolean): Property {
  const { get, set } = slotsOf(owner, isStatic).get(key) ?? {};
  return { key, isStatic, isAccessor: !!(get ?? set) };
}

/** It and what it extends, as far as that is known. */
export function lineOf(owner: Owner): Owner[] {
  return owner.base ? [owner, ...lineOf(owner.base)] : [owner];
}

export function membersOf({ statics, prototype, maker }: Owner): Member[] {
  return [...statics.values(), ...prototype.values(), { maker }].flatMap((slot) =>
    Object.values(slot).flatMap((member) => member ?? []),
  );
}

export function nameOfMember({ owner, key, kind }: Member): string {
  return kind === 'constructor' ? `new ${owner.name}` : `${owner.name}.${key}`;
}

export function isWithin(around: Surroundings | undefined, scope: t.Node): boolean {
  return !!around && (around.scope === scope || isWithin(around.outer, scope));
}
