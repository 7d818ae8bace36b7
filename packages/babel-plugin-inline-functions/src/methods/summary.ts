// The result of the escape analysis for one class or object in one file, and the questions that it answers.
import type * as t from '@babel/types';
import { typeOf } from '@inline/core/analyse';
import { isFunction, unwrap, variableRead, type Variable } from '@inline/core/ast';
import type { Property } from './model';
import type { ValueUse } from './uses';

/**
 * Something that may refer to an object. A function stands for its `this`, any other node for its own value, and the
 * string `key()` for the result of every method call with that key.
 */
export type Reference = Variable | t.Node | string;

/** A property that an object gets where it is written, or by an assignment. The key is undefined if it is computed. */
export interface Definition {
  key: string | undefined;
  value?: t.Node;
}

/** What the analysis knows about a file as a whole. */
export interface FileFacts {
  readonly anyClass: Summary;
  readonly unknownClass: Summary;
  readonly anyThis: Summary;
  /** It uses `__proto__` or the like, so any object that it writes may be a class or a prototype. */
  readonly mayAliasAnyClass: boolean;
  mayWriteAnywhere(property: Property): boolean;
}

const BUILT_IN_METHODS = /^(call|apply|bind|toString|hasOwnProperty|isPrototypeOf|propertyIsEnumerable)$/;

/** The keys that are assigned or deleted. Undefined is a computed key. */
export class Writes {
  readonly keys = new Set<string | undefined>();
  private readonly deleted = new Set<string | undefined>();
  /** `list[i] = …`, where `i` is a number. */
  private hasIndex = false;

  add({ key, access, isDelete }: ValueUse & { kind: 'set' }): void {
    if (key === undefined && typeOf(access.property) === 'number') this.hasIndex = true;
    else for (const keys of isDelete ? [this.keys, this.deleted] : [this.keys]) keys.add(key);
  }

  mayChange({ key, isAccessor }: Property): boolean {
    // An assignment runs an accessor and leaves it in place.
    const keys = isAccessor ? this.deleted : this.keys;
    return keys.has(key) || keys.has(undefined) || (this.hasIndex && String(Number(key)) === key);
  }
}

/** The uses of the class or object itself, or those of its prototype. */
export class ObjectUses {
  readonly references = new Set<Reference>();
  readonly writes = new Writes();
  /** It is also held somewhere other than in its own variable. */
  isAliased = false;
}

export class Summary {
  readonly object = new ObjectUses();
  readonly prototype = new ObjectUses();
  /** It or its prototype is passed, returned or stored where the analysis cannot follow. */
  escapes = false;
  /** Other files may have a reference to the class or object. */
  isShared = false;
  /** It may have a method whose code is not known: `{ mute: getMute() }`, or a static of an unknown base class. */
  hasUnknownMethod = false;
  /** The keys of the methods that are called on it. */
  readonly invoked = new Set<string | undefined>();
  readonly allocations: t.NewExpression[] = [];
  readonly definitions: Definition[] = [];
  /** For each key, whether all its values are functions of this file. Undefined stands for all keys together. */
  readonly isKnownMethod = new Map<string | undefined, boolean>();

  constructor(readonly file: FileFacts) {}

  /** Records a property. Returns its value if that is a function of this file. */
  define(definition: Definition): t.Function | undefined {
    const value = definition.value && unwrap(definition.value);
    const variable = value && variableRead(value);
    const held = variable && !variable.reassigned && variable.init ? variable.init : value;
    const fn = held && isFunction(held) ? held : undefined;
    this.definitions.push(definition);
    for (const key of [definition.key, undefined])
      this.isKnownMethod.set(key, !!fn && this.isKnownMethod.get(key) !== false);
    this.hasUnknownMethod ||= !fn && ((value && typeOf(value)) ?? 'function') === 'function';
    return fn;
  }

  /** The uses of the object or its prototype, plus those of unknown references that may point to it. */
  possibleUses(isStatic: boolean): ObjectUses[] {
    const { anyClass, unknownClass, anyThis } = this.file;
    if (!isStatic) return [this.prototype, unknownClass.prototype];
    return [this.object, anyClass.object, ...(this.hasUnknownMethod ? [anyThis.object] : [])];
  }

  mayBeAliased(isStatic: boolean): boolean {
    return this.file.mayAliasAnyClass || this.possibleUses(isStatic).some(({ isAliased }) => isAliased);
  }
}

/** Whether unknown code may get the object, as an argument or as `this`. Takes one summary for each file. */
export function mayEscape(summaries: Summary[]): boolean {
  const callsKnownCode = (key: string | undefined): boolean => {
    const answers = summaries.flatMap(({ isKnownMethod }) => isKnownMethod.get(key) ?? []);
    return answers.length > 0 ? answers.every(Boolean) : BUILT_IN_METHODS.test(key ?? '');
  };
  return summaries.some(
    ({ escapes, file, invoked }) => escapes || file.anyClass.escapes || ![...invoked].every(callsKnownCode),
  );
}

/** Whether these files may assign or delete the property, on an object that does not escape. */
export function mayWrite(summaries: Summary[], property: Property): boolean {
  const { isStatic } = property;
  if (summaries.some((each) => each.possibleUses(isStatic).some(({ writes }) => writes.mayChange(property))))
    return true;
  // One file may write through an alias that another has made, so a write of that key on any object counts.
  return (
    summaries.some((each) => each.mayBeAliased(isStatic)) &&
    summaries.some(({ file }) => file.mayWriteAnywhere(property))
  );
}
