// `other.#size()` throws if `other` is not an instance of the class, and so must the inlined body.
//
//     other.#size()    →    other.#size; …
//     other.#length    →    if (!(#length in other)) other.#length; …
import type * as t from '@babel/types';
import { isDroppable } from '@inline/core/analyse';
import {
  binary,
  clone,
  Flag,
  HAS_PRIVATE_MEMBER,
  ifElse,
  isMember,
  keyOf,
  operandsOf,
  readSlot,
  reference,
  setFlags,
  statement,
  unary,
  type PlainFunction,
  type Variable,
} from '@inline/core/ast';
import type { Member } from './model';

/** The statements to put before the body of a private member, if any are needed. */
export function privateCheck(
  access: t.MemberExpression,
  self: Variable,
  member: Member,
  fn: PlainFunction,
  args: t.Node[],
): t.Statement[] {
  if (!member.key.startsWith('#') || HAS_PRIVATE_MEMBER.of(access)) return [];
  // A field may be missing while other private members are there already.
  if (!member.isAssigned && args.every(isDroppable) && startsWithPrivateRead(fn, member)) return [];
  const name = (): t.PrivateName => clone(access.property as t.PrivateName);
  const read = statement(
    setFlags({ type: 'MemberExpression', object: reference(self), property: name(), computed: false }, Flag.Decided),
  );
  if (member.kind === 'method') return [read];
  // Reading an accessor would run it, so the read only happens when it will throw.
  return [ifElse(unary('!', binary('in', name() as unknown as t.Expression, reference(self))), [read])];
}

/** Whether the body's first side effect is to read a private member of `this`, which throws for the same objects. */
function startsWithPrivateRead({ params, body }: PlainFunction, { owner, isStatic }: Member): boolean {
  const [first] = (body as t.BlockStatement).body;
  const elements = (owner.node as t.Class).body.body;
  const isPrivateSibling = (key: string | undefined): boolean =>
    !!key?.startsWith('#') &&
    elements.some((each) => keyOf(each) === key && !!(each as t.ClassProperty).static === isStatic);
  const readsSiblingFirst = (node: t.Node): boolean => {
    if (isMember(node) && node.object.type === 'ThisExpression')
      return node.type === 'MemberExpression' && isPrivateSibling(keyOf(node));
    const operand = operandsOf(node)?.find(
      (each) => each.conditional || each.conversion || !isDroppable(readSlot(each)),
    );
    return !!operand && !operand.conditional && readsSiblingFirst(readSlot(operand));
  };
  const start = firstExpressionOf(first);
  return params.every(({ type }) => type === 'Identifier') && !!start && readsSiblingFirst(start);
}

function firstExpressionOf(node: t.Statement | undefined): t.Node | null | undefined {
  if (node?.type === 'VariableDeclaration') return node.declarations[0].init;
  if (node?.type === 'IfStatement') return node.test;
  if (node?.type === 'ExpressionStatement') return node.expression;
  return node?.type === 'ReturnStatement' ? node.argument : undefined;
}
