// Records, before anything is inlined, which imports each part of a file uses. A part is code that a tool may strip
// on its own: a function, a branch, a declaration, or an argument such as that of `.handler(…)`.
// The records are kept on the nodes, so a copy of a part has them too.
import type * as t from '@babel/types';
import { annotation, FRAMEWORK_CALL, isPasted } from '../../ast/annotations';
import { isFunction, isFunctionLiteral } from '../../ast/nodes';
import type { Variable } from '../../ast/variable';
import { eachChild, pauses } from '../../ast/walk';
import { DeadCode, declaresPrivateFunction } from './dead-code';
import { declaredByPiece, piecesOf, type Use, type UseGraph } from './use-graph';

/** One part's uses of the variables in `UseGraph.tracked`. */
export interface Uses {
  /** Those outside its inner parts. */
  own: Set<Use>;
  /** Those outside any code that a bundler may find dead. */
  live: Set<Use>;
  /** Those anywhere in it, except in `switchedOff` code. */
  all: Set<Use>;
  /** Those in a branch that `define` switches off. */
  switchedOff: Set<Use>;
}

export interface NotedUses {
  program: Uses;
  /** The uses in the declaration of each top-level variable. */
  declared: Map<Variable, Uses>;
  /** Some part cannot take pasted statements: see `pausesWhereStripped`. */
  lacksRoom: boolean;
}

/** On a function or a static block. */
export const USES = annotation<Uses>('uses');
/**
 * The uses in each arm of a branch, by the outcome of the test. It is kept on the test, inside any `!`, because
 * inlining may turn `?:` into `if` and swap the arms.
 */
const USES_BY_OUTCOME = annotation<{ operator: string | undefined; arms: Map<boolean, Uses> }>('usesByOutcome');
/** The uses in any other part. It is kept on the parent, because inlining may replace the part itself. */
const USES_BY_SLOT = annotation<Map<string, Uses>>('usesBySlot');
/** On code that `define` switches off. */
export const SWITCHED_OFF = annotation<true>('switchedOff');
/** On a top-level statement or declarator that a tool may strip. */
const STRIPPABLE = annotation<true>('strippable');

/** Whether a tool may strip code in `node`. A statement that was hoisted out of it would be left behind. */
export function isStrippable(node: t.Node): boolean {
  return !!(STRIPPABLE.of(node) ?? FRAMEWORK_CALL.of(node));
}

/**
 * Whether strippable code has an `await` or a `yield`. Statements pasted there have no room: they cannot be hoisted
 * out, and a wrapper function could not hold the `await`.
 */
export function pausesWhereStripped(node: t.Node): boolean {
  return isStrippable(node) && pauses(node);
}

/** Records the uses in each part of the file. Undefined if no tool depends on where they are. */
export function noteUses(graph: UseGraph): NotedUses | undefined {
  if (graph.tracked.size === 0 && !graph.isSplit) return undefined;
  const noted: NotedUses = { program: noUses(), declared: new Map(), lacksRoom: false };
  const deadCode = new DeadCode(graph.program);

  const collect = (node: t.Node, uses: Uses, isInSwitchedOff: boolean, isInStrippable: boolean): void => {
    const isSwitchedOff = isInSwitchedOff || !!SWITCHED_OFF.of(node);
    const use = graph.useAt(node);
    if (use && graph.tracked.has(use.variable))
      for (const set of isSwitchedOff ? [uses.switchedOff] : [uses.own, uses.live, uses.all]) set.add(use);
    if (use) return;

    const hasStrippableParts = isInStrippable || !!FRAMEWORK_CALL.of(node);
    noted.lacksRoom ||= pausesWhereStripped(node);
    const inner = isFunction(node) || node.type === 'StaticBlock' ? noUses() : uses;
    eachChild(node, (child, key) => {
      const isOwnPart = !!armAt(node, key) || isPart(node, key, child, hasStrippableParts);
      const mayBeDead = deadCode.mayRemoveBranch(node, key) || declaresPrivateFunction(child);
      const part = isOwnPart || mayBeDead ? noUses() : inner;
      collect(child, part, isSwitchedOff, hasStrippableParts && !isFunction(node));
      if (part !== inner && include(inner, part, mayBeDead) && isOwnPart) setUsesOfChild(node, key, child, part);
    });
    if (inner !== uses && include(uses, inner, false)) USES.set(node, inner);
  };

  for (const piece of graph.program.body.flatMap(piecesOf)) {
    const [uses, isOnlyForExports] = [noUses(), graph.isOnlyForExports(piece)];
    collect(piece, uses, false, isOnlyForExports);
    include(noted.program, uses, declaresPrivateFunction(piece));
    for (const use of uses.own) noted.program.own.add(use);
    const mayBeStripped = isOnlyForExports && (graph.isSplit || uses.all.size > 0);
    if (mayBeStripped) STRIPPABLE.set(piece, true);
    noted.lacksRoom ||= pausesWhereStripped(piece);
    for (const variable of declaredByPiece(piece)) {
      noted.declared.set(variable, uses);
      // Keep the variable: scalar replacement of its object would leave top-level statements, which no tool strips.
      variable.retained ||= mayBeStripped && /^(Call|New)Expression$/.test(variable.init?.type ?? '');
    }
  }
  return noted;
}

