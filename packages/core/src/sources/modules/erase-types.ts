import type * as Babel from '@babel/core';
import type { Node } from '@babel/types';

type Fields = Record<string, unknown>;

const TYPE_FIELDS = [
  'typeAnnotation',
  'returnType',
  'typeParameters',
  'typeArguments',
  'superTypeParameters',
  'superTypeArguments',
  'implements',
  'predicate',
  'definite',
  'accessibility',
  'readonly',
  'override',
  'abstract',
];

const WRAPPERS = new Set([
  'TSAsExpression',
  'TSSatisfiesExpression',
  'TSNonNullExpression',
  'TSTypeAssertion',
  'TSInstantiationExpression',
  'TypeCastExpression',
]);

const TYPE_DECLARATIONS = new Set([
  'TSInterfaceDeclaration',
  'TSTypeAliasDeclaration',
  'TSDeclareFunction',
  'TSDeclareMethod',
  'TSIndexSignature',
  'TypeAlias',
  'OpaqueType',
  'InterfaceDeclaration',
]);

/**
 * Takes the types out of a source, in place, since its importer may be JavaScript and lacks those types anyway.
 *   function first<T>(list: T[]): T { return list[0]!; }
 *   function first(list) { return list[0]; }
 * What has a meaning at run time stays: enums, namespaces and parameter properties. `as const` leaves a note in `extra`.
 */
export function eraseTypes(node: Node, t: typeof Babel.types): Node {
  if (WRAPPERS.has(node.type)) {
    const inner = eraseTypes((node as { expression: Node }).expression, t);
    if (isConstAssertion(node)) inner.extra = { ...inner.extra, asConst: true };
    t.inheritsComments(inner, node);
    return inner;
  }
  const fields = node as unknown as Fields;
  for (const field of TYPE_FIELDS) if (fields[field]) fields[field] = null;
  if (fields.optional && !node.type.startsWith('Optional')) fields.optional = null;

  for (const key of t.VISITOR_KEYS[node.type]) {
    const child = fields[key] as Node | (Node | null)[] | null | undefined;
    if (Array.isArray(child)) {
      const kept = child.filter((item) => !item || !isOnlyAType(item, key));
      fields[key] = kept.map((item) => item && eraseTypes(item, t));
    } else if (child) fields[key] = eraseTypes(child, t);
  }
  return node;
}

export function isConstAssertion(node: Node): boolean {
  if (node.type !== 'TSAsExpression' && node.type !== 'TSTypeAssertion') return false;
  const type = node.typeAnnotation;
  return type.type === 'TSTypeReference' && type.typeName.type === 'Identifier' && type.typeName.name === 'const';
}

function isOnlyAType(node: Node, key: string): boolean {
  const { declare, importKind, exportKind, declaration } = node as unknown as Fields;
  return (
    TYPE_DECLARATIONS.has(node.type) ||
    node.type.startsWith('Declare') ||
    declare === true ||
    importKind === 'type' ||
    importKind === 'typeof' ||
    exportKind === 'type' ||
    (key === 'params' && node.type === 'Identifier' && node.name === 'this') ||
    (declaration != null && isOnlyAType(declaration as Node, 'declaration'))
  );
}
