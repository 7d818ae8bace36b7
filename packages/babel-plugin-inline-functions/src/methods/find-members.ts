// Finds the members that are written inside a class, an object literal or a namespace.
import type * as t from '@babel/types';
import { analyseFunction, frozenLiteral, isBuiltInMember } from '@inline/core/analyse';
import {
  declaredBy,
  Flag,
  hasFlag,
  isDecorated,
  isFunction,
  isGlobal,
  isInlineMark,
  isMember,
  isNoinlineMark,
  isPlainFunction,
  isTypeOnly,
  keyOf,
  unwrap,
  variableRead,
  withoutExport,
  type PlainFunction,
  type Variable,
} from '@inline/core/ast';
import { MARKED_BY_CLASS, MARKED_FUNCTION } from '../marks';
import { append } from './maps';
import { slotsOf, type ClassLike, type Member, type Position } from './model';
import { walkUses } from './uses';

export function marksOn(commented: t.Node[]): Pick<Member, 'isMarked' | 'isMarkedByClass' | 'isNoinline'> {
  const comments = commented.flatMap(({ leadingComments }) => leadingComments ?? []);
  const isNoinline = comments.some(isNoinlineMark);
  const hasOwnMark = comments.some(isInlineMark) || commented.some(MARKED_FUNCTION.of);
  const isMarkedByClass = !hasOwnMark && !isNoinline && commented.some(MARKED_BY_CLASS.of);
  return { isMarked: (hasOwnMark && !isNoinline) || isMarkedByClass, isMarkedByClass, isNoinline };
}

type Element = t.ClassBody['body'][number] | t.ObjectExpression['properties'][number];

/** `allStatic` is given for an object literal: true for a constant object, and false for `X.prototype = { … }`. */
export function addMembers(
  owner: ClassLike,
  elements: Element[],
  position: Position | undefined,
  allStatic?: boolean,
): void {
  const overloads = new Map<string | undefined, t.TSDeclareMethod[]>();
  for (const each of elements) if (each.type === 'TSDeclareMethod') append(overloads, keyOf(each), each);
  // Fields are set after all methods are defined, so a field wins over a method with the same key.
  const isField = (node: Element): boolean => /^Class\w*Property$/.test(node.type);
  for (const node of [...elements.filter((each) => !isField(each)), ...elements.filter(isField)]) {
    if (node.type === 'StaticBlock' || isTypeOnly(node)) continue;
    const key = node.type === 'SpreadElement' ? undefined : keyOf(node);
    const isSymbol = 'key' in node && isBuiltInMember(node.key);
    owner.hasUnknownMembers ||= isDecorated(node) || key === '__proto__' || (key === undefined && !isSymbol);
    if (key === undefined || !('key' in node)) continue;
    const isStatic = allStatic ?? ('static' in node && !!node.static);
    const isInstanceField = isField(node) && !isStatic && node.type !== 'ClassAccessorProperty';
    if (isInstanceField) owner.fields.add(key);
    const value = isFunction(node) ? node : 'value' in node && node.value ? unwrap(node.value) : undefined;
    const slots = slotsOf(owner, isStatic);
    const isPrivateField = node.type === 'ClassPrivateProperty';
    if (!value || !isFunction(value) || node.type === 'ClassAccessorProperty') {
      if (!isInstanceField) slots.set(key, {});
      continue;
    }
    // The mark of an overloaded method may stand on a signature.
    const signatures = overloads.get(key) ?? [];
    const marks = marksOn([...signatures, node, node.key, value]);
    const kind = ('kind' in node && node.kind) || 'method';
    const isAssigned = isField(node) || allStatic === false;
    const member: Member = {
      owner,
      key,
      kind,
      isStatic,
      node: value,
      id: node.key,
      signatures: signatures.map((each) => each.key),
      ...marks,
      isAssigned,
      position,
    };
    const { get, set } = kind === 'method' ? {} : (slots.get(key) ?? {});
    if (kind === 'constructor') owner.ctor = member;
    else if (isPrivateField ? mayAssign(owner.node, key) : isInstanceField) owner.functionFields.set(key, member);
    else slots.set(key, { get, set, [kind]: member });
  }
}