/** The recorded uses of a child that is a part. Functions and static blocks have `USES` instead. */
export function usesOfChild(parent: t.Node, key: string, child: t.Node): Uses | undefined {
  const arm = armAt(parent, key);
  // Ignore the records on a pasted parent, since the arguments of a pasted call may have changed places.
  if (!arm) return isPasted(parent) ? undefined : USES_BY_SLOT.of(parent)?.get(slotName(parent, key, child));
  const noted = USES_BY_OUTCOME.of(arm.test);
  // A test whose operator has changed was negated: `a === b` has become `a !== b`.
  return noted?.arms.get(arm.outcome === (noted.operator === operatorOf(arm.test)));
}

function setUsesOfChild(parent: t.Node, key: string, child: t.Node, uses: Uses): void {
  const arm = armAt(parent, key);
  if (arm) {
    const arms = USES_BY_OUTCOME.of(arm.test)?.arms ?? new Map<boolean, Uses>();
    USES_BY_OUTCOME.set(arm.test, { operator: operatorOf(arm.test), arms: arms.set(arm.outcome, uses) });
  } else {
    const slots = USES_BY_SLOT.of(parent) ?? new Map<string, Uses>();
    USES_BY_SLOT.set(parent, slots.set(slotName(parent, key, child), uses));
  }
}

/** The test that decides whether the child under `key` runs, and the outcome for which it does. */
function armAt(parent: t.Node, key: string): { test: t.Node; outcome: boolean } | undefined {
  const isChoice = (parent.type === 'IfStatement' || parent.type === 'ConditionalExpression') && key !== 'test';
  const isRight = parent.type === 'LogicalExpression' && parent.operator !== '??' && key === 'right';
  if (!isChoice && !isRight) return undefined;
  let [test, outcome] =
    'test' in parent ? [parent.test, key === 'consequent'] : [parent.left, parent.operator === '&&'];
  while (test.type === 'UnaryExpression' && test.operator === '!') [test, outcome] = [test.argument, !outcome];
  return { test, outcome };
}

function operatorOf(test: t.Node): string | undefined {
  return test.type === 'BinaryExpression' ? test.operator : undefined;
}

/**
 * Whether a tool may strip `child` on its own. Functions and branches are handled separately.
 * `isInStrippable`: the enclosing top-level statement is reachable only from exports (`UseGraph.isOnlyForExports`).
 */
function isPart(parent: t.Node, key: string, child: t.Node, isInStrippable: boolean): boolean {
  if (child.type === 'SpreadElement' || isFunctionLiteral(child)) return false;
  switch (parent.type) {
    case 'CallExpression':
      return key === 'arguments' && isInStrippable;
    case 'AssignmentExpression':
    case 'AssignmentPattern':
      return key === 'right' && isInStrippable;
    case 'JSXExpressionContainer':
      return isInStrippable;
    case 'VariableDeclarator':
      return key === 'init' && isInStrippable;
    case 'TSEnumMember':
      return key === 'initializer';
    case 'ExportDefaultDeclaration':
      return !child.type.endsWith('Declaration');
    case 'ClassDeclaration':
    case 'ClassExpression':
      return key === 'superClass';
    case 'ClassProperty':
      return key === 'value' || (key === 'key' && parent.computed);
    default:
      return parent.type === 'ClassPrivateProperty' && key === 'value';
  }
}

function slotName(parent: t.Node, key: string, child: t.Node): string {
  return key === 'arguments' ? String((parent as t.CallExpression).arguments.indexOf(child as t.Expression)) : key;
}

function noUses(): Uses {
  return { own: new Set(), live: new Set(), all: new Set(), switchedOff: new Set() };
}

/** Adds an inner part's uses to those of the part around it. Returns whether there are any. */
function include(outer: Uses, inner: Uses, mayBeDead: boolean): boolean {
  for (const use of mayBeDead ? [] : inner.live) outer.live.add(use);
  for (const use of inner.all) outer.all.add(use);
  for (const use of inner.switchedOff) outer.switchedOff.add(use);
  return inner.all.size + inner.switchedOff.size > 0;
}
