import type * as t from '@babel/types';
import { analyseFunction } from '@inline/core/analyse';
import {
  arrow,
  call,
  contains,
  createTemporary,
  duplicate,
  Flag,
  hasFlag,
  isFunctionLiteral,
  reference,
  setFlags,
  setVariable,
  unwrap,
  variableOf,
  walk,
  type Surroundings,
  type Variable,
} from '@inline/core/ast';
import { isArrayCall } from './chain';

/**
 * Copies an argument for the fallback, the real call that runs when the guard fails. Chains in the copy are not
 * inlined. A callback gets its own copies of the constants that it uses: if it captured the originals, they would
 * live on the heap and not in registers, which slows the loops too.
 *
 *     (n) => n * scale    →    ((scale) => (n) => n * scale)(scale)
 */
export function asFallback(argument: t.Expression, around: Surroundings): t.Expression {
  const copy = duplicate(argument);
  walk(copy, (node) => void setFlags(node, isArrayCall(node) ? Flag.Decided : 0));
  const fn = unwrap(copy);
  if (!isFunctionLiteral(fn)) return copy;
  const { free, hasEval } = analyseFunction(fn);
  const isLocalConstant = (variable: Variable): boolean => {
    const { kind, reassigned, pinned, jsxTag, home } = variable;
    const isLocal = !home || (home.activation === around.activation && !!home.outer);
    const mayBeUninitialised = contains(
      fn,
      (node) => variableOf(node) === variable && !hasFlag(node, Flag.Initialised),
    );
    return (
      /^(const|let|param)$/.test(kind) &&
      isLocal &&
      !reassigned &&
      !pinned &&
      !jsxTag &&
      !mayBeUninitialised &&
      !variable.removable
    );
  };
  const own = new Map<Variable | undefined, Variable>();
  for (const variable of hasEval ? [] : [...free].filter(isLocalConstant))
    own.set(variable, { ...createTemporary(variable.name, 'param'), captured: true });
  if (own.size === 0) return copy;
  walk(fn, (node) => {
    if (own.has(variableOf(node))) setVariable(node, own.get(variableOf(node)));
  });
  const params = [...own.values()].map((each) => setFlags(reference(each), Flag.Binding));
  return setFlags(
    call(
      arrow(copy, params),
      [...own.keys()].map((each) => reference(each!)),
    ),
    Flag.Decided,
  );
}