/** Whether the code of a class may assign one of its private fields. No other code can. */
function mayAssign(owner: t.Node, key: string): boolean {
  let found = false;
  walkUses(owner, (node, { kind }) => {
    found ||= (isMember(node) && kind === 'target' && keyOf(node) === key) || isGlobal(node, 'eval');
  });
  return found;
}

/** Adds the members of a constant object. Returns the value under each key. */
export function addProperties(owner: ClassLike, { properties }: t.ObjectExpression): Map<string, t.Node | undefined> {
  addMembers(owner, properties, owner.position, true);
  const elements = new Map(properties.map((each) => [each.type === 'SpreadElement' ? undefined : keyOf(each), each]));
  const values = new Map<string, t.Node | undefined>();
  for (const [key, element] of elements) {
    if (key === undefined || element.type !== 'ObjectProperty') continue;
    const value = unwrap(frozenLiteral(element.value) ?? element.value);
    values.set(key, value);
    // `const V = { add }`. A mark on the function is about calls by its own name, so the member counts as unmarked.
    const variable = hasFlag(value, Flag.Initialised) ? variableRead(value) : undefined;
    const fn = variable?.home?.scope === owner.home.scope ? functionIn(variable) : undefined;
    const declaration = fn && owner.position!.holder.body.find((each) => declaredBy(each).includes(variable!));
    if (!declaration || analyseFunction(fn).usesContext) continue;
    const { isNoinline } = marksOn([declaration, withoutExport(declaration), fn]);
    owner.statics.set(key, { method: { ...staticMethod(owner, key, fn, element.key), isNoinline } });
  }
  return values;
}

/** Adds the members of a namespace. Returns the namespaces that it exports, by key. */
export function addExports(owner: ClassLike, node: t.TSModuleDeclaration): Map<string, t.Node | undefined> {
  const values = new Map<string, t.Node | undefined>();
  const statements = statementsOf(node);
  for (const variable of exportsOf(node)) {
    const { name } = variable;
    const fn = functionIn(variable);
    owner.hasUnknownMembers ||= name === '__proto__';
    // The mark of an overloaded function may stand on a signature.
    const declarations = statements.filter((each) => idOf(withoutExport(each), name));
    const last = withoutExport(declarations.at(-1) ?? node);
    if (last.type === 'TSModuleDeclaration' && last !== node && !variable.reassigned) values.set(name, last);
    const id = fn && idOf(last, name);
    const marks = fn && id && marksOn([...declarations, ...declarations.map(withoutExport), id, fn]);
    owner.statics.set(
      name,
      marks ? { method: { ...staticMethod(owner, name, fn, id), ...marks, isAssigned: true } } : {},
    );
  }
  return values;
}

/** The variables that a namespace also has as properties. */
export function exportsOf(node: t.TSModuleDeclaration): Variable[] {
  const exported = statementsOf(node).filter((each) => each === node.body || withoutExport(each) !== each);
  return [...new Set(exported.flatMap(declaredBy))];
}

/** Babel 8 gives `namespace A.B {}` a qualified name. Returns it as Babel 7 has it, with B as the body of A. */
export function withPlainName(node: t.TSModuleDeclaration): t.TSModuleDeclaration {
  const id = node.id as t.TSEntityName;
  return id.type === 'TSQualifiedName'
    ? withPlainName({ ...node, id: id.left as t.Identifier, body: { ...node, id: id.right } })
    : node;
}

function statementsOf({ body }: t.TSModuleDeclaration): t.Node[] {
  return body?.type === 'TSModuleBlock' ? body.body : body ? [body] : [];
}

function idOf(declaration: t.Node, name: string): t.Node | undefined {
  const declarators = declaration.type === 'VariableDeclaration' ? declaration.declarations : [declaration];
  const ids = declarators.flatMap((each) => ('id' in each && each.id?.type === 'Identifier' ? each.id : []));
  return ids.find((id) => id.name === name);
}

function functionIn({ init, reassigned, irregular, kind }: Variable): PlainFunction | undefined {
  return init && isPlainFunction(init) && !reassigned && !irregular && kind !== 'var' ? init : undefined;
}

function staticMethod(owner: ClassLike, key: string, node: t.Function, id: t.Node): Member {
  const { position } = owner;
  return {
    owner,
    key,
    kind: 'method',
    isStatic: true,
    node,
    id,
    signatures: [],
    ...marksOn([]),
    isAssigned: false,
    position,
  };
}
