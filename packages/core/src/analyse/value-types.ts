import type * as t from '@babel/types';
import { Flag, hasFlag, variableOf } from '../ast/annotations';
import { unwrap } from '../ast/nodes';
import type { ValueType } from '../ast/variable';
import { builtInRead, mathFunction } from './built-ins';

const COMPARISONS = new Set(['===', '!==', '==', '!=', '<', '<=', '>', '>=', 'in', 'instanceof']);
// Limits the recursion of `typeOf`, which would take quadratic time on long operator chains.
const MAX_DEPTH = 8;

export function isPrimitiveType(type: ValueType | undefined): boolean {
  return type !== undefined && type !== 'object' && type !== 'function';
}

/** The type of an expression's value, if its syntax and its variables' types show it. */
export function typeOf(expression: t.Node, depth = 0): ValueType | undefined {
  if (depth > MAX_DEPTH) return undefined;
  const node = unwrap(expression);
  switch (node.type) {
    case 'NumericLiteral':
      return 'number';
    case 'BigIntLiteral':
      return 'numeric';
    case 'StringLiteral':
    case 'TemplateLiteral':
      return 'string';
    case 'BooleanLiteral':
      return 'boolean';
    case 'NullLiteral':
      return 'primitive';
    case 'ObjectExpression':
    case 'ArrayExpression':
    case 'RegExpLiteral':
      return 'object';
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
    case 'FunctionDeclaration':
      return 'function';
    case 'Identifier':
      return typeOfIdentifier(node);
    case 'UnaryExpression':
      if (node.operator === '!' || node.operator === 'delete') return 'boolean';
      if (node.operator === 'typeof') return 'string';
      if (node.operator === 'void') return 'primitive';
      return node.operator === '+' || typeOf(node.argument, depth + 1) === 'number' ? 'number' : 'numeric';
    case 'UpdateExpression':
      return typeOf(node.argument, depth + 1) === 'number' ? 'number' : 'numeric';
    case 'BinaryExpression':
      return COMPARISONS.has(node.operator)
        ? 'boolean'
        : typeOfArithmetic(node.operator, typeOf(node.left, depth + 1), typeOf(node.right, depth + 1));
    case 'LogicalExpression':
      return either(typeOf(node.left, depth + 1), typeOf(node.right, depth + 1));
    case 'ConditionalExpression':
      return either(typeOf(node.consequent, depth + 1), typeOf(node.alternate, depth + 1));
    case 'SequenceExpression':
      return typeOf(node.expressions.at(-1)!, depth + 1);
    default:
      return mathFunction(node) ? 'number' : undefined;
  }
}

function typeOfIdentifier(node: t.Identifier): ValueType | undefined {
  const builtIn = builtInRead(node);
  if (builtIn === 'undefined') return 'primitive';
  if (builtIn === 'NaN' || builtIn === 'Infinity') return 'number';
  return hasFlag(node, Flag.Initialised) && !hasFlag(node, Flag.Dynamic) ? variableOf(node)?.valueType : undefined;
}

export function typeOfArithmetic(
  operator: string,
  left: ValueType | undefined,
  right: ValueType | undefined,
): ValueType | undefined {
  if (operator === '|>') return undefined;
  if (operator !== '+') return left === 'number' || right === 'number' ? 'number' : 'numeric';
  if (left === 'string' || right === 'string') return 'string';
  return isNumeric(left) && isNumeric(right) ? typeOfArithmetic('-', left, right) : 'primitive';
}

function isNumeric(type: ValueType | undefined): boolean {
  return type === 'number' || type === 'numeric';
}

function either(a: ValueType | undefined, b: ValueType | undefined): ValueType | undefined {
  if (a === b) return a;
  return isPrimitiveType(a) && isPrimitiveType(b) ? 'primitive' : undefined;
}
