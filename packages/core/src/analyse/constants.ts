import type * as t from '@babel/types';
import type { Primitive } from '../ast/build';
import { unwrap } from '../ast/nodes';
import { builtInRead, mathFunction } from './built-ins';

export interface Constant {
  value: Primitive;
}

/** Gives the value of a node that is not constant by its form, such as a read of a named constant. */
export type ConstantLookup = (node: t.Node) => Constant | undefined;

const GLOBALS = new Map<string | undefined, Constant>([
  ['undefined', { value: undefined }],
  ['NaN', { value: NaN }],
  ['Infinity', { value: Infinity }],
]);

// The operands are typed as numbers only to satisfy TypeScript: the operators take any primitive.
const UNARY: Record<string, (a: number) => Primitive> = {
  '-': (a) => -a,
  '+': (a) => (typeof a === 'bigint' ? +a : Number(a)),
  '~': (a) => ~a,
  '!': (a) => !a,
  typeof: (a) => typeof a,
  void: () => undefined,
};

const BINARY: Record<string, (a: number, b: number) => Primitive> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '**': (a, b) => a ** b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
  '>>>': (a, b) => a >>> b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '===': (a, b) => a === b,
  '!==': (a, b) => a !== b,
  '==': (a, b) => a == b,
  '!=': (a, b) => a != b,
};

/** The functions whose results are the same on every engine. */
const EXACT_MATH: Record<string, (...values: number[]) => number> = {
  abs: Math.abs,
  ceil: Math.ceil,
  floor: Math.floor,
  max: Math.max,
  min: Math.min,
  sign: Math.sign,
  trunc: Math.trunc,
};

const MAX_BIGINT_EXPONENT = 1024n;

/** The value of an expression that has no side effect and gives the same primitive on every engine. */
export function constantOf(expression: t.Node, lookup?: ConstantLookup): Constant | undefined {
  const node = unwrap(expression);
  switch (node.type) {
    case 'NumericLiteral':
    case 'StringLiteral':
    case 'BooleanLiteral':
      return { value: node.value };
    case 'BigIntLiteral':
      return { value: BigInt(node.value) };
    case 'NullLiteral':
      return { value: null };
    case 'UnaryExpression': {
      const operand = UNARY[node.operator] && constantOf(node.argument, lookup);
      return operand && unlessThrows(UNARY[node.operator], [operand.value]);
    }
    case 'BinaryExpression': {
      const right = BINARY[node.operator] && constantOf(node.right, lookup);
      const left = right && constantOf(node.left, lookup);
      return left && applyBinary(node.operator, left.value, right.value);
    }
    case 'LogicalExpression': {
      const left = constantOf(node.left, lookup);
      return left && (shortCircuits(node.operator, left.value) ? left : constantOf(node.right, lookup));
    }
    case 'ConditionalExpression': {
      const test = constantOf(node.test, lookup);
      return test && constantOf(test.value ? node.consequent : node.alternate, lookup);
    }
    case 'TemplateLiteral': {
      const values = allConstant(node.expressions, lookup);
      return (
        values && {
          value: node.quasis
            .map(({ value }, index) => (index > 0 ? String(values[index - 1]) : '') + value.cooked)
            .join(''),
        }
      );
    }
    case 'CallExpression': {
      const apply = EXACT_MATH[mathFunction(node) ?? ''] as (typeof EXACT_MATH)[string] | undefined;
      const values = apply && allConstant(node.arguments, lookup);
      return values && unlessThrows(apply, values);
    }
    default:
      return GLOBALS.get(builtInRead(node)) ?? lookup?.(node);
  }
}

export function shortCircuits(operator: t.LogicalExpression['operator'], left: Primitive): boolean {
  if (operator === '??') return left !== null && left !== undefined;
  return Boolean(left) === (operator === '||');
}

/** A constant written as itself, which costs nothing to repeat: `1`, `-1`, `'a'`, `undefined`. */
export function isLiteral(expression: t.Node): boolean {
  const node = unwrap(expression);
  if (node.type === 'UnaryExpression') return ['-', 'void'].includes(node.operator) && isLiteral(node.argument);
  if (node.type === 'TemplateLiteral') return node.expressions.length === 0;
  return (node.type === 'Identifier' || node.type.endsWith('Literal')) && constantOf(node) !== undefined;
}

export function isUndefined(node: t.Node): boolean {
  return isLiteral(node) && constantOf(node)?.value === undefined;
}

function allConstant(nodes: t.Node[], lookup: ConstantLookup | undefined): Primitive[] | undefined {
  const constants = nodes.map((node) => constantOf(node, lookup));
  return constants.every((constant) => constant !== undefined) ? constants.map(({ value }) => value) : undefined;
}

function applyBinary(operator: string, left: Primitive, right: Primitive): Constant | undefined {
  const huge = typeof right === 'bigint' && (right > MAX_BIGINT_EXPONENT || right < -MAX_BIGINT_EXPONENT);
  if (huge && ['**', '<<', '>>'].includes(operator)) return undefined;
  const result = unlessThrows(BINARY[operator], [left, right]);
  // Fold `**` only if operands and result are safe integers. Engines round other powers differently.
  const inexact =
    operator === '**' && typeof result?.value === 'number' && ![left, right, result.value].every(Number.isSafeInteger);
  return inexact ? undefined : result;
}

function unlessThrows(compute: (...operands: number[]) => Primitive, operands: Primitive[]): Constant | undefined {
  try {
    return { value: compute(...(operands as number[])) };
  } catch {
    // `1n + 1` has to throw at run time.
    return undefined;
  }
}

/** The literal `null` or `undefined`. */
export function isNothing(node: t.Node): boolean {
  return isLiteral(node) && (constantOf(node)?.value ?? null) === null;
}
