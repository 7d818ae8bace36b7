import type * as t from '@babel/types';
import { analyseFunction, modeSensitivePart } from '@inline/core/analyse';
import {
  block,
  contains,
  containsOwn,
  eachChild,
  enter,
  Flag,
  hasFlag,
  hasUseStrict,
  isCall,
  isMember,
  isPlainFunction,
  keyOf,
  returns,
  STRICT_KEYWORDS,
  unwrap,
  variableOf,
  type PlainFunction,
  type Surroundings,
} from '@inline/core/ast';

/**
 * Class bodies are strict, so a method that assigns a property cannot be pasted into sloppy code. A caller that
 * behaves the same in both modes is made strict.
 *
 *     function feed(tally) { tally.add(2); }    →    function feed(tally) { 'use strict'; … }
 */
export function makeCallersStrict(
  node: t.Node,
  around: Surroundings,
  needsStrict: (key: string | undefined, flattens: boolean) => boolean,
): void {
  if (around.mode === 'strict') return;
  const isSite = (each: t.Node): boolean => {
    const callee = isCall(each) && !hasFlag(each, Flag.Decided) && unwrap(each.callee);
    return !!callee && isMember(callee) && needsStrict(keyOf(callee), hasFlag(each, Flag.Flatten));
  };
  if (isPlainFunction(node) && !hasUseStrict(node.body) && containsOwn(node.body, isSite) && isSameInBothModes(node))
    makeStrict(node);
  eachChild(node, (child, key) => makeCallersStrict(child, enter(around, node, key), needsStrict));
}

/** Whether the code uses `f.arguments` or `f.caller`, which throw once `f` is strict. */
export function readsCallState(root: t.Node): boolean {
  return contains(root, (node) => isMember(node) && /^(arguments|caller)$/.test(keyOf(node) ?? ''));
}

export function makeStrict(fn: PlainFunction): void {
  if (fn.body.type !== 'BlockStatement') fn.body = block([returns(fn.body)]);
  fn.body.directives.push({
    type: 'Directive',
    value: {
      type: 'DirectiveLiteral',
      value: 'use strict',
      extra: { raw: "'use strict'", rawValue: 'use strict', expressionValue: 'use strict' },
    },
  });
}

export function isSameInBothModes(fn: PlainFunction): boolean {
  const { usesThis, usesArguments, hasEval, hasWith, unsupported } = analyseFunction(fn);
  const hasOwnThis = fn.type !== 'ArrowFunctionExpression';
  if (hasEval || hasWith || unsupported || usesArguments !== 'no' || (hasOwnThis && usesThis)) return false;
  const isSloppyOnly = (node: t.Node): boolean => {
    const variable = hasFlag(node, Flag.Binding) ? variableOf(node) : undefined;
    const hasReservedName =
      variable && (STRICT_KEYWORDS.has(variable.name) || /^(eval|arguments)$/.test(variable.name));
    return (
      !!(hasReservedName || variable?.redeclared || variable?.irregular) ||
      (node !== fn && node.type === 'FunctionDeclaration') ||
      (node.type === 'DirectiveLiteral' && node.value.includes('\\'))
    );
  };
  return fn.params.every(({ type }) => type === 'Identifier') && !modeSensitivePart(fn) && !contains(fn, isSloppyOnly);
}
