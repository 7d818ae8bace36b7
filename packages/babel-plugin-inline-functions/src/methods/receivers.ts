// What the source says of the object before a dot. It picks the methods to guard for, and `finalMethods` trusts it.
import type * as t from '@babel/types';
import { typeOf } from '@inline/core/analyse';
import {
  annotation,
  eachChild,
  enter,
  Flag,
  isMember,
  keyOf,
  setFlags,
  unwrap,
  variableRead,
  walk,
  type Surroundings,
} from '@inline/core/ast';
import type { Owners } from './find-owners';
import { membersOf } from './model';

/** The node of its owner, or `stranger` for a built-in kind of object. */
export type Receiver = { owner: t.Node; isStatic: boolean } | 'stranger';

/** On a member expression. */
export const RECEIVER = annotation<Receiver>('receiver');

/** On a member expression: where it stood once functions were inlined. */
export const WRITTEN_AT = annotation<Surroundings>('writtenAt');

/** Notes the owner of each `this`, and the fields that are given built-in objects. */
export function noteReceivers(program: t.Program, top: Surroundings, { byNode }: Owners): void {
  const contexts = new Map<t.Node, Exclude<Receiver, string> & { isBranded: boolean }>();
  for (const owner of new Set(byNode.values())) {
    for (const { node, isStatic, kind } of membersOf(owner).filter((member) => !declaresThis(member.node)))
      contexts.set(node, { owner: owner.node, isStatic, isBranded: kind === 'constructor' });
  }
  const fields = new Map<string | undefined, boolean>();
  walk(program, (node) => {
    const [target, value] =
      node.type === 'AssignmentExpression'
        ? [node.left, node.right]
        : /^Class\w*Property$/.test(node.type)
          ? [node, (node as t.ClassProperty).value]
          : [];
    const key = target && value && (isMember(target) || target === node) ? keyOf(target as t.ClassProperty) : undefined;
    if (key !== undefined && !/^(Null|Identifier)/.test(value!.type))
      fields.set(key, fields.get(key) !== false && isStranger(value!));
  });

  const visit = (node: t.Node, around: Surroundings): void => {
    if (isMember(node)) {
      WRITTEN_AT.set(node, around);
      const object = unwrap(node.object);
      const context = object.type === 'ThisExpression' ? contexts.get(around.thisOwner) : undefined;
      if (context) RECEIVER.set(node, context);
      else if (isMember(object) && fields.get(keyOf(object)) && !RECEIVER.of(node)) RECEIVER.set(node, 'stranger');
      // A constructor's `this` has the private methods of its class.
      const slot = context?.isBranded && byNode.get(around.classBody)?.prototype.has(keyOf(node) ?? '');
      if (slot && byNode.get(around.classBody)?.node === context.owner) setFlags(node, Flag.Branded);
    }
    eachChild(node, (child, key) => child.type !== 'Identifier' && visit(child, enter(around, node, key)));
  };
  visit(program, top);
}

/** `area(this: Other)` */
export function declaresThis({ params: [first] }: t.Function): boolean {
  return first?.type === 'Identifier' && first.name === 'this';
}

/** Whether an expression is unlikely to give an object with marked members: `[]`, `new Map()`, `console`. */
export function isStranger(expression: t.Node): boolean {
  const node = unwrap(expression);
  const variable = variableRead(node);
  if (variable)
    return (
      (variable.kind === 'global' && /^([A-Z]|console$|document$|window$|process$)/.test(variable.name)) ||
      (!!variable.init && variable.init.type !== 'Identifier' && !variable.reassigned && isStranger(variable.init))
    );
  if (node.type === 'NewExpression') return variableRead(node.callee)?.kind === 'global';
  return node.type === 'ArrayExpression' || node.type === 'RegExpLiteral' || typeOf(node) === 'string';
}
