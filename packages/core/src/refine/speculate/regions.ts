// Cuts a function into the runs of statements that are worth an attempt, the largest first.
import type * as t from '@babel/types';
import type { Body } from '../../analyse/escape/alias-groups';
import { Flag, hasFlag, variableOf } from '../../ast/annotations';
import { LOOKUP } from '../../ast/guards';
import { declaredBy, isFunctionLiteral, isLoop } from '../../ast/nodes';
import { mapBodies } from '../../ast/statements';
import { enter, type Surroundings } from '../../ast/surroundings';
import type { Variable } from '../../ast/variable';
import { contains, containsOwn, sizeOf, walk } from '../../ast/walk';
import { mustBeUnique } from '../duplication';
import { Restartable, type Rules } from './restartable';

export interface Region {
  statements: t.Statement[];
  around: Surroundings;
  /** The variables that it declares, and that other statements use. */
  liveOut: Variable[];
  /** The loops around it, with their labels, outermost first. */
  loops: t.Statement[];
  /** Puts statements ahead of one of `loops`. */
  putBefore(this: void, loop: t.Statement, statements: t.Statement[]): void;
}

/** The most syntax nodes after the first barrier that a region takes in, so that they can read the objects' fields. */
const MAX_TAIL_SIZE = 150;
/** The most statements in a region. It keeps the search linear in a very long function. */
const MAX_STATEMENTS = 400;

const isInstance = (node: t.Node): boolean => hasFlag(node, Flag.Instance) && !hasFlag(node, Flag.Decided);
// Only one of the copies runs to its end, so only one copy of a closure can be seen.
const cannotBeCopied = (node: t.Node): boolean => !isFunctionLiteral(node) && mustBeUnique(node);
const isSite = (node: t.Node): boolean => isInstance(node) || !!LOOKUP.of(node);

/** Offers each region to `rewrite`, which returns its replacement. If it returns none, the regions inside are offered. */
export function rewriteRegions(
  body: Body,
  rulesAt: (around: Surroundings) => Rules,
  rewrite: (region: Region) => t.Statement[] | undefined,
): void {
  const loops: t.Statement[] = [];
  const preludes = new Map<t.Statement, t.Statement[]>();
  const putBefore: Region['putBefore'] = (loop, statements) =>
    void preludes.set(loop, [...(preludes.get(loop) ?? []), ...statements]);

  const rewriteInside = (node: t.Statement, around: Surroundings): void => {
    if (!containsOwn(node, isInstance)) return;
    if (node.type === 'BlockStatement') node.body = rewriteList(node.body, enter(around, node, 'body'));
    else if (node.type === 'LabeledStatement') rewriteInside(node.body, around);
    else if (node.type === 'TryStatement') rewriteInside(node.block, around);
    else if (node.type === 'SwitchStatement')
      // The cases share one scope, so only a block in a case is a list whose variables no other statement can see.
      for (const each of node.cases.flatMap(({ consequent }) => consequent))
        rewriteInside(each, enter(around, node, 'cases'));
    else if (isLoop(node) || node.type === 'IfStatement') {
      const inner = enter(around, node, 'body');
      const parts = node.type === 'IfStatement' ? [node.consequent, node.alternate] : [node.body];
      mapBodies(node, (list) => {
        const holder = parts.find((part) => part?.type === 'BlockStatement' && part.body === list);
        return rewriteList(list, holder ? enter(inner, holder, 'body') : inner);
      });
    }
  };

  const rewriteInList = (node: t.Statement, around: Surroundings): t.Statement[] => {
    const isLabelledLoop = (each: t.Statement): boolean =>
      isLoop(each) || (each.type === 'LabeledStatement' && isLabelledLoop(each.body));
    if (isLabelledLoop(node)) loops.push(node);
    rewriteInside(node, around);
    if (isLabelledLoop(node)) loops.pop();
    return [...(preludes.get(node) ?? []), node];
  };

  const rewriteList = (list: t.Statement[], around: Surroundings): t.Statement[] => {
    const result: t.Statement[] = [];
    for (let start = 0; start < list.length;) {
      const statements = runFrom(list, start, rulesAt(around));
      const end = start + Math.max(1, statements.length);
      const liveOut = statements.length > 0 && liveOutOf(statements, [...result, ...list.slice(end)]);
      const replacement = liveOut && rewrite({ statements, around, liveOut, loops, putBefore });
      result.push(...(replacement || list.slice(start, end).flatMap((each) => rewriteInList(each, around))));
      start = end;
    }
    return result;
  };

  // A declaration at the top level may be seen by other files.
  if (body.around.outer) body.list = rewriteList(body.list, body.around);
  else for (const each of body.list) rewriteInside(each, body.around);
}

/** The region that starts at a statement. It is empty unless it makes an instance before its first barrier. */
function runFrom(list: t.Statement[], start: number, rules: Rules): t.Statement[] {
  const first = list[start];
  const mayHoldInstance = first.type === 'VariableDeclaration' && declaredBy(first).some((each) => each.reassigned);
  if (!mayHoldInstance && !containsOwn(first, isSite)) return [];
  const rest = takeWhile(list.slice(start, start + MAX_STATEMENTS), (node) => !contains(node, cannotBeCopied));
  const { nodes, states } = new Restartable(rest, rules);

  // A loop with a barrier in it is left out, since its body can be a region of its own.
  const hasLateLoop = (node: t.Node): boolean => isLoop(node) && !nodes.has(node) && containsOwn(node, isInstance);
  const head = takeWhile(
    rest,
    (node, index) => (index === 0 || !!states[index - 1]) && !containsOwn(node, hasLateLoop),
  );
  const makesInstance = (node: t.Statement): boolean => contains(node, (each) => isInstance(each) && nodes.has(each));
  if (!head.some(makesInstance)) return [];

  let size = 0;
  const tail = takeWhile(
    rest.slice(head.length),
    (node) => !contains(node, isSite) && (size += sizeOf(node)) <= MAX_TAIL_SIZE,
  );
  // It ends with the last statement that has a site, or that uses a variable of the statements before.
  const run = [...head, ...tail];
  let length = head.findLastIndex((node) => contains(node, isSite)) + 1;
  const declared = new Set<Variable | undefined>(run.slice(0, length).flatMap(declaredBy));
  for (let index = length; index < run.length; index++) {
    if (!contains(run[index], (node) => declared.has(variableOf(node)))) continue;
    for (const variable of run.slice(length, index + 1).flatMap(declaredBy)) declared.add(variable);
    length = index + 1;
  }
  return run.slice(0, length);
}

/** Undefined if one of the variables cannot be declared ahead of the region, and assigned in it. */
function liveOutOf(statements: t.Statement[], others: t.Statement[]): Variable[] | undefined {
  const mentioned = new Set<Variable | undefined>();
  for (const each of others) walk(each, (node) => void mentioned.add(variableOf(node)));
  const liveOut = statements.flatMap(declaredBy).filter((variable) => mentioned.has(variable));
  const plainlyDeclared = new Set(
    statements
      .flatMap((node) => (node.type === 'VariableDeclaration' ? node.declarations : []))
      .map(({ id }) => variableOf(id)),
  );
  const canBeHoisted = (variable: Variable): boolean =>
    plainlyDeclared.has(variable) && !variable.readEarly && !(variable.kind === 'const' && variable.reassigned);
  return liveOut.every(canBeHoisted) ? liveOut : undefined;
}

function takeWhile<Item>(items: Item[], passes: (item: Item, index: number) => boolean): Item[] {
  const end = items.findIndex((item, index) => !passes(item, index));
  return end < 0 ? items : items.slice(0, end);
}
