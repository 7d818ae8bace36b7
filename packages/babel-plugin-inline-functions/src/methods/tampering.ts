import type * as t from '@babel/types';
import { builtInRead, typeOf } from '@inline/core/analyse';
import {
  eachChild,
  Flag,
  hasFlag,
  isCall,
  isClass,
  isFunction,
  isMember,
  isWrapper,
  keyOf,
  unwrap,
  variableOf,
  variableRead,
  type Member,
  type Variable,
} from '@inline/core/ast';
import type { Property } from './model';
import { isWritten, prototypeHolder } from './references';

const REFLECTION = /^(assign|set|define(Property|Properties)|deleteProperty|setPrototypeOf)$/;
const WAYS_TO_A_CLASS = new Set<string | undefined>(['prototype', 'constructor', '__proto__']);

/** Stands for any class. */
const ANY = undefined;

/** The variables that one class or object is known by, the outer one first. */
type Names = (Variable | undefined)[];

/** What the code of one file could do to the members of a class or object. The promise rules out other files. */
export class Tampering {
  /** The objects on which each key is written or deleted. Undefined is a computed key. */
  private readonly writes = new Map<string | undefined, t.Node[]>();
  private readonly deletes = new Map<string | undefined, t.Node[]>();
  /** As in `spyOn(object, 'key')`. */
  private readonly quoted = new Set<string>();
  private isReflective = false;
  /** The objects that are written under a computed number. */
  private readonly indexed: t.Node[] = [];
  /** What functions that are no instance's own do with `this`: the keys that they write, and whether they pass it on. */
  private readonly strayThis = { writes: new Set<string | undefined>(), getsOut: false };
  /** The variables whose value gets out, and those whose prototype does. */
  private readonly escaped = new Set<Variable | undefined>();
  private readonly exposed = new Set<Variable | undefined>();

  constructor(program: t.Program, definitions: ReadonlySet<t.Node>) {
    const visit = (node: t.Node, parent: t.Node, key: string, isStray: boolean): void => {
      if (isStray && node.type === 'ThisExpression') this.noteStrayThis(parent, key);
      if (isMember(node) && !definitions.has(node)) this.noteMember(node, parent, key);
      else if (isCall(node) || node.type === 'NewExpression') this.noteArguments(node.arguments);
      else if (node.type === 'ObjectProperty' && parent.type === 'ObjectPattern' && WAYS_TO_A_CLASS.has(keyOf(node)))
        this.loseTrack();
      else if (!keepsValue(parent, key)) this.noteValue(node);
      eachChild(node, (child, childKey) =>
        isWrapper(node)
          ? visit(child, parent, key, isStray)
          : visit(child, node, childKey, hasStrayThis(node) ?? isStray),
      );
    };
    visit(program, program, 'body', false);
  }

  get deletesAny(): boolean {
    return this.deletes.size > 0;
  }

  /** `isLoose`: it, or the prototype if that is asked about, is known by more than these names. */
  mayReplace(names: Names, { key, isStatic, isAccessor }: Property, isLoose: boolean): boolean {
    const isNamed = (node: t.Node): boolean => !!variableRead(node) && names.includes(variableRead(node));
    // To assign an accessor is to run it.
    const changes = isAccessor ? this.deletes : this.writes;
    const indexed = String(Number(key)) === key ? this.indexed : [];
    const objects = [...(changes.get(key) ?? []), ...(changes.get(undefined) ?? []), ...indexed];
    const mayWrite = objects.length > 0 || this.quoted.has(key) || this.isReflective;
    if (isStatic) {
      const mayBeIt = (node: t.Node): boolean => isNamed(node) || node.type === 'Super' || node.type === 'MetaProperty';
      return objects.some(mayBeIt) || (mayWrite && (isLoose || this.hasAlias(names, true)));
    }
    const mayBeItsPrototype = (node: t.Node): boolean => {
      const holder = prototypeHolder(node);
      const other = holder && definedBy(holder);
      // `window.Shape = Box; Shape.prototype.open = …`
      const mayBeAlias = other?.kind === 'global' && !builtInRead(holder!) && (!names[0] || this.hasEscaped(names));
      return !!holder && (isNamed(holder) || !other || mayBeAlias);
    };
    return objects.some(mayBeItsPrototype) || (mayWrite && (isLoose || this.hasAlias(names, false)));
  }

  /** Whether the class or object, or else its prototype, gets out. */
  hasAlias(names: Names, isStatic: boolean): boolean {
    const out = isStatic ? this.escaped : this.exposed;
    return out.has(ANY) || names.some((name) => name && out.has(name));
  }

