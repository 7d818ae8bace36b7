// Finds the class of each receiver from TypeScript's annotations. Copies lose their types, so this runs first.
import type * as t from '@babel/types';
import {
  eachChild,
  fieldsOf,
  Flag,
  hasFlag,
  isCall,
  isClass,
  isFunction,
  isMember,
  isWrapper,
  keyOf,
  staticKey,
  variableOf,
  variableRead,
  walk,
  withoutExport,
  type Variable,
} from '@inline/core/ast';
import type { TypeExport } from '@inline/core/sources';
import { ALTERNATIVES, declaresThis, INTERFACE, RECEIVER, type ClassReceiver } from './receivers';

/** The type names of one file. */
export interface TypeNames {
  /** The class, interface or type alias with that name. */
  lookUp(name: string): Type | undefined;
}

/** A type expression or a type's declaration, with the names of the file that it is written in. */
export interface Type {
  node: t.Node;
  names: TypeNames;
  /** Set for a declaration in another file. */
  home?: TypeExport;
  isNullable?: boolean;
}

const BUILT_IN = /^(Readonly|Weak)?(Array|Map|Set)$|\dArray$|^(Promise|RegExp|Date|Generator|Iterable(Iterator)?)$/;
const ITERABLE = /^((Readonly)?Set|Generator|Iterable(Iterator)?)$/;
const GIVES_ELEMENT = /^(at|find|findLast|pop|shift)$/;
const GIVES_ARRAY = /^(filter|slice|sort|reverse|toSorted|toReversed)$/;
const VISITS_ELEMENTS = /^(forEach|map|flatMap|filter|some|every|find(Last)?(Index)?)$/;
const BUILT_IN_TYPE: t.Node = { type: 'TSIntrinsicKeyword' };
const MAX_DEPTH = 8;

/** `roots` are a program and its erased declarations. `imported` gives the type that an import stands for. */
export function typeNamesOf(
  roots: t.Node[],
  imported: (local: string) => Type | undefined,
  home: Omit<TypeExport, 'local'> | undefined,
): TypeNames {
  const declared = new Map<string, t.Node | undefined>();
  // A name that is declared twice, or anywhere but at the top, is not followed.
  const visit = (node: t.Node, isTop: boolean): void => {
    const id = /^(Class|TSInterface|TSTypeAlias|TSEnum)Declaration$|^ClassExpression$/.test(node.type)
      ? fieldsOf(node).id
      : fieldsOf(node).local;
    const name = node.type === 'ExportSpecifier' ? undefined : (id as t.Identifier | undefined)?.name;
    if (name) declared.set(name, isTop && !declared.has(name) && node.type !== 'ClassExpression' ? node : undefined);
    const generics = (typeField(node, 'typeParameters') as t.TSTypeParameterDeclaration | undefined)?.params ?? [];
    for (const each of generics)
      declared.set((each.name as unknown as t.Identifier | undefined)?.name ?? each.name, undefined);
    const staysTop =
      isTop && (node.type === 'Program' || node.type === 'ImportDeclaration' || withoutExport(node) !== node);
    if (!node.type.startsWith('TS') || node.type.startsWith('TSModule') || isWrapper(node))
      eachChild(node, (child) => visit(child, staysTop));
  };
  for (const root of roots) visit(root, true);
  const names: TypeNames = {
    lookUp(name) {
      const node = declared.get(name);
      if (!node) return !declared.has(name) && BUILT_IN.test(name) ? { node: BUILT_IN_TYPE, names } : undefined;
      return 'local' in node ? imported(name) : { node, names, home: home && { ...home, local: name } };
    },
  };
  return names;
}

/** Reads a type-only field. In a source file types are erased, and kept under `extra.types`. */
function typeField(node: t.Node, field: string): t.Node | undefined {
  return (fieldsOf(node)[field] as t.Node | null) ?? (node.extra?.types as Record<string, t.Node> | undefined)?.[field];
}

/** The names that follow `implements` in a class. */
export function interfacesOf(node: t.Node): string[] {
  const clauses = (typeField(node, 'implements') ?? []) as t.TSExpressionWithTypeArguments[];
  return clauses.flatMap(({ expression }) => (expression?.type === 'Identifier' ? expression.name : []));
}

