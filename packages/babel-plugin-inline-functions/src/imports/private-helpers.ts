import type * as t from '@babel/types';
import type { Skip } from '@inline/core';
import { analyseFunction, modeSensitivePart } from '@inline/core/analyse';
import {
  block,
  createVariable,
  declare,
  duplicate,
  eachChild,
  Flag,
  hasFlag,
  hasUseStrict,
  isCall,
  isPlainFunction,
  mentions,
  PROTOTYPE_USED,
  returns,
  setFlags,
  setVariable,
  variableOf,
  walk,
  withoutComments,
  type FunctionLiteral,
  type PlainFunction,
  type Variable,
} from '@inline/core/ast';

const MAX_HELPERS = 50;
/** Outside `@flatten`, a function is copied with its private helpers only if together they have at most this many nodes. */
export const MAX_SIZE_WITH_HELPERS = 150;

interface WithHelpers {
  /** In syntax nodes, once the helpers are pasted. */
  size: number;
  whole: PlainFunction | Skip;
}

const known = new WeakMap<PlainFunction, WithHelpers | undefined>();

/**
 * Copies into `fn` the unexported functions that it calls, since an importer cannot refer to them. A helper that is
 * also used as a value is not copied.
 *
 *     (n) => twice(n)    →    (n) => { const twice = (n) => n * 2; return twice(n); }
 */
export function withPrivateHelpers(
  fn: PlainFunction,
  fits: (size: number) => boolean,
  canBeTaken: (helper: Variable) => boolean,
): PlainFunction | Skip {
  if (!known.has(fn))
    known.set(
      fn,
      bundleHelpers(fn, (helper) => !helper.exported && canBeTaken(helper)),
    );
  const taken = known.get(fn);
  return taken && fits(taken.size) ? taken.whole : fn;
}

export function bundleHelpers(fn: PlainFunction, canBeTaken: (helper: Variable) => boolean): WithHelpers | undefined {
  const isHelper = (variable: Variable): boolean => {
    const { init, reassigned, kind } = variable;
    const isFixed = !reassigned && kind !== 'var' && kind !== 'self';
    return (
      isFixed && !!init && isPlainFunction(init) && !init.async && !hasFlag(init, Flag.Worklet) && canBeTaken(variable)
    );
  };
  /** In post-order: each comes after the helpers that it calls. */
  const helpers = new Set<Variable>();
  const collect = (caller: PlainFunction, path: PlainFunction[]): boolean => {
    const { free, hasTaggedTemplate, usesContext, usesOwnName } = analyseFunction(caller);
    // A function that uses its own name or its `prototype` could tell a copy from the original.
    if (usesOwnName || PROTOTYPE_USED.of(caller)) return false;
    if (path.includes(caller) || path.length > MAX_HELPERS || hasTaggedTemplate) return false;
    if (usesContext && (caller.type === 'ArrowFunctionExpression' || fn !== caller)) return false;
    return [...free].filter(isHelper).every((helper) => {
      const isReady = helpers.has(helper) || collect(helper.init as PlainFunction, [...path, caller]);
      return isReady && isOnlyCalled(caller, helper) && helpers.add(helper).size <= MAX_HELPERS;
    });
  };
  if (!collect(fn, []) || helpers.size === 0) return undefined;
  if ([...helpers].some((helper) => fn.params.some((param) => mentions(param, helper)))) return undefined;
  const size = pastedSizeOf(fn, helpers);
  // If `fn` has 'use strict', a sloppy helper would become strict once it is nested in the copy.
  const turnsStrict = ({ init, home }: Variable): boolean =>
    home?.mode !== 'strict' &&
    !hasUseStrict((init as PlainFunction).body) &&
    !!modeSensitivePart(init as PlainFunction);
  const sloppy = hasUseStrict(fn.body) && [...helpers].find(turnsStrict);
  if (sloppy) return { size, whole: { code: 'STRICTNESS', detail: `calls \`${sloppy.name}\`, which is not strict` } };

  const locals = new Map(
    [...helpers].map((helper) => [helper, { ...createVariable(helper.name, 'const'), captured: true }]),
  );
  const copy = literalOf(fn);
  const own = copy.body.type === 'BlockStatement' ? copy.body : block([returns(copy.body)]);
  own.body.unshift(...[...locals].map(([helper, local]) => declare(local, literalOf(helper.init as PlainFunction))));
  walk(own, (node) => {
    const local = locals.get(variableOf(node)!);
    if (local) setFlags(setVariable(node, local), Flag.Initialised);
  });
  return { size, whole: Object.assign(copy, { body: own }) };
}

/** The size of `fn` with all its helpers inlined. `helpers` must list callees before their callers. */
function pastedSizeOf(fn: PlainFunction, helpers: Set<Variable>): number {
  const sizes = new Map<Variable | undefined, number>();
  const measure = (root: t.Node): number => {
    let size = 0;
    walk(root, (node) => void (size += sizes.get(variableOf(node)) ?? 1));
    return size;
  };
  for (const helper of helpers) sizes.set(helper, measure(helper.init!));
  return measure(fn);
}

function literalOf(fn: PlainFunction): FunctionLiteral {
  const literal = fn.type === 'FunctionDeclaration' ? { ...fn, type: 'FunctionExpression' as const, id: null } : fn;
  return duplicate(withoutComments(literal) as FunctionLiteral);
}

function isOnlyCalled(root: t.Node, helper: Variable): boolean {
  let holds = true;
  // Each copy of a generator function has its own prototype, so its result must be iterated at once, and not stored.
  const consumed = new Set<t.Node>();
  const mayGetOut = !(helper.init as PlainFunction).generator;
  walk(root, (parent) =>
    eachChild(parent, (node, key) => {
      if (variableOf(node) === helper)
        holds &&=
          isCall(parent) && key === 'callee' && !hasFlag(parent, Flag.Decided) && (mayGetOut || consumed.has(parent));
      else if (
        parent.type === 'ForOfStatement' ||
        parent.type === 'SpreadElement' ||
        ('delegate' in parent && parent.delegate)
      )
        consumed.add(node);
      else if (key === 'arguments' && consumed.has(parent)) consumed.add(node);
    }),
  );
  return holds;
}
