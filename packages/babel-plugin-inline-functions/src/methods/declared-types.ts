// Follows TypeScript's annotations to the class of each object before a dot. Copies lose their types, so this runs first.
import type * as t from '@babel/types';
import {
  eachChild,
  fieldsOf,
  Flag,
  hasFlag,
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
import { declaresThis, RECEIVER } from './receivers';

/** The type names of one file. */
export interface TypeNames {
  /** A class, an interface or an alias, and the file whose names it uses. */
  lookUp(name: string): Type | undefined;
}

/** A type as it is written, or the declaration that names it. */
export interface Type {
  node: t.Node;
  names: TypeNames;
}

const BUILT_IN = /^(Readonly|Weak)?(Array|Map|Set)$|\dArray$|^(Promise|RegExp|Date)$/;
const BUILT_IN_TYPE: t.Node = { type: 'TSIntrinsicKeyword' };
const MAX_DEPTH = 8;

/** `imported` gives the class that an import stands for. */
export function typeNamesOf(program: t.Program, imported: (local: t.Identifier) => Type | undefined): TypeNames {
  const declared = new Map<string, t.Node | undefined>();
  // A name that is declared twice, or anywhere but at the top, is not followed.
  const visit = (node: t.Node, isTop: boolean): void => {
    const id = /^(Class|TSInterface|TSTypeAlias|TSEnum)Declaration$|^ClassExpression$/.test(node.type)
      ? fieldsOf(node).id
      : fieldsOf(node).local;
    const name = node.type === 'ExportSpecifier' ? undefined : (id as t.Identifier | undefined)?.name;
    if (name) declared.set(name, isTop && !declared.has(name) && node.type !== 'ClassExpression' ? node : undefined);
    const generics = (written(node, 'typeParameters') as t.TSTypeParameterDeclaration | undefined)?.params ?? [];
    for (const each of generics)
      declared.set((each.name as unknown as t.Identifier | undefined)?.name ?? each.name, undefined);
    const staysTop = isTop && (node === program || node.type === 'ImportDeclaration' || withoutExport(node) !== node);
    if (!node.type.startsWith('TS') || node.type.startsWith('TSModule') || isWrapper(node))
      eachChild(node, (child) => visit(child, staysTop));
  };
  visit(program, true);
  const names: TypeNames = {
    lookUp(name) {
      const node = declared.get(name);
      if (!node) return !declared.has(name) && BUILT_IN.test(name) ? { node: BUILT_IN_TYPE, names } : undefined;
      return 'local' in node ? imported(node.local as t.Identifier) : { node, names };
    },
  };
  return names;
}

/** A source keeps the types that were erased from it on the side. */
function written(node: t.Node, field: string): t.Node | undefined {
  return (fieldsOf(node)[field] as t.Node | null) ?? (node.extra?.types as Record<string, t.Node> | undefined)?.[field];
}

function annotated(node: t.Node, names: TypeNames, field = 'typeAnnotation'): Type | undefined {
  const annotation = written(node, field);
  const isOptional = written(node, 'optional');
  return annotation?.type === 'TSTypeAnnotation' && !isOptional
    ? resolved({ node: annotation.typeAnnotation, names })
    : undefined;
}

/** Down to a class, an interface, or a type that has no name. */
function resolved(type: Type | undefined, depth = 0): Type | undefined {
  if (!type || depth > MAX_DEPTH) return undefined;
  const { node, names } = type;
  const isAlias =
    node.type === 'TSTypeAliasDeclaration' ||
    node.type === 'TSParenthesizedType' ||
    (node.type === 'TSTypeOperator' && node.operator === 'readonly');
  if (isAlias) return resolved({ node: node.typeAnnotation, names }, depth + 1);
  if (node.type !== 'TSTypeReference') return type;
  const name = node.typeName.type === 'Identifier' ? node.typeName.name : '';
  const [first] =
    ((fieldsOf(node).typeArguments ?? node.typeParameters) as t.TSTypeParameterInstantiation | undefined)?.params ?? [];
  const found = names.lookUp(name);
  if (first && /^(Readonly)?Array$/.test(name) && found?.node === BUILT_IN_TYPE)
    return { node: { type: 'TSArrayType', elementType: first }, names };
  return resolved(found, depth + 1);
}

function elementOf(type: Type | undefined): Type | undefined {
  return type?.node.type === 'TSArrayType' ? resolved({ node: type.node.elementType, names: type.names }) : undefined;
}

/** The type of a field or a getter, or with `isCall` what a method returns. */
function memberOf(type: Type | undefined, key: string | undefined, isCall: boolean, depth = 0): Type | undefined {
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
      if ((id as t.Identifier).name === key && !isCall) return annotated(id, names);
    }
    if (!('key' in each) || keyOf(each as t.ClassProperty) !== key || fieldsOf(each).static) continue;
    if (!isFunction(each))
      return isCall
        ? undefined
        : (annotated(each, names) ??
            (written(each, 'typeAnnotation') || !written(each, 'readonly')
              ? undefined
              : madeBy(fieldsOf(each).value as t.Node | undefined, names)));
    if (each.kind !== (isCall ? 'method' : 'get')) continue;
    const result = annotated(each, names, 'returnType');
    return result?.node.type === 'TSThisType' ? type : result;
  }
  const base = isClass(node) && node.superClass?.type === 'Identifier' ? names.lookUp(node.superClass.name) : undefined;
  return memberOf(base, key, isCall, depth + 1);
}

