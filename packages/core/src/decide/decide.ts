import type * as t from '@babel/types';
import type { FunctionFacts } from '../analyse/function-facts';
import { modeSensitivePart } from '../analyse/strictness';
import { pinnedNamesOf } from '../ast/annotations';
import { isDecorated, type PlainFunction } from '../ast/nodes';
import { hasUseStrict, type Mode, type Surroundings } from '../ast/surroundings';
import type { Variable } from '../ast/variable';
import type { Skip } from '../report/catalogue';

/** A function that may be inlined. */
export interface Callee {
  node: PlainFunction;
  facts: FunctionFacts;
  /** Where it is written. Our own templates have no such place, and fit anywhere. */
  home: Surroundings | undefined;
  /** The one copy will be the only one. */
  usedOnce: boolean;
  /** For a function of another file: this file's variables that stand for those of its module. */
  links?: ReadonlyMap<Variable, Variable>;
}

export function modeOf({ node, home }: Callee): Mode {
  return !home || hasUseStrict(node.body) ? 'strict' : home.mode;
}

/** Why `callee` cannot be pasted into the given surroundings, if it cannot. */
export function refusal(callee: Callee, around: Surroundings, jsxFactories: string[]): Skip | undefined {
  if (around.inWith) return { code: 'WITH' };
  return (
    callee.home && (refusalEverywhere(callee, callee.home) ?? refusalHere(callee, callee.home, around, jsxFactories))
  );
}

function refusalEverywhere(callee: Callee, home: Surroundings): Skip | undefined {
  const { node, facts } = callee;
  if (node.generator) return { code: 'GENERATOR' };
  if (node.async) return { code: 'ASYNC' };
  // A worklet is the same function on either thread.
  const directives = node.body.type === 'BlockStatement' ? node.body.directives.map(({ value }) => value.value) : [];
  const directive = directives.find((text) => text !== 'use strict' && text !== 'worklet');
  if (directive) return { code: 'DIRECTIVE', detail: directive };
  if (facts.hasEval) return { code: 'DIRECT_EVAL' };
  if (facts.hasWith || home.inWith) return { code: 'WITH' };
  if (facts.usesOwnName) return { code: 'RECURSIVE' };
  if (facts.unsupported) return { code: 'UNSUPPORTED_BODY', detail: facts.unsupported };
  if (facts.hasTaggedTemplate && !callee.usedOnce) return { code: 'TEMPLATE_IDENTITY' };
  if (node.type === 'ArrowFunctionExpression' || facts.usesArguments === 'no') return undefined;
  const aliased = facts.writesParameter && modeOf(callee) !== 'strict';
  return facts.usesArguments === 'object' || aliased ? { code: 'ARGUMENTS' } : undefined;
}

function refusalHere(
  callee: Callee,
  home: Surroundings,
  around: Surroundings,
  jsxFactories: string[],
): Skip | undefined {
  const { node, facts } = callee;
  const isArrow = node.type === 'ArrowFunctionExpression';
  if (isArrow && facts.usesContext && home.thisOwner !== around.thisOwner) {
    return { code: 'CONTEXT', detail: 'the `this`, `arguments` or `super`' };
  }
  if (facts.usesPrivateName && home.classBody !== around.classBody)
    return { code: 'CONTEXT', detail: 'the private names' };
  const mode = modeOf(callee);
  if (mode !== around.mode) {
    const detail = mode === 'unknown' && facts.usesThis && !isArrow ? 'uses `this`' : modeSensitivePart(node);
    if (detail) return { code: 'STRICTNESS', detail };
  }
  const hidden = hiddenName(facts, home, around, jsxFactories);
  return hidden ? { code: 'NAME_HIDDEN', detail: hidden } : undefined;
}

/** A name that the body needs, and that a scope between its home and the call has pinned. */
function hiddenName(
  facts: FunctionFacts,
  home: Surroundings,
  around: Surroundings,
  jsxFactories: string[],
): string | undefined {
  for (
    let between: Surroundings | undefined = around;
    between && between.scope !== home.scope;
    between = between.outer
  ) {
    const pinned = pinnedNamesOf(between.scope);
    if (!pinned) continue;
    for (const variable of facts.free) {
      if (pinned.has(variable.name) && !isSameClass(variable, between.scope)) return variable.name;
    }
    const factory = facts.hasJsx ? jsxFactories.find((name) => pinned.has(name)) : undefined;
    if (factory) return factory;
  }
  return undefined;
}

/** Inside `class A {}`, the inner `A` holds what the outer one does, unless a decorator replaces that. */
function isSameClass(variable: Variable, scope: t.Node): boolean {
  return variable.init === scope && !variable.reassigned && !isDecorated(scope);
}
