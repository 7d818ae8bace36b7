import type * as t from '@babel/types';
import { builtInRead } from '../analyse/built-ins';
import { typeOf } from '../analyse/value-types';
import { Flag, hasFlag, variableOf } from '../ast/annotations';
import { isCall, isClass, isMember, isWrapper, keyOf, unwrap, variableRead } from '../ast/nodes';
import type { Variable } from '../ast/variable';
import { eachChild } from '../ast/walk';
import type { Property } from './model';
import { isWritten } from './references';

const REFLECTION = /^(assign|set|define(Property|Properties)|deleteProperty|setPrototypeOf)$/;

/** Stands for any class. */
const ANY = undefined;

/** What the code of one file could do to the members of a class or object. The promise rules out other files. */
export class Tampering {
  /** The objects on which each key is written or deleted. */
  private readonly writes = new Map<string | undefined, t.Node[]>();
  private readonly deletes = new Map<string | undefined, t.Node[]>();
  /** As in `spyOn(object, 'key')`. */
  private readonly quoted = new Set<string>();
  private isReflective = false;
  /** The variables whose value gets out, and those whose prototype does. */
  private readonly escaped = new Set<Variable | undefined>();
  private readonly exposed = new Set<Variable | undefined>();

  constructor(program: t.Program, definitions: ReadonlySet<t.Node>) {
    const visit = (node: t.Node, parent: t.Node, key: string): void => {
      if (isMember(node)) this.noteMember(node, parent, key, definitions.has(node));
      else if (isCall(node))
        for (const each of node.arguments) if (each.type === 'StringLiteral') this.quoted.add(each.value);
      const variable = variableOf(node);
      if (variable && !isClass(node) && !hasFlag(node, Flag.Binding) && !keepsValue(parent, key))
        this.escaped.add(variable);
      eachChild(node, (child, childKey) =>
        isWrapper(node) ? visit(child, parent, key) : visit(child, node, childKey),
      );
    };
    visit(program, program, 'body');
  }

  /** `isLoose`: it is known by more than these names. */
  mayReplace(names: (Variable | undefined)[], { key, isStatic, isAccessor }: Property, isLoose: boolean): boolean {
    const isNamed = (node: t.Node): boolean => !!variableRead(node) && names.includes(variableRead(node));
    // To assign an accessor is to run it.
    const changes = isAccessor ? this.deletes : this.writes;
    const objects = [...(changes.get(key) ?? []), ...(changes.get(undefined) ?? [])];
    const mayWrite = objects.length > 0 || this.quoted.has(key) || this.isReflective;
    const isOut = isLoose || this.hasEscaped(names);
    if (isStatic) return objects.some(isNamed) || (mayWrite && (isOut || this.escaped.has(ANY)));
    const isItsPrototype = (node: t.Node): boolean =>
      isMember(node) &&
      keyOf(node) === 'prototype' &&
      (isNamed(unwrap(node.object)) || !definedBy(unwrap(node.object)));
    const isExposed = this.exposed.has(ANY) || names.some((name) => name && this.exposed.has(name));
    return objects.some(isItsPrototype) || (mayWrite && isExposed);
  }

  /** Whether `X.prototype = …` may happen. */
  mayGetNewPrototype(names: (Variable | undefined)[]): boolean {
    return !!this.writes.get('prototype')?.some((node) => !definedBy(node) || names.includes(variableRead(node)));
  }

  get deletesAny(): boolean {
    return this.deletes.size > 0;
  }

  isWritten(key: string): boolean {
    return this.writes.has(key);
  }

  hasEscaped(names: (Variable | undefined)[]): boolean {
    return names.some((name) => name && this.escaped.has(name));
  }

  private noteMember(
    node: t.MemberExpression | t.OptionalMemberExpression,
    parent: t.Node,
    key: string,
    isDefinition: boolean,
  ): void {
    const [name, object] = [keyOf(node), unwrap(node.object)];
    const isBuiltIn = ['Object', 'Reflect'].includes(builtInRead(object) ?? '');
    const isReadFrom = isMember(parent) && key === 'object';
    if (isWritten(node)) {
      const isIndex = name === undefined && typeOf(node.property) === 'number';
      for (const changes of isDefinition || isIndex
        ? []
        : parent.type === 'UnaryExpression'
          ? [this.writes, this.deletes]
          : [this.writes])
        if (!changes.get(name)?.push(object)) changes.set(name, [object]);
    } else if (name === 'prototype' && !isReadFrom) this.exposed.add(definedBy(object));
    else if (
      name === 'constructor' &&
      !(isReadFrom && !isWritten(parent)) &&
      !keepsValue(parent, key === 'object' ? '' : key)
    )
      this.escaped.add(ANY);
    if (name === '__proto__' || (isBuiltIn && name === 'getPrototypeOf')) this.exposed.add(ANY);
    this.isReflective ||=
      name === '__proto__' || /^__define[GS]etter__$/.test(name ?? '') || (isBuiltIn && REFLECTION.test(name ?? ''));
  }
}

/** The variable that `node` reads, if that is surely the only name of a class or function. */
function definedBy(node: t.Node): Variable | undefined {
  const variable = variableRead(node);
  const isDefinition =
    variable &&
    (/^(class|function|self|global|import)$/.test(variable.kind) || /Class|Function/.test(variable.init?.type ?? ''));
  return isDefinition ? variable : undefined;
}

function keepsValue(parent: t.Node, key: string): boolean {
  return (
    (isMember(parent) && key === 'object') ||
    key === 'callee' ||
    key === 'superClass' ||
    parent.type === 'BinaryExpression' ||
    parent.type === 'ExportSpecifier' ||
    parent.type === 'ExportDefaultDeclaration'
  );
}
