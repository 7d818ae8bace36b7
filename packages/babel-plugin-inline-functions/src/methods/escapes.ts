// Escape analysis for the classes and objects of one file: which of their members may be replaced? It ignores the
// order of statements. Code that is given a class may replace any member, and an assignment replaces one.
//
//     for (const Class of [User, Team]) applyMixin(Class, mixin);        User.prototype.save = spy;
import type * as t from '@babel/types';
import { builtInRead } from '@inline/core/analyse';
import {
  eachChild,
  Flag,
  hasFlag,
  isCall,
  isClass,
  isFunction,
  isGlobal,
  isMember,
  isTypeOnly,
  keyOf,
  nameOf,
  unwrap,
  variableOf,
  variableRead,
  type Member as Access,
} from '@inline/core/ast';
import { exportsOf } from './find-members';
import { append } from './maps';
import type { Property } from './model';
import { Summary, Writes, type Definition, type FileFacts, type ObjectUses, type Reference } from './summary';
import {
  ESCAPE,
  EXPORTS,
  isExports,
  isInspection,
  READ,
  SHARE,
  UNFOLLOWED,
  useOf,
  useOfAssigned,
  type ValueUse,
} from './uses';

/** `x.constructor`, `new.target`, the `super` of `super.prototype` or `Object.getPrototypeOf(x)`, which may be any class. */
const ANY_CLASS = '<any class>';
/** The `C` of `C.prototype`, if `C` is a parameter or the like. Another file may pass one of our classes as `C`. */
const UNKNOWN_CLASS = '<unknown class>';
/** The `this` of every function but an instance method, since such a function may become a method of any object. */
const ANY_THIS = '<any this>';

/** The result of `x[key]()`, which may call any method. */
const COMPUTED_CALL = '[]()';

const KEYS_TO_CLASS = new Set<string | undefined>(['constructor', '__proto__']);
const REFLECTIVE_WRITE = /^(assign|set|define(Property|Properties)|deleteProperty|setPrototypeOf)$/;

interface Options {
  /** The summary of the class that it extends. */
  base?: Summary;
  /** The references to its prototype. */
  toPrototype?: Reference[];
  /** It is a class or a constructor function, so `X[key]` may be its prototype. */
  hasPrototype?: boolean;
}

export class EscapeAnalysis implements FileFacts {
  /** Each `lib.Shape` and `lib.shapes.Square`, where `lib` is imported. An access comes before those inside it. */
  readonly importedMembers: Access[] = [];
  /** The imports, and members of imports, that are read as `const { Shape } = lib` or `lib[name]`. */
  readonly unpackedImports = new Set<Reference | undefined>();
  /** Every property write in the file, whatever its object. */
  readonly writes = new Writes();
  private readonly uses = new Map<Reference, ValueUse[]>([
    [EXPORTS, [SHARE]],
    [UNFOLLOWED, [SHARE]],
  ]);
  /** The properties of each object literal, and the static members of each class. */
  private readonly definitions = new Map<Reference, Definition[]>();
  /** The strings passed to any call. Each may name a property that is replaced, as in `spyOn(object, 'key')`. */
  private readonly stringArguments = new Set<string>();
  private readonly getterKeys = new Set<string | undefined>();
  private writesByReflection = false;
  mayAliasAnyClass = false;
  readonly anyClass: Summary;
  readonly unknownClass: Summary;
  readonly anyThis: Summary;

  /** `memberDefinitions`: the targets of assignments such as `X.prototype.m = function`, which replace nothing. */
  constructor(
    program: t.Program,
    private readonly memberDefinitions: ReadonlySet<t.Node>,
  ) {
    const visit = (node: t.Node, use: ValueUse, thisOwner: t.Node, fn: t.Node): void => {
      this.record(node, use, thisOwner);
      eachChild(node, (child, key) => {
        if (isTypeOnly(child) || (key === 'object' && isExports(node))) return;
        const isInside = key !== 'key' && key !== 'decorators';
        const returnsThis = node.type === 'ReturnStatement' && child.type === 'ThisExpression' && fn === thisOwner;
        const method = returnsThis && isFunction(fn) && 'kind' in fn && fn.kind === 'method' ? keyOf(fn) : undefined;
        if (method) append(this.uses, fn, { kind: 'alias', to: COMPUTED_CALL });
        visit(
          child,
          method ? { kind: 'alias', to: resultOfCall(method) } : useOf(node, key, child, use),
          isInside && bindsThis(node) ? node : thisOwner,
          isInside && isFunction(node) ? node : fn,
        );
      });
    };
    visit(program, READ, program, program);
    this.anyClass = this.summarise([ANY_CLASS]);
    this.unknownClass = this.summarise([UNKNOWN_CLASS]);
    this.anyThis = this.summarise([ANY_THIS]);
  }

