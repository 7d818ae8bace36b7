import type * as t from '@babel/types';
import { isDroppable } from '@inline/core/analyse';
import {
  binary,
  clone,
  Flag,
  hasFlag,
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

/** A private member throws on an object of another class. Gives what has to stand before its body to do that. */
export function brandCheck(
  access: t.MemberExpression,
  self: Variable,
  member: Member,
  fn: PlainFunction,
  args: t.Node[],
): t.Statement[] {
  if (!member.key.startsWith('#') || hasFlag(access, Flag.Branded)) return [];
  if (args.every(isDroppable) && checksFirst(fn, member)) return [];
  const name = (): t.PrivateName => clone(access.property as t.PrivateName);
  const read = statement(
    setFlags({ type: 'MemberExpression', object: reference(self), property: name(), computed: false }, Flag.Decided),
  );
  if (member.kind === 'method') return [read];
  return [ifElse(unary('!', binary('in', name() as unknown as t.Expression, reference(self))), [read])];
}

/** Whether the first thing that the body does is to read a private member of `this`, which throws alike. */
function checksFirst({ params, body }: PlainFunction, { owner, isStatic }: Member): boolean {
  const [first] = (body as t.BlockStatement).body;
  const elements = (owner.node as t.Class).body.body;
  const isAlike = (key: string | undefined): boolean =>
    !!key?.startsWith('#') &&
    elements.some((each) => keyOf(each) === key && !!(each as t.ClassProperty).static === isStatic);
  const reaches = (node: t.Node): boolean => {
    if (isMember(node) && node.object.type === 'ThisExpression')
      return node.type === 'MemberExpression' && isAlike(keyOf(node));
    const operand = operandsOf(node)?.find(
      (each) => each.conditional || each.conversion || !isDroppable(readSlot(each)),
    );
    return !!operand && !operand.conditional && reaches(readSlot(operand));
  };
  const start =
    first?.type === 'VariableDeclaration'
      ? first.declarations[0].init
      : first?.type === 'IfStatement'
        ? first.test
        : first?.type === 'ExpressionStatement'
          ? first.expression
          : first?.type === 'ReturnStatement'
            ? first.argument
            : undefined;
  return params.every(({ type }) => type === 'Identifier') && !!start && reaches(start);
}
