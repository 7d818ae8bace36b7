import type * as t from '@babel/types';
import { effectsOf, mustRun } from '../../analyse/effects';
import { annotation, Flag, hasFlag, pasted, variableOf } from '../../ast/annotations';
import { clone } from '../../ast/clone';
import { isFunction } from '../../ast/nodes';
import type { Variable } from '../../ast/variable';
import { contains, mapChildren } from '../../ast/walk';

/** On a loop that is already wrapped in an `if` with its entry test. */
export const HAS_ENTRY_TEST = annotation<true>('hasEntryTest');

/**
 * An expression that tells, before a loop starts, whether its body will run. The loop must have no barrier.
 *
 *     for (let i = 0, n = list.length; i < n; i++)    →    0 < list.length
 */
export function entryTestOf(loop: t.Loop): t.Expression | undefined {
  if ((loop.type !== 'ForStatement' && loop.type !== 'WhileStatement') || !loop.test) return undefined;
  const init = loop.type === 'ForStatement' ? loop.init : undefined;
  if (init && (init.type !== 'VariableDeclaration' || init.kind === 'var')) return undefined;
  const canBeRepeated = (root: t.Node): boolean =>
    !contains(
      root,
      (node) => hasFlag(node, Flag.Write) || isFunction(node) || /^(Object|Array|RegExp)/.test(node.type),
    );

  const values = new Map<Variable | undefined, t.Node>();
  const substitute = (node: t.Node): t.Node => {
    if (values.has(variableOf(node))) return clone(values.get(variableOf(node))!);
    mapChildren(node, substitute);
    return node;
  };
  for (const { id, init: value } of init?.declarations ?? []) {
    const variable = variableOf(id);
    if (!variable || variable.readEarly || !value || !canBeRepeated(value)) return undefined;
    // The loop is skipped if the test fails, so an initial value that may throw has to be part of the test.
    const isTested =
      loop.test.type === 'BinaryExpression' &&
      [loop.test.left, loop.test.right].some((side) => variableOf(side) === variable);
    if (!isTested && mustRun(effectsOf(value))) return undefined;
    values.set(variable, substitute(clone(value)));
  }
  return canBeRepeated(loop.test) ? pasted(substitute(clone(loop.test)) as t.Expression) : undefined;
}