function annotatedType(node: t.Node, names: TypeNames, field = 'typeAnnotation'): Type | undefined {
  const annotation = typeField(node, field);
  const type =
    annotation?.type === 'TSTypeAnnotation' ? resolveType({ node: annotation.typeAnnotation, names }) : undefined;
  return typeField(node, 'optional') ? orNothing(type) : type;
}

function orNothing(type: Type | undefined): Type | undefined {
  return type && { ...type, isNullable: true };
}

/** Follows aliases and references to a class, an interface or an anonymous type. */
function resolveType(type: Type | undefined, depth = 0): Type | undefined {
  if (!type || depth > MAX_DEPTH) return undefined;
  const { node, names } = type;
  const isAlias =
    node.type === 'TSTypeAliasDeclaration' ||
    node.type === 'TSParenthesizedType' ||
    (node.type === 'TSTypeOperator' && node.operator === 'readonly');
  if (isAlias) return resolveType({ node: node.typeAnnotation, names }, depth + 1);
  if (node.type === 'TSUnionType') {
    const [only, ...others] = node.types.filter((each) => !/^TS(Undefined|Null)Keyword$/.test(each.type));
    return others.length > 0 ? type : only && orNothing(resolveType({ node: only, names }, depth + 1));
  }
  // Here a `TSMappedType` only stands for a Map.
  if (node.type === 'TSMappedType') return undefined;
  if (node.type !== 'TSTypeReference') return type;
  const name = node.typeName.type === 'Identifier' ? node.typeName.name : '';
  const [first, second] =
    ((fieldsOf(node).typeArguments ?? node.typeParameters) as t.TSTypeParameterInstantiation | undefined)?.params ?? [];
  const found = names.lookUp(name);
  if (first && /^(Readonly)?Array$/.test(name) && found?.node === BUILT_IN_TYPE)
    return { node: { type: 'TSArrayType', elementType: first }, names };
  if (first && ITERABLE.test(name) && found?.node === BUILT_IN_TYPE)
    return { node: { type: 'TSRestType', typeAnnotation: first }, names };
  if (second && name.endsWith('Map') && found?.node === BUILT_IN_TYPE)
    return { node: { type: 'TSMappedType', typeAnnotation: second } as t.TSMappedType, names };
  return resolveType(found, depth + 1);
}

/** The classes in a union, and in the unions that it names. */
function classesIn(type: Type | undefined, depth = 0): ClassReceiver[] {
  if (!type || depth > MAX_DEPTH) return [];
  const { node, names, home } = type;
  if (node.type !== 'TSUnionType') return isClass(node) ? [{ owner: node, isStatic: false, home }] : [];
  return node.types.flatMap((each) => classesIn(resolveType({ node: each, names }, depth), depth + 1));
}

function elementType(type: Type | undefined): Type | undefined {
  return type?.node.type === 'TSArrayType'
    ? resolveType({ node: type.node.elementType, names: type.names })
    : undefined;
}

/** What a `for…of` gets. A `TSRestType` stands for any iterable that is no array. */
function iteratedType(type: Type | undefined): Type | undefined {
  return type?.node.type === 'TSRestType'
    ? resolveType({ node: type.node.typeAnnotation, names: type.names })
    : elementType(type);
}

/** What an array, a Set or a Map holds, as one of its methods gives it. A `TSMappedType` stands for a Map. */
function heldType(type: Type | undefined): Type | undefined {
  const value = type?.node.type === 'TSMappedType' && type.node.typeAnnotation;
  return orNothing(value ? resolveType({ node: value, names: type.names }) : iteratedType(type));
}

/** What a method of an array or a Map returns. */
function builtInResult(type: Type, key: string): Type | undefined {
  const { node, names } = type;
  if (node.type === 'TSArrayType')
    return GIVES_ARRAY.test(key) ? type : GIVES_ELEMENT.test(key) ? heldType(type) : undefined;
  if (node.type !== 'TSMappedType') return undefined;
  if (key === 'values') return { node: { type: 'TSRestType', typeAnnotation: node.typeAnnotation! }, names };
  return key === 'get' ? heldType(type) : undefined;
}