function madeBy(node: t.Node | null | undefined, names: TypeNames): Type | undefined {
  const variable = node?.type === 'NewExpression' ? variableRead(node.callee) : undefined;
  const isTop = variable && (variable.kind === 'global' || variable.kind === 'self' || !variable.home?.outer);
  return isTop ? names.lookUp(variable.name) : undefined;
}

export function noteDeclaredTypes(program: t.Program, names: TypeNames): void {
  // A variable without an annotation has the type of its first value only if all its values do.
  const mixed = new Set<Variable | undefined>();
  for (;;) {
    const before = mixed.size;
    const types = followTypes(program, names, mixed);
    if (mixed.size > before) continue;
    walk(program, (node) => {
      const object = isMember(node) ? types.get(node.object)?.node : undefined;
      if (object && isClass(object)) RECEIVER.set(node, { owner: object, isStatic: false });
      else if (object && /^TS(ArrayType|TupleType|IntrinsicKeyword|StringKeyword)$/.test(object.type))
        RECEIVER.set(node, 'stranger');
    });
    return;
  }
}

function followTypes(
  program: t.Program,
  names: TypeNames,
  mixed: Set<Variable | undefined>,
): Map<t.Node, Type | undefined> {
  const variables = new Map<Variable | undefined, Type | undefined>();
  const types = new Map<t.Node, Type | undefined>();
  const inferredOnly = new Set<Variable | undefined>();
  const writes: [t.Node, t.Node | undefined][] = [];

  const bind = (target: t.Node, inferred: Type | undefined): void => {
    const isAnnotated = written(target, 'typeAnnotation');
    const type = isAnnotated ? annotated(target, names) : mixed.has(variableOf(target)) ? undefined : inferred;
    if (type && !isAnnotated) inferredOnly.add(variableOf(target));
    if (hasFlag(target, Flag.Binding))
      variables.set(variableOf(target), variableOf(target)!.redeclared ? undefined : type);
    else if (target.type === 'AssignmentPattern') bind(target.left, undefined);
    else if (target.type === 'TSParameterProperty') bind(target.parameter, undefined);
    else if (target.type === 'ObjectPattern')
      for (const each of target.properties)
        if (each.type === 'ObjectProperty') bind(each.value, memberOf(type, staticKey(each), false));
  };

  const typeOf = (node: t.Node, self: Type | undefined): Type | undefined => {
    if (node.type === 'TSNonNullExpression') return types.get(node.expression);
    if (node.type === 'ThisExpression') return self;
    if (node.type === 'MemberExpression') {
      const object = types.get(node.object);
      return node.computed && node.property.type !== 'StringLiteral'
        ? elementOf(object)
        : memberOf(object, keyOf(node), false);
    }
    if (node.type !== 'CallExpression') return variables.get(variableRead(node)) ?? madeBy(node, names);
    if (node.callee.type === 'MemberExpression')
      return memberOf(types.get(node.callee.object), keyOf(node.callee), true);
    const fn = variableRead(node.callee)?.init;
    return fn && isFunction(fn) && !fn.async && !fn.generator ? annotated(fn, names, 'returnType') : undefined;
  };

  const visit = (node: t.Node, outer: Type | undefined, owner: Type | undefined): void => {
    const isElement =
      /^Class\w*(Method|Property)$/.test(node.type) &&
      !fieldsOf(node).static &&
      !(isFunction(node) && declaresThis(node));
    const hasOwnThis =
      node.type === 'StaticBlock' ||
      /^Class\w*Property$/.test(node.type) ||
      (isFunction(node) && node.type !== 'ArrowFunctionExpression');
    const self = hasOwnThis ? (isElement ? owner : undefined) : outer;
    if (isFunction(node)) for (const param of node.params) bind(param, undefined);
    if (node.type === 'ForOfStatement' && node.left.type === 'VariableDeclaration') {
      visit(node.left, self, owner);
      visit(node.right, self, owner);
      bind(node.left.declarations[0].id, elementOf(types.get(node.right)));
      return visit(node.body, self, owner);
    }
    eachChild(node, (child) => visit(child, self, isClass(node) ? { node, names } : owner));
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
    if (inferredOnly.has(variable) && (value && types.get(value)?.node) !== variables.get(variable)?.node)
      mixed.add(variable);
  }
  return types;
}
