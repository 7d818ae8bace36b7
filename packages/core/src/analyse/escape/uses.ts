// Classifies what one statement does with the variables that escape analysis tracks.
import type * as t from '@babel/types';
import { Flag, hasFlag, variableOf } from '../../ast/annotations';
import { FALLBACK, TEST } from '../../ast/guards';
import { keyOf } from '../../ast/names';
import {
  isCall,
  isChainLink,
  isLoop,
  isMember,
  isPattern,
  plainAssignment,
  unwrap,
  variableRead,
} from '../../ast/nodes';
import type { Variable } from '../../ast/variable';
import { actsAsReference, eachChild } from '../../ast/walk';
import { isNothing } from '../constants';

export interface Use {
  /**
   *     read  p.x          write   p.x = 1          call  p.f()    test    if (p), p === null
   *     copy  q = p        unpack  const { x } = p                 escape  log(p), and all else
   */
  type: 'read' | 'write' | 'call' | 'test' | 'copy' | 'unpack' | 'escape';
  variable: Variable;
  id: t.Node;
  /** The member, assignment, comparison or pattern that `id` is part of. */
  node: t.Node;
  key?: string;
  isConditional: boolean;
  /** The tests in the enclosing expression that decide whether this use runs, each with the result that it needs. */
  conditions: [t.Expression, boolean][];
  /** The use is an argument of a guard's fallback call, which seldom runs. */
  isCold: boolean;
  /** The method guards whose fallback branch contains this use. The use runs only if all of them fail. */
  failedGuards: t.ConditionalExpression[];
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

/** `value === null`, `value != undefined` and so on → `value` */
export function nullCheckedBy(node: t.Node): t.Node | undefined {
  if (node.type !== 'BinaryExpression' || !/^[=!]==?$/.test(node.operator)) return undefined;
  return isNothing(node.right) ? unwrap(node.left) : undefined;
}

function conditionOf(parent: t.Node, key: string): Use['conditions'] {
  if (parent.type === 'ConditionalExpression') return [[parent.test, key === 'consequent']];
  return parent.type === 'LogicalExpression' && parent.operator !== '??'
    ? [[parent.left, parent.operator === '&&']]
    : [];
}

/** Whether two uses are in opposite branches, so that at most one of them runs. */
export function areExclusive(one: Use, other: Use): boolean {
  return one.conditions.some(([test, truth]) => other.conditions.some((each) => each[0] === test && each[1] !== truth));
}

type Position = Pick<Use, 'isConditional' | 'failedGuards' | 'conditions'> & { isTest?: boolean };

/** How the statement around uses a node: for its value, for its truth alone, or as the target of an assignment. */
export type Role = 'value' | 'test' | 'target';

/** The uses of the `tracked` variables under `root`, in source order. */
export function usesIn(root: t.Node, tracked: ReadonlySet<Variable | undefined>, role: Role): Use[] {
  const uses: Use[] = [];
  const cold = new Set<t.Node>();
  const store = storeOf(root);
  const copies = new Set<t.Node>(store?.value && tracked.has(variableOf(store.target)) ? outcomesOf(store.value) : []);

  const add = (
    type: Use['type'],
    id: t.Node,
    node: t.Node,
    { isConditional, failedGuards, conditions }: Position,
    key?: string,
  ): boolean => {
    const variable = variableRead(id);
    if (!tracked.has(variable)) return false;
    uses.push({
      type,
      variable: variable!,
      id,
      node,
      key,
      isConditional,
      isCold: cold.has(id),
      failedGuards,
      conditions,
    });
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

  const visitTarget = (target: t.Node, at: Position): void => {
    const node = unwrap(target);
    if (isMember(node)) return visitMember('escape', node, node, at);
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
      failedGuards: isFallback ? [...outer.failedGuards, parent] : outer.failedGuards,
      isTest:
        (key === 'test' && parent.type !== 'SwitchCase') ||
        (parent.type === 'UnaryExpression' && parent.operator === '!') ||
        (parent.type === 'LogicalExpression' && parent.operator !== '??' && outer.isTest),
    };
    const continuesChain = isChainLink(parent) && isChainLink(inner) && (key === 'object' || key === 'callee');
    if (key === 'left' && isLoop(parent) && isMember(inner)) visitTarget(inner, at);
    else if (key === 'callee' && isCall(parent) && inner.type === 'MemberExpression')
      visitMember('call', inner, inner, at);
    else if (isMember(inner) && (continuesChain || actsAsReference(parent, key, inner)))
      visitMember('escape', inner, inner, at);
    else visit(inner, at);
  };

  const visit = (node: t.Node, at: Position): void => {
    if (node.type === 'Identifier') {
      if (!hasFlag(node, Flag.Write)) add(copies.has(node) ? 'copy' : at.isTest ? 'test' : 'escape', node, node, at);
      return;
    }
    if (isMember(node)) return visitMember('read', node, node, at);
    if (isPattern(node)) return visitTarget(node, at);
    const checked = nullCheckedBy(node);
    if (checked && add('test', checked, node, at)) return;
    const target = node.type === 'UpdateExpression' ? node.argument : node.type === 'AssignmentExpression' && node.left;
    if (target && isMember(unwrap(target))) {
      visitMember('write', unwrap(target) as t.MemberExpression, node, at);
      return 'right' in node ? visitChild(node, 'right', node.right, at) : undefined;
    }
    if (node.type === 'CallExpression' && FALLBACK.of(node)) for (const each of node.arguments) cold.add(each);
    eachChild(node, (child, key) => visitChild(node, key, child, at));
  };

  const top: Position = { isConditional: false, failedGuards: [], conditions: [], isTest: role === 'test' };
  if (role === 'target') visitTarget(root, top);
  else if (store?.value && isPattern(store.target) && add('unpack', unwrap(store.value), store.target, top))
    visitTarget(store.target, top);
  else visit(unwrap(root), top);
  return uses;
}