/** The type of a field or a getter, or with `isCall` what a method returns. */
function memberType(type: Type | undefined, key: string | undefined, isCall: boolean, depth = 0): Type | undefined {
  if (!type || key === undefined || depth > MAX_DEPTH) return undefined;
  const { node, names } = type;
  const elements: t.Node[] =
    isClass(node) || node.type === 'TSInterfaceDeclaration'
      ? node.body.body
      : node.type === 'TSTypeLiteral'
        ? node.members
        : [];
  for (const each of elements) {
    const parameters = each.type === 'ClassMethod' && each.kind === 'constructor' ? each.params : [];
    for (const { parameter } of parameters.filter((param) => param.type === 'TSParameterProperty')) {
      const id = parameter.type === 'AssignmentPattern' ? parameter.left : parameter;
      if ((id as t.Identifier).name === key && !isCall) return annotatedType(id, names);
    }
    if (!('key' in each) || keyOf(each as t.ClassProperty) !== key || fieldsOf(each).static) continue;
    if (!isFunction(each)) return isCall ? undefined : typeOfField(each, names);
    if (each.kind !== (isCall ? 'method' : 'get')) continue;
    const result = annotatedType(each, names, 'returnType');
    return result?.node.type === 'TSThisType' ? type : result;
  }
  const base = isClass(node) && node.superClass?.type === 'Identifier' ? names.lookUp(node.superClass.name) : undefined;
  return base || !isCall ? memberType(base, key, isCall, depth + 1) : builtInResult(type, key);
}

/** Only a `readonly` field keeps the class of its initial value. */
function typeOfField(field: t.Node, names: TypeNames): Type | undefined {
  if (typeField(field, 'typeAnnotation') || !typeField(field, 'readonly')) return annotatedType(field, names);
  const value = fieldsOf(field).value as t.Node | undefined;
  // A source as it is written has no variables yet. Only its top-level classes get here, so the name is enough.
  const isUnresolved =
    value?.type === 'NewExpression' && value.callee.type === 'Identifier' && !variableOf(value.callee);
  return isUnresolved ? names.lookUp((value.callee as t.Identifier).name) : typeOfNew(value, names);
}

function typeOfNew(node: t.Node | null | undefined, names: TypeNames): Type | undefined {
  const variable = node?.type === 'NewExpression' ? variableRead(node.callee) : undefined;
  const isTop = variable && (variable.kind === 'global' || variable.kind === 'self' || !variable.home?.outer);
  return isTop ? names.lookUp(variable.name) : undefined;
}

export function noteDeclaredTypes(program: t.Program, names: TypeNames): void {
  // A variable without an annotation gets the type of its initial value. If it is also assigned another type, it goes
  // in `conflicting` and the inference restarts without it.
  const conflicting = new Set<Variable | undefined>();
  for (;;) {
    const before = conflicting.size;
    const types = inferTypes(program, names, conflicting);
    if (conflicting.size > before) continue;
    walk(program, (node) => {
      const type = isMember(node) ? types.get(node.object) : undefined;
      const { node: object, home, isNullable } = type ?? {};
      if (object && isClass(object)) RECEIVER.set(node, { owner: object, isStatic: false, home, isNullable });
      else if (object?.type === 'TSUnionType') ALTERNATIVES.set(node, classesIn(type));
      else if (object?.type === 'TSInterfaceDeclaration') INTERFACE.set(node, object.id.name);
      else if (
        object &&
        /^TS(ArrayType|RestType|MappedType|TupleType|IntrinsicKeyword|StringKeyword|NumberKeyword)$/.test(object.type)
      )
        RECEIVER.set(node, 'builtIn');
    });
    return;
  }
}