  /**
   * Collects the uses of an object through all its aliases, starting from the references to it and to its prototype.
   */
  summarise(references: (Reference | undefined)[], { base, toPrototype = [], hasPrototype }: Options = {}): Summary {
    const summary = new Summary(this);
    const { object, prototype } = summary;
    const pending: [Reference, ObjectUses][] = [];
    const follow = (reference: Reference | undefined, uses: ObjectUses): void => {
      if (!reference || uses.references.has(reference)) return;
      uses.references.add(reference);
      pending.push([reference, uses]);
    };
    // A method is called with the object as its `this`.
    const define = (definition: Definition): void => follow(summary.define(definition), object);

    const apply = (use: ValueUse, uses: ObjectUses): void => {
      switch (use.kind) {
        case 'get':
          // A getter that is read from the prototype gets the prototype as its `this`.
          if (uses === prototype && this.getterKeys.has(use.key)) apply(ESCAPE, uses);
          if (uses === object && (use.key === 'prototype' || (hasPrototype && use.key === undefined)))
            apply(use.result, prototype);
          return;
        case 'set':
          if (!this.memberDefinitions.has(use.access)) uses.writes.add(use);
          if (uses === object) define(use);
          return;
        case 'invoke':
          if (uses === object) summary.invoked.add(use.key);
          // After `X.prototype.setUp()`, any instance method may have had the prototype as its `this`.
          else if (use.key !== 'isPrototypeOf') apply(ESCAPE, uses);
          return;
        case 'construct':
          summary.allocations.push(use.allocation);
          return;
        case 'alias':
          uses.isAliased = true;
          return follow(use.to, uses);
        case 'share':
          summary.isShared = true;
          if (use.child && hasPrototype && uses === object) applyToChild(use.child);
          return;
        case 'escape':
          summary.escapes = uses.isAliased = true;
      }
    };

    // `Object.create(X).prototype` is `X.prototype`, but a write to that child leaves X alone.
    const children = new Set<Reference>();
    const applyToChild = (use: ValueUse): void => {
      if (use.kind === 'get' || use.kind === 'escape') apply(use, object);
      else if (use.kind === 'alias' && children.size < children.add(use.to).size)
        this.uses.get(use.to)?.forEach(applyToChild);
    };

    for (const reference of references) follow(reference, object);
    for (const reference of toPrototype) follow(reference, prototype);
    base?.definitions.forEach(define);
    summary.hasUnknownMethod ||= !!base?.hasUnknownMethod;
    for (const [reference, uses] of pending) {
      this.definitions.get(reference)?.forEach(define);
      for (const use of this.uses.get(reference) ?? []) apply(use, uses);
      // What a TypeScript namespace exports is also its property, as in `mix(Shapes.Box)`.
      if (typeof reference === 'object' && 'exported' in reference && reference.exported === true)
        apply(reference.home?.scope.type === 'TSModuleBlock' ? ESCAPE : SHARE, uses);
    }
    return summary;
  }

  /** Whether the file may change that property of some object. */
  mayWriteAnywhere(property: Property): boolean {
    return this.writesByReflection || this.stringArguments.has(property.key) || this.writes.mayChange(property);
  }

  private record(node: t.Node, use: ValueUse, thisOwner: t.Node): void {
    if (!isInspection(use) || (use.kind === 'get' && use.key === 'prototype')) this.recordUse(node, use, thisOwner);
    if (node.type === 'ClassMethod' && node.kind === 'get' && !node.static) this.getterKeys.add(keyOf(node));
    const isUnpacked = use.kind === 'destructure' || (use.kind === 'get' && !use.key);
    if (isUnpacked && startsAtImport(node)) this.unpackedImports.add(variableRead(node) ?? node);
    if (isMember(node)) this.recordAccess(node, use);
    else if (isCall(node) || node.type === 'NewExpression') {
      for (const each of node.arguments.map(unwrap))
        if (each.type === 'StringLiteral') this.stringArguments.add(each.value);
    } else if (node.type === 'ObjectExpression') this.recordDefinitions(node, node.properties);
    else if (node.type === 'TSModuleDeclaration')
      for (const { name, init } of exportsOf(node)) append(this.definitions, node, { key: name, value: init });
    else if (isClass(node)) this.recordDefinitions(node, node.body.body.filter(isStatic));
    else if (node.type === 'ObjectPattern') {
      for (const each of node.properties) {
        if (each.type !== 'ObjectProperty') continue;
        if (KEYS_TO_CLASS.has(keyOf(each))) append(this.uses, ANY_CLASS, useOfAssigned(each.value));
        this.mayAliasAnyClass ||= KEYS_TO_CLASS.has(keyOf(each)) || keyOf(each) === 'prototype';
      }
    } else if (node.type === 'AssignmentExpression' && /^(&&|\|\||\?\?)=$/.test(node.operator)) {
      // `mix((Y ??= other))` may pass the old value of Y.
      if (!isInspection(use)) this.recordUse(unwrap(node.left), use, thisOwner);
    } else if (isReflector(node) && /^(alias|destructure|escape)$/.test(use.kind)) {
      // `Object` or `Reflect` is used in a way that cannot be followed, as in `const { assign } = Object;`.
      this.writesByReflection = this.mayAliasAnyClass = true;
    }
  }