  /** For an object that has functions from elsewhere as its methods: whether one may write `key` on it. */
  writesOnStrayThis(key: string): boolean {
    return this.strayThis.writes.has(key) || this.strayThis.writes.has(undefined);
  }

  get letsStrayThisOut(): boolean {
    return this.strayThis.getsOut;
  }

  /** Whether `X.prototype = …` may happen. */
  mayGetNewPrototype(names: Names): boolean {
    return !!this.writes.get('prototype')?.some((node) => !definedBy(node) || names.includes(variableRead(node)));
  }

  isWritten(key: string): boolean {
    return this.writes.has(key);
  }

  /** Whether it is given a member, which may be a function, other than where it is defined. */
  isWrittenOn(names: Names): boolean {
    const objects = [...this.writes.values(), this.indexed].flat();
    return objects.some((node) => !!variableRead(node) && names.includes(variableRead(node)));
  }

  hasEscaped(names: Names): boolean {
    return names.some((name) => name && this.escaped.has(name));
  }

  private loseTrack(): void {
    this.escaped.add(ANY);
    this.exposed.add(ANY);
  }

  private noteStrayThis(parent: t.Node, key: string): void {
    if (isMember(parent) && isWritten(parent) && key === 'object') {
      if (typeOf(parent.property) !== 'number' || keyOf(parent)) this.strayThis.writes.add(keyOf(parent));
    } else this.strayThis.getsOut ||= !keepsValue(parent, key);
  }

  private noteValue(node: t.Node): void {
    const variable = isClass(node) || hasFlag(node, Flag.Binding) ? undefined : variableOf(node);
    if (variable || (node.type === 'MetaProperty' && node.meta.name === 'new')) this.escaped.add(variable);
    // `const { assign } = Object;`
    if (!isReflector(node)) return;
    this.isReflective = true;
    this.loseTrack();
  }

  private noteArguments(args: t.Node[]): void {
    for (const each of args.map(unwrap)) if (each.type === 'StringLiteral') this.quoted.add(each.value);
  }

  private noteMember(node: Member, parent: t.Node, key: string): void {
    const [name, object] = [keyOf(node), unwrap(node.object)];
    const isReadFrom = isMember(parent) && key === 'object';
    const holder =
      key === 'callee'
        ? prototypeHolder(object)
        : name === 'prototype' && !isReadFrom && !isWritten(node)
          ? object
          : undefined;
    if (holder) this.exposed.add(definedBy(holder));
    if (name === 'constructor' && (isReadFrom ? isWritten(parent) : !isWritten(node) && !keepsValue(parent, key)))
      this.escaped.add(ANY);
    if (name === '__proto__' || (isReflector(object) && name === 'getPrototypeOf')) this.loseTrack();
    this.isReflective ||=
      /^__(proto|define[GS]etter)__$/.test(name ?? '') || (isReflector(object) && REFLECTION.test(name ?? ''));
    if (!isWritten(node)) return;
    if (name === undefined && typeOf(node.property) === 'number') return void this.indexed.push(object);
    for (const changes of parent.type === 'UnaryExpression' ? [this.writes, this.deletes] : [this.writes])
      if (!changes.get(name)?.push(object)) changes.set(name, [object]);
  }
}

/** Undefined for a node that has no `this` of its own. */
function hasStrayThis(node: t.Node): boolean | undefined {
  if (/^Class\w*(Method|Property)$/.test(node.type)) return (node as t.ClassMethod).static;
  return node.type === 'StaticBlock' || (isFunction(node) && node.type !== 'ArrowFunctionExpression')
    ? true
    : undefined;
}

function isReflector(node: t.Node): boolean {
  return ['Object', 'Reflect'].includes(builtInRead(node) ?? '');
}

/** The variable that `node` reads, if that is surely the only name of a class or function. */
function definedBy(node: t.Node): Variable | undefined {
  const variable = variableRead(node);
  if (!variable || variable.kind === 'import') return variable;
  if (variable.kind === 'global') return variable.reassigned ? undefined : variable;
  const isDefinition =
    /^(class|function|self)$/.test(variable.kind) || /Class|Function/.test(variable.init?.type ?? '');
  return isDefinition && !variable.reassigned ? variable : undefined;
}

function keepsValue(parent: t.Node, key: string): boolean {
  return (
    (isMember(parent) && key === 'object') ||
    key === 'callee' ||
    key === 'superClass' ||
    /^(BinaryExpression|ExportSpecifier|ExportDefaultDeclaration)$/.test(parent.type)
  );
}
