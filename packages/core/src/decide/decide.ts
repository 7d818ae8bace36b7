import type * as t from '@babel/types';
import type { FunctionFacts } from '../analyse/function-facts';
import { runsNoCode } from '../analyse/runs-no-code';
import { modeSensitivePart } from '../analyse/strictness';
import { pinnedNamesOf, PROTOTYPE_USED, variableOf } from '../ast/annotations';
import { isDecorated } from '../ast/nodes';
import { hasDirective, type Surroundings } from '../ast/surroundings';
import type { Variable } from '../ast/variable';
import type { Toolchain } from '../compilers/toolchain';
import type { Skip } from '../report/catalogue';
import { modeOf, type Callee, type CallSite } from './callee';
import { neededByOtherTool } from './other-tools';

/** Why `callee` cannot be pasted into the given surroundings, if it cannot. */
export function refusal(callee: Callee, site: CallSite, jsxFactories: string[], tools: Toolchain): Skip | undefined {
  const { home } = callee;
  if (site.around.inWith) return { code: 'WITH' };
  return (
    home &&
    (refusalEverywhere(callee, home, site, tools) ??
      refusalHere(callee, home, site.around, jsxFactories) ??
      neededByOtherTool(callee, home, site, tools))
  );
}

function refusalEverywhere(
  callee: Callee,
  home: Surroundings,
  { consumer }: CallSite,
  tools: Toolchain,
): Skip | undefined {
  const { node, facts } = callee;
  if (node.generator && node.async) return { code: 'GENERATOR', circumstance: 'async' };
  if (node.generator && !consumer) return { code: 'GENERATOR' };
  if (node.generator && PROTOTYPE_USED.of(node))
    return {
      code: 'UNSUPPORTED_BODY',
      detail: 'a `prototype` that this file may change',
      atMost: PROTOTYPE_USED.of(node) === 'perhaps' ? 'warn' : undefined,
    };
  if (node.async) return { code: 'ASYNC' };
  // A copy may drop 'worklet', since a worklet does the same on either thread. It may drop a memo directive under React
  // Compiler, or in a worklet, whose plugin adds 'use no memo'.
  const isMemoSettled = hasDirective(node.body, 'worklet') || tools.reactCompiler;
  const canBeDropped = (text: string): boolean =>
    text === 'use strict' || text === 'worklet' || (isMemoSettled && /^use (no )?(memo|forget)$/.test(text));
  const directives = node.body.type === 'BlockStatement' ? node.body.directives.map(({ value }) => value.value) : [];
  const directive = directives.find(
    (text) => !canBeDropped(text) || (!!callee.links && /^use (memo|forget)$/.test(text)),
  );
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
  if (facts.usesSuper && !isArrow) return { code: 'CONTEXT', detail: 'the `super`' };
  if (facts.usesPrivateName && home.classBody !== around.classBody)
    return { code: 'CONTEXT', detail: 'the private names' };
  const mode = modeOf(callee);
  if (mode !== around.mode) {
    const detail = mode === 'unknown' && facts.usesThis && !isArrow ? 'uses `this`' : modeSensitivePart(node);
    if (detail) return { code: 'STRICTNESS', detail };
  }
  return hiddenName(facts, home, around, jsxFactories);
}

/** Finds a name that the body uses and that, at the call, is shadowed by a variable which cannot be renamed. */
function hiddenName(
  facts: FunctionFacts,
  home: Surroundings,
  around: Surroundings,
  jsxFactories: string[],
): Skip | undefined {
  for (
    let between: Surroundings | undefined = around;
    between && between.scope !== home.scope;
    between = between.outer
  ) {
    const pinned = pinnedNamesOf(between.scope);
    if (!pinned) continue;
    for (const variable of facts.free) {
      if (!pinned.has(variable.name)) continue;
      if (!isSameClass(variable, between.scope)) return hiddenBy(between.scope, variable.name);
      // While a class's static code runs, its inner name has a value and its outer name still throws.
      if (variable.kind !== 'self' && !runsNoCode(between.scope, { mayThrow: true }))
        return { ...hiddenBy(between.scope, variable.name), atMost: 'warn' };
    }
    const factory = facts.hasJsx ? jsxFactories.find((name) => pinned.has(name)) : undefined;
    if (factory) return hiddenBy(between.scope, factory);
  }
  return undefined;
}

export function hiddenBy(scope: t.Node, name: string): Skip {
  return { code: 'NAME_HIDDEN', detail: name, atMost: pinnedNamesOf(scope)?.get(name) === 'tool' ? 'warn' : undefined };
}

/**
 * Whether `variable` is the class `scope` itself. The inner and outer `A` of `class A {}` hold the same value, unless a
 * decorator replaces the class.
 */
function isSameClass(variable: Variable, scope: t.Node): boolean {
  const isInner = variable === variableOf(scope.type === 'ClassExpression' && scope.id ? scope.id : scope);
  return isInner || (variable.init === scope && !variable.reassigned && !isDecorated(scope));
}
