// Notes on each part of a file that a tool may strip what it uses, as it is written. Copies of a part keep the note.
import type * as t from '@babel/types';
import { annotation, FRAMEWORK_CALL, isPasted } from '../../ast/annotations';
import { isFunction, isFunctionLiteral } from '../../ast/nodes';
import type { Variable } from '../../ast/variable';
import { eachChild, pauses } from '../../ast/walk';
import { declaredByUnit, unitsOf, type Use, type UseGraph } from './use-graph';

/** What a part uses, of that which leads to an import that may not go. */
export interface Uses {
  /** Outside its inner parts. */
  own: Set<Use>;
  all: Set<Use>;
  /** In a branch that `define` switches off. */
  dead: Set<Use>;
}

/** For the whole program, and for the declaration of each top-level variable. */
export interface NotedUses {
  whole: Uses;
  declared: Map<Variable, Uses>;
  /** Some part has no room for statements: see `pausesWhereStripped`. */
  lacksRoom: boolean;
}

/** On a function or a static block. */
export const USES = annotation<Uses>('uses');
/**
 * On the test of a branch, inside any `!`, since inlining may turn `?:` into `if` and swap the arms.
 * It holds what the arm for each outcome uses.
 */
const USES_BY_OUTCOME = annotation<{ operator: string | undefined; arms: Map<boolean, Uses> }>('usesByOutcome');
/** On the parent of any other part, since inlining may replace the part itself. */
const USES_BY_SLOT = annotation<Map<string, Uses>>('usesBySlot');
/** On code that `define` switches off. */
export const SWITCHED_OFF = annotation<true>('switchedOff');
/** On a top-level statement or declarator that a tool may strip. */
const STRIPPABLE = annotation<true>('strippable');

/** Whether a tool may strip code in `node`, and would leave behind a statement that was hoisted out of it. */
export function isStrippable(node: t.Node): boolean {
  return !!(STRIPPABLE.of(node) ?? FRAMEWORK_CALL.of(node));
}

/** Its statements could neither be hoisted nor go into a function, which cannot hold the `await`. */
export function pausesWhereStripped(node: t.Node): boolean {
  return isStrippable(node) && pauses(node);
}

/** Undefined if nothing in the file depends on where it is used. */
export function noteUses(graph: UseGraph): NotedUses | undefined {
  if (graph.leading.size === 0 && !graph.isSplit) return undefined;

  const collect = (node: t.Node, uses: Uses, isOuterDead: boolean, isOuterOptional: boolean): void => {
    const isDead = isOuterDead || !!SWITCHED_OFF.of(node);
    const use = graph.useAt(node);
    if (use && graph.leading.has(use.variable))
      for (const set of isDead ? [uses.dead] : [uses.own, uses.all]) set.add(use);
    if (use) return;

    const isOptional = isOuterOptional || !!FRAMEWORK_CALL.of(node);
    noted.lacksRoom ||= pausesWhereStripped(node);
    const inner = isFunction(node) || node.type === 'StaticBlock' ? noUses() : uses;
    eachChild(node, (child, key) => {
      const arm = armAt(node, key);
      const part = arm || isPart(node, key, child, isOptional) ? noUses() : inner;
      collect(child, part, isDead, isOptional && !isFunction(node));
      if (part === inner || !include(inner, part)) return;
      if (arm) {
        const { arms = new Map<boolean, Uses>() } = USES_BY_OUTCOME.of(arm.test) ?? {};
        USES_BY_OUTCOME.set(arm.test, { operator: operatorOf(arm.test), arms: arms.set(arm.outcome, part) });
      } else
        USES_BY_SLOT.set(
          node,
          (USES_BY_SLOT.of(node) ?? new Map<string, Uses>()).set(slotName(node, key, child), part),
        );
    });
    if (inner !== uses && include(uses, inner)) USES.set(node, inner);
  };

  const noted: NotedUses = { whole: noUses(), declared: new Map(), lacksRoom: false };
  for (const statement of graph.program.body.flatMap(unitsOf)) {
    const [uses, isOptional] = [noUses(), graph.isOptional(statement)];
    collect(statement, uses, false, isOptional);
    include(noted.whole, uses);
    for (const use of uses.own) noted.whole.own.add(use);
    const mayBeStripped = isOptional && (graph.isSplit || uses.all.size > 0);
    if (mayBeStripped) STRIPPABLE.set(statement, true);
    noted.lacksRoom ||= pausesWhereStripped(statement);
    for (const variable of declaredByUnit(statement)) {
      noted.declared.set(variable, uses);
      // Taken apart, its object would leave statements at the top level.
      variable.retained ||= mayBeStripped && /^(Call|New)Expression$/.test(variable.init?.type ?? '');
    }
  }
  return noted;
}

/** What a child used, if it is a part and no function. */
export function usesOfChild(parent: t.Node, key: string, child: t.Node): Uses | undefined {
  const arm = armAt(parent, key);
  // The arguments of a copy may have moved.
  if (!arm) return isPasted(parent) ? undefined : USES_BY_SLOT.of(parent)?.get(slotName(parent, key, child));
  const noted = USES_BY_OUTCOME.of(arm.test);
  // `a === b` is negated to `a !== b`.
  return noted?.arms.get(arm.outcome === (noted.operator === operatorOf(arm.test)));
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

/** Besides functions and branches, tools strip declarations, and the arguments of calls such as `.handler(…)`. */
function isPart(parent: t.Node, key: string, child: t.Node, isInOptionalCode: boolean): boolean {
  if (child.type === 'SpreadElement' || isFunctionLiteral(child)) return false;
  switch (parent.type) {
    case 'CallExpression':
      return key === 'arguments' && isInOptionalCode;
    case 'AssignmentExpression':
    case 'AssignmentPattern':
      return key === 'right' && isInOptionalCode;
    case 'JSXExpressionContainer':
      return isInOptionalCode;
    case 'VariableDeclarator':
      return key === 'init' && isInOptionalCode;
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
  return { own: new Set(), all: new Set(), dead: new Set() };
}

/** Returns whether `inner` uses anything. */
function include(outer: Uses, inner: Uses): boolean {
  for (const use of inner.all) outer.all.add(use);
  for (const use of inner.dead) outer.dead.add(use);
  return inner.all.size + inner.dead.size > 0;
}
