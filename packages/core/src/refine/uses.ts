// What a statement does with the variables that may hold a fresh object.
import type * as t from '@babel/types';
import { isNothing } from '../analyse/constants';
import { Flag, hasFlag, variableOf } from '../ast/annotations';
import { FALLBACK, TEST } from '../ast/guards';
import { keyOf } from '../ast/names';
import { isChainLink, isMember, isPattern, plainAssignment, unwrap, variableRead } from '../ast/nodes';
import type { Variable } from '../ast/variable';
import { actsAsReference, eachChild } from '../ast/walk';

export interface Use {
  /** A `test` only asks whether there is an object, and `whole` hands it to other code. */
  type: 'read' | 'write' | 'test' | 'unpack' | 'copy' | 'whole';
  variable: Variable;
  id: t.Node;
  /** The member, assignment, comparison or pattern that `id` is part of. */
  node: t.Node;
  key?: string;
  isConditional: boolean;
  /** The tests in the expression that it stands behind, and what each has given. */
  conditions: [t.Expression, boolean][];
  /** It is handed to a guard's fallback, which seldom runs. */
  isCold: boolean;
  /** The guards in the expression that have to fail for it to run. */
  behind: t.ConditionalExpression[];
}

/** `target = value`, as a statement or a declarator. */
export interface Store {
  target: t.Node;
  value: t.Expression | null | undefined;
}

export function storeOf(node: t.Node): Store | undefined {
  if (node.type === 'VariableDeclarator') return { target: node.id, value: node.init };
  const assignment = node.type === 'ExpressionStatement' ? plainAssignment(node) : undefined;
  return assignment && { target: assignment.left, value: assignment.right };
}

/** `a ? b : c` → `b`, `c` */
export function outcomesOf(value: t.Expression): t.Expression[] {
  const node = unwrap(value);
  return node.type === 'ConditionalExpression'
    ? [...outcomesOf(node.consequent), ...outcomesOf(node.alternate)]
    : [node];
}

/** The other side of `value === null` and its like. */
export function comparedToNothing(node: t.Node): t.Node | undefined {
  if (node.type !== 'BinaryExpression' || !/^[=!]==?$/.test(node.operator)) return undefined;
  return isNothing(node.right) ? unwrap(node.left) : undefined;
}

function conditionOf(parent: t.Node, key: string): Use['conditions'] {
  if (parent.type === 'ConditionalExpression') return [[parent.test, key === 'consequent']];
  return parent.type === 'LogicalExpression' && parent.operator !== '??'
    ? [[parent.left, parent.operator === '&&']]
    : [];
}

export function areExclusive(one: Use, other: Use): boolean {
  return one.conditions.some(([test, truth]) => other.conditions.some((each) => each[0] === test && each[1] !== truth));
}

type Position = Pick<Use, 'isConditional' | 'behind' | 'conditions'> & { isTest?: boolean };

/** Of a `test` only the truth matters, and a `target` is assigned. */
export type Role = 'value' | 'test' | 'target';

/** In the order of the source. */
export function usesIn(root: t.Node, tracked: ReadonlySet<Variable | undefined>, role: Role): Use[] {
  const uses: Use[] = [];
  const cold = new Set<t.Node>();
  const store = storeOf(root);
  const copies = new Set<t.Node>(store?.value && tracked.has(variableOf(store.target)) ? outcomesOf(store.value) : []);

  const add = (
    type: Use['type'],
    id: t.Node,
    node: t.Node,
    { isConditional, behind, conditions }: Position,
    key?: string,
  ): boolean => {
    const variable = variableRead(id);
    if (!tracked.has(variable)) return false;
    uses.push({ type, variable: variable!, id, node, key, isConditional, isCold: cold.has(id), behind, conditions });
    return true;
  };

  const visitMember = (
    type: Use['type'],
    member: t.MemberExpression | t.OptionalMemberExpression,
    node: t.Node,
    at: Position,
  ): void => {
    if (!add(type, unwrap(member.object), node, at, keyOf(member))) visitChild(member, 'object', member.object, at);
    if (member.computed) visit(member.property, { ...at, isTest: false });
  };

  const visitTarget = (node: t.Node, at: Position): void => {
    if (isMember(node)) return visitMember('whole', node, node, at);
    eachChild(node, (child, key) =>
      key === 'right' || key === 'key' ? visit(child, { ...at, isConditional: true }) : visitTarget(child, at),
    );
  };

  const visitChild = (parent: t.Node, key: string, child: t.Node, outer: Position): void => {
    const inner = unwrap(child);
    const isBranch = /^(Conditional|Logical)/.test(parent.type)
      ? key !== 'test' && key !== 'left'
      : isChainLink(parent);
    const isFallback = parent.type === 'ConditionalExpression' && key === 'alternate' && TEST.of(parent.test);
    const at: Position = {
      isConditional: outer.isConditional || isBranch,
      conditions: isBranch ? [...outer.conditions, ...conditionOf(parent, key)] : outer.conditions,
      behind: isFallback ? [...outer.behind, parent] : outer.behind,
      isTest:
        key === 'test' ||
        (parent.type === 'UnaryExpression' && parent.operator === '!') ||
        (parent.type === 'LogicalExpression' && parent.operator !== '??' && outer.isTest),
    };
    const goesOn = isChainLink(parent) && isChainLink(inner) && (key === 'object' || key === 'callee');
    if (isMember(inner) && (goesOn || actsAsReference(parent, key, inner))) visitMember('whole', inner, inner, at);
    else visit(inner, at);
  };

  const visit = (node: t.Node, at: Position): void => {
    if (node.type === 'Identifier') {
      if (!hasFlag(node, Flag.Write)) add(copies.has(node) ? 'copy' : at.isTest ? 'test' : 'whole', node, node, at);
      return;
    }
    if (isMember(node)) return visitMember('read', node, node, at);
    if (isPattern(node)) return visitTarget(node, at);
    const compared = comparedToNothing(node);
    if (compared && add('test', compared, node, at)) return;
    const target = node.type === 'UpdateExpression' ? node.argument : node.type === 'AssignmentExpression' && node.left;
    if (target && isMember(unwrap(target))) {
      visitMember('write', unwrap(target) as t.MemberExpression, node, at);
      return 'right' in node ? visitChild(node, 'right', node.right, at) : undefined;
    }
    if (node.type === 'CallExpression' && FALLBACK.of(node)) for (const each of node.arguments) cold.add(each);
    eachChild(node, (child, key) => visitChild(node, key, child, at));
  };

  const top: Position = { isConditional: false, behind: [], conditions: [], isTest: role === 'test' };
  if (role === 'target') visitTarget(root, top);
  else if (store?.value && isPattern(store.target) && add('unpack', unwrap(store.value), store.target, top))
    visitTarget(store.target, top);
  else visit(unwrap(root), top);
  return uses;
}