  private recordUse(node: t.Node, use: ValueUse, thisOwner: t.Node): void {
    if (node !== unwrap(node)) return;
    const reference = referenceAt(node, thisOwner);
    if (reference) append(this.uses, reference, use);
    // `super.prototype` is the base class's, whereas `super.run()` and `super.size = 1` act on `this`.
    if (node.type === 'Super' && use.kind === 'get') append(this.uses, ANY_CLASS, use);
    if (reference === thisOwner && isFunction(thisOwner) && !isInstanceMember(thisOwner))
      append(this.uses, ANY_THIS, use);
    if ((use.kind === 'get' || use.kind === 'set') && use.key === 'prototype' && !namesOneClass(node))
      append(this.uses, UNKNOWN_CLASS, use);
    if (use.kind === 'set' && !this.memberDefinitions.has(use.access)) this.writes.add(use);
    // `mix(exports)` or `mix(module)`. The properties of `exports` are left to `recordAccess`.
    if (use.kind !== 'set' && (isExports(node) || isGlobal(node, 'module'))) this.uses.set(EXPORTS, [ESCAPE]);
  }

  private recordAccess(access: Access, use: ValueUse): void {
    const [key, object] = [keyOf(access) ?? '', unwrap(access.object)];
    if (startsAtImport(object)) this.importedMembers.push(access);
    // `mix(exports.Shape)` reads back what `exports.Shape = Shape` has stored.
    if (isExports(object) && use.kind !== 'target') this.uses.set(EXPORTS, [ESCAPE]);
    this.mayAliasAnyClass ||= key === '__proto__' || (key === 'getPrototypeOf' && isReflector(object));
    this.writesByReflection ||=
      /^__(proto|define[GS]etter)__$/.test(key) || (isReflector(object) && REFLECTIVE_WRITE.test(key));
  }

  private recordDefinitions(holder: t.Node, elements: t.Node[]): void {
    for (const element of elements) {
      if (!('key' in element) || isTypeOnly(element)) continue;
      const key = keyOf(element as t.ObjectProperty);
      const value = isFunction(element) ? element : ((element as t.ClassProperty).value ?? undefined);
      append(this.definitions, holder, { key, value });
      // A getter may return any function.
      if ('kind' in element && element.kind === 'get') append(this.definitions, holder, { key });
    }
  }
}

function referenceAt(node: t.Node, thisOwner: t.Node): Reference | undefined {
  if (node.type === 'ThisExpression' || node.type === 'Super') return thisOwner;
  if (node.type === 'MetaProperty') return node.meta.name === 'new' ? ANY_CLASS : undefined;
  if (node.type === 'ClassExpression' || node.type === 'NewExpression') return node;
  if (isCall(node) || node.type === 'TaggedTemplateExpression') {
    const callee = unwrap(isCall(node) ? node.callee : node.tag);
    if (!isMember(callee)) return undefined;
    return /^(Object|Reflect)\.getPrototypeOf$/.test(nameOf(callee)) ? ANY_CLASS : resultOfCall(keyOf(callee));
  }
  if (!isMember(node)) return isClass(node) || hasFlag(node, Flag.Binding) ? undefined : variableOf(node);
  if (KEYS_TO_CLASS.has(keyOf(node))) return ANY_CLASS;
  return startsAtImport(node) ? node : undefined;
}

function resultOfCall(key: string | undefined): string {
  return key === undefined ? COMPUTED_CALL : `${key}()`;
}

/** `lib`, `lib.shapes` or `lib.shapes.Square`, where `lib` is imported. */
function startsAtImport(expression: t.Node): boolean {
  let node = unwrap(expression);
  while (isMember(node)) node = unwrap(node.object);
  return variableRead(node)?.kind === 'import';
}

/** In a static field or block, `this` is the class itself. */
function bindsThis(node: t.Node): boolean {
  return isClass(node) || isInstanceMember(node) || (isFunction(node) && node.type !== 'ArrowFunctionExpression');
}

function isInstanceMember(node: t.Node): boolean {
  return node.type.startsWith('Class') && 'key' in node && !isStatic(node);
}

function isStatic(node: t.Node): boolean {
  return 'static' in node && !!node.static;
}

function isReflector(node: t.Node): boolean {
  const name = builtInRead(node);
  return name === 'Object' || name === 'Reflect';
}

/** Whether `node` is a variable that always holds the same class or function, and so cannot be an alias of another. */
function namesOneClass(node: t.Node): boolean {
  const variable = variableRead(node);
  if (!variable || variable.kind === 'import') return !!variable;
  const isDefinition =
    /^(class|function|self|global)$/.test(variable.kind) || /Class|Function/.test(variable.init?.type ?? '');
  return isDefinition && !variable.reassigned;
}
