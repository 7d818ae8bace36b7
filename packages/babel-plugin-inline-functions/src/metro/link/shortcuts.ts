// The built-in functions whose result a few operators can give, for their usual arguments.
import type * as t from '@babel/types';
import { builtInRead, isBuiltInMember } from '@inline/core/analyse';
import { nameOf, variableOf } from '@inline/core/ast';

interface Shortcut {
  /** Statements that return the result for the arguments `a` and `b`, or else leave it to the built-in. */
  source: string;
  /** In instructions for each call. */
  gain: number;
  /** In syntax nodes. */
  size: number;
}

/** Equal numbers are left to the built-in, which tells 0 from -0. */
const extreme = (operator: string): Shortcut => ({
  source: `if (typeof a === 'number' && typeof b === 'number') {
    if (a ${operator} b) return a;
    if (b ${operator} a) return b;
  }`,
  gain: 150,
  size: 40,
});

const INT32: Shortcut = { source: `if (typeof a === 'number' && (a | 0) === a) return true;`, gain: 70, size: 18 };

/** By the function and the number of its arguments. */
const SHORTCUTS: Record<string, Shortcut | undefined> = {
  'Math.abs/1': { source: `if (typeof a === 'number') return a > 0 ? a : 0 - a;`, gain: 120, size: 20 },
  'Math.max/2': extreme('>'),
  'Math.min/2': extreme('<'),
  'Object.is/2': { source: 'return a === b ? a !== 0 || 1 / a === 1 / b : a !== a && b !== b;', gain: 115, size: 28 },
  'Object/1': { source: `if (typeof a === 'object' && a !== null) return a;`, gain: 100, size: 16 },
  'isNaN/1': { source: `if (typeof a === 'number') return a !== a;`, gain: 110, size: 14 },
  'Number.isNaN/1': { source: 'return a !== a;', gain: 130, size: 2 },
  'Number.isFinite/1': { source: `return typeof a === 'number' && a - a === 0;`, gain: 70, size: 10 },
  'Number.isInteger/1': INT32,
  'Number.isSafeInteger/1': INT32,
};

export interface ShortcutCall extends Shortcut {
  path: string;
  /** The callee is a variable that seems to hold the built-in, and must be compared with it. */
  isAlias: boolean;
}

export function shortcutFor({ callee, arguments: args }: t.CallExpression): ShortcutCall | undefined {
  const isAlias = !isBuiltInMember(callee) && !builtInRead(callee);
  const value = isAlias ? variableOf(callee)?.init : callee;
  // `var is = typeof Object.is === 'function' ? Object.is : polyfill`
  const preferred =
    value?.type === 'ConditionalExpression'
      ? value.consequent
      : value?.type === 'LogicalExpression'
        ? value.left
        : value;
  const path = preferred ? nameOf(preferred) : '';
  const shortcut = SHORTCUTS[`${path}/${args.length}`];
  return shortcut && { ...shortcut, path, isAlias };
}