function inferTypes(
  program: t.Program,
  names: TypeNames,
  conflicting: Set<Variable | undefined>,
): Map<t.Node, Type | undefined> {
  const variables = new Map<Variable | undefined, Type | undefined>();
  const types = new Map<t.Node, Type | undefined>();
  const inferredOnly = new Set<Variable | undefined>();
  const writes: [t.Node, t.Node | undefined][] = [];

  const bind = (target: t.Node, inferred: Type | undefined): void => {
    const isAnnotated = typeField(target, 'typeAnnotation');
    const type = isAnnotated
      ? annotatedType(target, names)
      : conflicting.has(variableOf(target))
        ? undefined
        : inferred;
    if (type && !isAnnotated) inferredOnly.add(variableOf(target));
    if (hasFlag(target, Flag.Binding))
      variables.set(variableOf(target), variableOf(target)!.redeclared ? undefined : type);
    else if (target.type === 'AssignmentPattern') bind(target.left, undefined);
    else if (target.type === 'TSParameterProperty') bind(target.parameter, undefined);
    else if (target.type === 'ObjectPattern')
      for (const each of target.properties)
        if (each.type === 'ObjectProperty') bind(each.value, memberType(type, staticKey(each), false));
  };

  const typeOf = (node: t.Node, self: Type | undefined): Type | undefined => {
    if (node.type === 'TSNonNullExpression') return types.get(node.expression);
    if (node.type === 'ThisExpression') return self;
    if (node.type === 'OptionalMemberExpression')
      return orNothing(memberType(types.get(node.object), keyOf(node), false));
    if (node.type === 'MemberExpression') {
      const object = types.get(node.object);
      return node.computed && node.property.type !== 'StringLiteral'
        ? elementType(object)
        : memberType(object, keyOf(node), false);
    }
    if (node.type === 'OptionalCallExpression' && isMember(node.callee))
      return orNothing(memberType(types.get(node.callee.object), keyOf(node.callee), true));
    if (node.type !== 'CallExpression') return variables.get(variableRead(node)) ?? typeOfNew(node, names);
    if (node.callee.type === 'MemberExpression')
      return memberType(types.get(node.callee.object), keyOf(node.callee), true);
    const fn = variableRead(node.callee)?.init;
    return fn && isFunction(fn) && !fn.async && !fn.generator ? annotatedType(fn, names, 'returnType') : undefined;
  };

  /** The type of `line` in `lines.some((line) => …)` and `lines.reduce((sum, line) => …)`. */
  const parameterType = (fn: t.Node, index: number, call: t.Node | undefined): Type | undefined => {
    if (!call || !isCall(call) || call.arguments[0] !== fn || !isMember(call.callee)) return undefined;
    const key = keyOf(call.callee) ?? '';
    const isElement = index === 0 ? VISITS_ELEMENTS.test(key) : index === 1 && /^reduce(Right)?$/.test(key);
    return isElement ? heldType(types.get(call.callee.object)) : undefined;
  };

  const visit = (node: t.Node, outer: Type | undefined, owner: Type | undefined, parent?: t.Node): void => {
    const isElement =
      /^Class\w*(Method|Property)$/.test(node.type) &&
      !fieldsOf(node).static &&
      !(isFunction(node) && declaresThis(node));
    const hasOwnThis =
      node.type === 'StaticBlock' ||
      /^Class\w*Property$/.test(node.type) ||
      (isFunction(node) && node.type !== 'ArrowFunctionExpression');
    const self = hasOwnThis ? (isElement ? owner : undefined) : outer;
    if (isFunction(node)) node.params.forEach((param, index) => bind(param, parameterType(node, index, parent)));
    if (node.type === 'ForOfStatement' && node.left.type === 'VariableDeclaration') {
      visit(node.left, self, owner);
      visit(node.right, self, owner);
      bind(node.left.declarations[0].id, iteratedType(types.get(node.right)));
      return visit(node.body, self, owner);
    }
    eachChild(node, (child) => visit(child, self, isClass(node) ? { node, names } : owner, node));
    if (node.type === 'VariableDeclarator') bind(node.id, node.init ? types.get(node.init) : undefined);
    const type = typeOf(node, self);
    if (type) types.set(node, type);
    eachChild(node, (child, key) => {
      const isStore = key === 'left' && node.type === 'AssignmentExpression' && node.operator === '=';
      if (hasFlag(child, Flag.Write)) writes.push([child, isStore ? node.right : undefined]);
    });
  };
  visit(program, undefined, undefined);
  for (const [id, value] of writes) {
    const variable = variableOf(id);
    const [assigned, inferred] = [value && types.get(value), variables.get(variable)];
    if (
      inferredOnly.has(variable) &&
      (assigned?.node !== inferred?.node || assigned?.isNullable !== inferred?.isNullable)
    )
      conflicting.add(variable);
  }
  return types;
}
