// The likely class of a receiver, the `v` of `v.add()`. It selects the guards, and `finalMethods` takes it as certain.
import type * as t from '@babel/types';
import { typeOf } from '@inline/core/analyse';
import {
  annotation,
  eachChild,
  enter,
  HAS_PRIVATE_MEMBER,
  isMember,
  keyOf,
  unwrap,
  variableRead,
  walk,
  type Surroundings,
} from '@inline/core/ast';
import type { TypeExport } from '@inline/core/sources';
import type { FoundClasses } from './find-classes';
import { membersOf } from './model';

export interface ClassReceiver {
  /** The node of its class or object. */
  owner: t.Node;
  isStatic: boolean;
  /** For a class that a type of another file names. `owner` is then of that source as written, not as compiled. */
  home?: TypeExport;
  /** Its type includes `undefined` or `null`. */
  isNullable?: boolean;
}

/** `builtIn` is an array, a Map or the like. */
export type Receiver = ClassReceiver | 'builtIn';

/** On a member expression. */
export const RECEIVER = annotation<Receiver>('receiver');

/** On a member expression: the name of the interface that its object is declared with. */
export const INTERFACE = annotation<string>('interface');

/** On a member expression: the classes in the union that its object is declared with. */
export const ALTERNATIVES = annotation<ClassReceiver[]>('alternatives');

/** On a member expression: its surroundings after functions were inlined, and before members were. */
export const ORIGINAL_SURROUNDINGS = annotation<Surroundings>('writtenAt');

/** Sets `RECEIVER` on each `this.key`, and on `x.items.key` if the file only stores built-in objects in `items`. */
export function noteReceivers(program: t.Program, top: Surroundings, { byNode }: FoundClasses): void {
  const contexts = new Map<t.Node, ClassReceiver & { isConstructor: boolean }>();
  for (const owner of new Set(byNode.values())) {
    for (const { node, isStatic, kind } of membersOf(owner).filter((member) => !declaresThis(member.node)))
      contexts.set(node, { owner: owner.node, isStatic, isConstructor: kind === 'constructor' });
  }
  const holdsBuiltIn = new Map<string | undefined, boolean>();
  walk(program, (node) => {
    const [target, value] =
      node.type === 'AssignmentExpression'
        ? [node.left, node.right]
        : /^Class\w*Property$/.test(node.type)
          ? [node, (node as t.ClassProperty).value]
          : [];
    const key = target && value && (isMember(target) || target === node) ? keyOf(target as t.ClassProperty) : undefined;
    if (key !== undefined && !/^(Null|Identifier)/.test(value!.type))
      holdsBuiltIn.set(key, holdsBuiltIn.get(key) !== false && looksBuiltIn(value!));
  });

  const visit = (node: t.Node, around: Surroundings): void => {
    if (isMember(node)) {
      ORIGINAL_SURROUNDINGS.set(node, around);
      const object = unwrap(node.object);
      const context = object.type === 'ThisExpression' ? contexts.get(around.thisOwner) : undefined;
      if (context) RECEIVER.set(node, context);
      else if (isMember(object) && holdsBuiltIn.get(keyOf(object)) && !RECEIVER.of(node)) RECEIVER.set(node, 'builtIn');
      // In a constructor, `this` always has the private methods of its class.
      const isOwnMethod = context?.isConstructor && byNode.get(around.classBody)?.prototype.has(keyOf(node) ?? '');
      if (isOwnMethod && byNode.get(around.classBody)?.node === context.owner) HAS_PRIVATE_MEMBER.set(node, true);
    }
    eachChild(node, (child, key) => child.type !== 'Identifier' && visit(child, enter(around, node, key)));
  };
  visit(program, top);
}

/** Whether the function has a TypeScript `this` parameter, as in `area(this: Other)`. */
export function declaresThis({ params: [first] }: t.Function): boolean {
  return first?.type === 'Identifier' && first.name === 'this';
}

/** Whether an expression looks like a built-in object, which has no marked members: `[]`, `new Map()`, `console`. */
export function looksBuiltIn(expression: t.Node): boolean {
  const node = unwrap(expression);
  const variable = variableRead(node);
  if (variable)
    return (
      (variable.kind === 'global' && /^([A-Z]|console$|document$|window$|process$)/.test(variable.name)) ||
      (!!variable.init && variable.init.type !== 'Identifier' && !variable.reassigned && looksBuiltIn(variable.init))
    );
  if (node.type === 'NewExpression') return variableRead(node.callee)?.kind === 'global';
  return node.type === 'ArrayExpression' || node.type === 'RegExpLiteral' || typeOf(node) === 'string';
}
