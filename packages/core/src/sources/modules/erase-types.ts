import type * as t from '@babel/types';
import { inheritComments } from '../../ast/comments';
import { isTypeOnly, isWrapper, withoutExport } from '../../ast/nodes';
import { fieldsOf } from '../../ast/walk';
import { isAsConst } from '../../constants/tables';

const TYPE_FIELDS = `typeAnnotation returnType typeParameters typeArguments superTypeParameters superTypeArguments
  implements predicate variance definite accessibility readonly override abstract optional`.split(/\s+/);

/**
 * Removes the types from a source, in place. The importer may be JavaScript, and the types are not in scope there anyway.
 *
 *     function first<T>(list: T[]): T { return list[0]!; }    →    function first(list) { return list[0]; }
 *
 * What has a meaning at run time stays: enums, namespaces and parameter properties.
 */
export function eraseTypes(node: t.Node, visitorKeys: Record<string, string[]>): t.Node {
  if (isWrapper(node)) {
    const inner = eraseTypes(node.expression, visitorKeys);
    if (isAsConst(node)) inner.extra = { ...inner.extra, asConst: true };
    return inheritComments(inner, node);
  }
  const fields = fieldsOf(node);
  for (const field of TYPE_FIELDS) {
    if (!fields[field] || (field === 'optional' && node.type.startsWith('Optional'))) continue;
    // Kept aside, because a type annotation can show which class a method's receiver has.
    node.extra = { ...node.extra, types: { ...(node.extra?.types as object | undefined), [field]: fields[field] } };
    fields[field] = null;
  }

  for (const key of visitorKeys[node.type]) {
    const value = fields[key];
    if (Array.isArray(value)) {
      fields[key] = withoutTypes(value, key).map((child) => child && eraseTypes(child, visitorKeys));
    } else if (value) fields[key] = eraseTypes(value, visitorKeys);
  }
  return node;
}

function withoutTypes(list: (t.Node | null)[], key: string): (t.Node | null)[] {
  return list.filter((node, index) => {
    if (!node) return true;
    if (key === 'params' && node.type === 'Identifier') return node.name !== 'this';
    const declaration = withoutExport(node);
    const next = list[index + 1];
    // The mark of an overloaded function may stand on its first signature.
    if (declaration.type === 'TSDeclareFunction' && !declaration.declare && next) inheritComments(next, node);
    return !isTypeOnly(node) && !isTypeOnly(declaration);
  });
}
