// The names of properties, functions and expressions.
import type * as t from '@babel/types';
import { isMember, unwrap, type Member } from './nodes';

/** The key of `a.key`, `a['key']`, `a[0]` or `{ key: … }`, when the source spells it out. */
export function staticKey(node: Member | t.ObjectProperty | t.ObjectMethod | t.ClassProperty): string | undefined {
  const key = isMember(node) ? node.property : node.key;
  if (key.type === 'StringLiteral' || key.type === 'NumericLiteral') return String(key.value);
  return key.type === 'Identifier' && !node.computed ? key.name : undefined;
}

/** As `staticKey`, but returns `#name` for a private key. */
export function keyOf(
  node: Member | t.ObjectProperty | t.ObjectMethod | t.ClassBody['body'][number],
): string | undefined {
  const key = isMember(node) ? node.property : 'key' in node ? node.key : undefined;
  if (key?.type === 'PrivateName') return `#${key.id.name}`;
  const text = key && staticKey(node as Member);
  return text?.startsWith('#') ? undefined : text;
}

/** The text of an expression such as `a.b.c`, for messages. */
export function nameOf(node: t.Node): string {
  if (node.type === 'Identifier') return node.name;
  if (isMember(node)) return `${nameOf(unwrap(node.object))}.${staticKey(node) ?? '…'}`;
  return node.type === 'ThisExpression' ? 'this' : '(…)';
}

export function isIdentifierName(text: string): boolean {
  return /^[A-Za-z_$][\w$]*$/.test(text);
}

export function isAnonymous(node: t.Node): boolean {
  if (node.type === 'ArrowFunctionExpression') return true;
  return (node.type === 'FunctionExpression' || node.type === 'ClassExpression') && !node.id;
}

/** The `.name` that an anonymous function gets under `parent[key]`, or undefined when a computed key gives it. */
export function inferredName(parent: t.Node, key: string): string | undefined {
  const nameOf = (target: t.Node): string =>
    target.type === 'Identifier' && !target.extra?.parenthesized ? target.name : '';
  switch (parent.type) {
    case 'VariableDeclarator':
      return nameOf(parent.id);
    case 'AssignmentPattern':
      return nameOf(parent.left);
    case 'AssignmentExpression':
      return ['=', '&&=', '||=', '??='].includes(parent.operator) ? nameOf(parent.left) : '';
    case 'ObjectProperty':
    case 'ClassProperty':
      if (key !== 'value') return '';
      return parent.type === 'ObjectProperty' && !parent.computed && staticKey(parent) === '__proto__'
        ? ''
        : staticKey(parent);
    case 'ClassPrivateProperty':
      return `#${parent.key.id.name}`;
    case 'ExportDefaultDeclaration':
      return 'default';
    case 'JSXExpressionContainer':
    case 'ClassAccessorProperty':
      return undefined;
    default:
      return '';
  }
}
