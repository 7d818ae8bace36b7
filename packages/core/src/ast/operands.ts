import type * as t from '@babel/types';
import { Flag, hasFlag, KEY_LAST } from './annotations';
import { isMember, isPattern, isWrapper, unwrap } from './nodes';
import type { Slot } from './walk';

/** What is done with an operand before the next one runs: `[...a]` iterates, `{ ...a }` copies, and so on. */
export type Conversion = 'iterate' | 'copy' | 'string' | 'key';

export interface Operand extends Slot {
  /** Evaluated on some paths only. */
  conditional: boolean;
  conversion: Conversion | undefined;
}

function at(parent: t.Node, key: string, index = -1, conversion?: Conversion): Operand {
  return { parent, key, index, conditional: false, conversion };
}

function conditionally(operand: Operand): Operand {
  return { ...operand, conditional: true };
}

function listed(parent: t.Node, key: string, items: (t.Node | null)[]): Operand[] {
  return items.flatMap((item, index) => {
    if (!item) return [];
    return item.type === 'SpreadElement' ? at(item, 'argument', -1, 'iterate') : at(parent, key, index);
  });
}

function memberOperands(node: t.MemberExpression | t.OptionalMemberExpression): Operand[] {
  if (!node.computed) return [at(node, 'object')];
  return [
    at(node, 'object'),
    node.type === 'MemberExpression' ? at(node, 'property') : conditionally(at(node, 'property')),
  ];
}

function propertyOperands(node: t.ObjectExpression['properties'][number]): Operand[] {
  if (node.type === 'SpreadElement') return [at(node, 'argument', -1, 'copy')];
  const key = node.computed ? [at(node, 'key', -1, 'key')] : [];
  return node.type === 'ObjectProperty' ? [...key, at(node, 'value')] : key;
}

function assignmentOperands(node: t.AssignmentExpression): Operand[] {
  const right = at(node, 'right');
  if (node.operator !== '=')
    return [at(node, 'left'), ['&&=', '||=', '??='].includes(node.operator) ? conditionally(right) : right];
  const target = unwrap(node.left);
  if (isMember(target)) return [...memberOperands(target), right];
  return target.type === 'Identifier' || isPattern(target) ? [right] : [at(node, 'left'), right];
}

function jsxValue(parent: t.Node, key: string, index: number, value: t.Node | null | undefined): Operand[] {
  if (value && hasFlag(value, Flag.Deferred)) return [];
  if (value?.type === 'JSXElement' || value?.type === 'JSXFragment') return [at(parent, key, index)];
  if (value?.type === 'JSXSpreadChild') return [at(value, 'expression', -1, 'iterate')];
  return value?.type === 'JSXExpressionContainer' && value.expression.type !== 'JSXEmptyExpression'
    ? [at(value, 'expression')]
    : [];
}

function jsxOperands(node: t.JSXElement | t.JSXFragment): Operand[] {
  const children = node.children.flatMap((child, index) => jsxValue(node, 'children', index, child));
  if (node.type === 'JSXFragment') return children;
  const operands = [at(node.openingElement, 'name')];
  let afterSpread = false;
  for (const attribute of node.openingElement.attributes) {
    if (attribute.type === 'JSXSpreadAttribute') {
      afterSpread = true;
      operands.push(at(attribute, 'argument', -1, 'copy'));
    } else {
      const runsLast = attribute.name.name === 'key' && !afterSpread && KEY_LAST.of(node);
      (runsLast ? children : operands).push(...jsxValue(attribute, 'value', -1, attribute.value));
    }
  }
  return [...operands, ...children];
}

/** The operands of an expression in the order of evaluation. Undefined for a leaf, a closure or unknown syntax. */
export function operandsOf(node: t.Node): Operand[] | undefined {
  if (hasFlag(node, Flag.Deferred)) return undefined;
  switch (node.type) {
    case 'BinaryExpression':
      return node.operator === '|>' ? undefined : [at(node, 'left'), at(node, 'right')];
    case 'LogicalExpression':
      return [at(node, 'left'), conditionally(at(node, 'right'))];
    case 'ConditionalExpression':
      return [at(node, 'test'), conditionally(at(node, 'consequent')), conditionally(at(node, 'alternate'))];
    case 'UnaryExpression':
    case 'UpdateExpression':
    case 'AwaitExpression':
    case 'YieldExpression':
      return node.argument ? [at(node, 'argument')] : [];
    case 'MemberExpression':
    case 'OptionalMemberExpression':
      return memberOperands(node);
    case 'CallExpression':
    case 'NewExpression':
      return [at(node, 'callee'), ...listed(node, 'arguments', node.arguments)];
    case 'OptionalCallExpression':
      return [at(node, 'callee'), ...listed(node, 'arguments', node.arguments).map(conditionally)];
    case 'ImportExpression':
      return node.options ? [at(node, 'source'), at(node, 'options')] : [at(node, 'source')];
    case 'TaggedTemplateExpression':
      return [at(node, 'tag'), ...listed(node.quasi, 'expressions', node.quasi.expressions)];
    case 'TemplateLiteral':
      return node.expressions.map((_, index) => at(node, 'expressions', index, 'string'));
    case 'SequenceExpression':
      return listed(node, 'expressions', node.expressions);
    case 'ArrayExpression':
      return listed(node, 'elements', node.elements);
    case 'ObjectExpression':
      return node.properties.flatMap(propertyOperands);
    case 'AssignmentExpression':
      return assignmentOperands(node);
    case 'JSXElement':
    case 'JSXFragment':
      return jsxOperands(node);
    default:
      return isWrapper(node) ? [at(node, 'expression')] : undefined;
  }
}
