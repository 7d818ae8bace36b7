import type * as t from '@babel/types';
import { Flag, hasFlag, variableOf } from '../ast/annotations';
import { unwrap } from '../ast/nodes';
import type { ValueType } from '../ast/variable';
import { builtInRead, mathFunction } from './built-ins';

const COMPARISONS = new Set(['===', '!==', '==', '!=', '<', '<=', '>', '>=', 'in', 'instanceof']);
// Long operator chains would otherwise cost quadratic time.
const MAX_DEPTH = 8;

export function isPrimitiveType(type: ValueType | undefined): boolean {
  return type !== undefined && type !== 'object' && type !== 'function';
}

/** The type of an expression's value, if its syntax and its variables' types show it. */
export function typeOf(expression: t.Node, depth = 0): ValueType | undefined {
  if (depth > MAX_DEPTH) return undefined;
  const node = unwrap(expression);
  const of = (inner: t.Node): ValueType | undefined => typeOf(inner, depth + 1);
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
      return node.operator === '+' || of(node.argument) === 'number' ? 'number' : 'numeric';
    case 'UpdateExpression':
      return of(node.argument) === 'number' ? 'number' : 'numeric';
    case 'BinaryExpression':
      return COMPARISONS.has(node.operator)
        ? 'boolean'
        : typeOfArithmetic(node.operator, of(node.left), of(node.right));
    case 'LogicalExpression':
      return either(of(node.left), of(node.right));
    case 'ConditionalExpression':
      return either(of(node.consequent), of(node.alternate));
    case 'SequenceExpression':
      return of(node.expressions.at(-1)!);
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
  const numeric = [left, right].every((type) => type === 'number' || type === 'numeric');
  return numeric ? typeOfArithmetic('-', left, right) : 'primitive';
}

function either(a: ValueType | undefined, b: ValueType | undefined): ValueType | undefined {
  if (a === b) return a;
  return isPrimitiveType(a) && isPrimitiveType(b) ? 'primitive' : undefined;
}
