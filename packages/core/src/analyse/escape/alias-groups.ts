// Finds the local variables that escape analysis can track, and groups those that are copied to one another.
//
//     const a = { x }; let b = a; const c = [y];    →    the groups { a, b } and { c }
import type * as t from '@babel/types';
import { Flag, hasFlag, variableOf } from '../../ast/annotations';
import { FALLBACK } from '../../ast/guards';
import { isLoop, isUsing, variableRead } from '../../ast/nodes';
import { enter, type Surroundings } from '../../ast/surroundings';
import type { Variable } from '../../ast/variable';
import { eachChild } from '../../ast/walk';
import { depthOf, OWN_DEPTH, type Depth } from '../function-facts';
import type { Allocation } from './points-to';
import { outcomesOf, storeOf } from './uses';

/** The statements of a function or of the program, or some that were pasted into one. */
export interface Body {
  list: t.Statement[];
  params: t.Node[];
  around: Surroundings;
}

export interface AliasGroup {
  locals: Map<Variable, Local>;
  /** The allocations that are assigned to the variables, each with its surroundings. */
  allocations: Map<Allocation, Surroundings>;
  /** The live range: from the first statement that mentions one of the variables to the last. */
  statements: t.Statement[];
  around: Surroundings;
}

export interface Local {
  /** The variable's block. `first` and `last` index the first and last statement there that mention the variable. */
  block: Block;
  first: number;
  last: number;
  lastMention: t.Node;
  isParameter: boolean;
  closureReads: t.Node[];
  allocations: [Allocation, Surroundings][];
  copiedTo: Variable[];
}

interface Block {
  list: t.Statement[];
  around: Surroundings;
  depth: number;
  /** The index of the statement being visited. Undefined once the walk has left the block. */
  index: number | undefined;
}

export interface GroupOptions {
  isAllocation: (node: t.Expression, around: Surroundings) => boolean;
  isExcluded?: (variable: Variable) => boolean;
  /** Also tracks a variable that closures read, if it is never reassigned. */
  allowsClosures?: boolean;
  /**
   * Groups all variables in a statement that has a guard's fallback. In `invoke(add, v, w)`, `w` only escapes if the
   * guard on `v` fails, so the two have to be analysed together.
   */
  joinsAtFallbacks?: boolean;
}

const MAX_GROUP_SIZE = 200;

/** Finds the groups. A variable is tracked only if each assignment to it is a whole statement or declarator. */
export function findAliasGroups(body: Body, options: GroupOptions): AliasGroup[] {
  const { locals, fallbacks } = findLocals(body, options);
  const reached = new Set([...locals.keys()].filter((variable) => locals.get(variable)!.allocations.length > 0));
  const neighbours = new Map<Variable, Variable[]>();
  const link = (one: Variable, other: Variable): void => {
    if (!neighbours.get(one)?.push(other)) neighbours.set(one, [other]);
    if (!neighbours.get(other)?.push(one)) neighbours.set(other, [one]);
  };
  for (const variable of reached) {
    for (const copy of locals.get(variable)!.copiedTo.filter((each) => locals.has(each))) {
      reached.add(copy);
      link(variable, copy);
    }
  }
  for (const variables of options.joinsAtFallbacks ? fallbacks : []) {
    const [first, ...others] = variables.filter((each) => reached.has(each));
    for (const other of others) link(first, other);
  }
  const groups: AliasGroup[] = [];
  for (const start of reached) {
    const members = new Set([start]);
    for (const variable of members) {
      reached.delete(variable);
      for (const next of neighbours.get(variable) ?? []) members.add(next);
    }
    if (members.size <= MAX_GROUP_SIZE)
      groups.push(groupOf(new Map([...members].map((each) => [each, locals.get(each)!]))));
  }
  return groups;
}

/** Builds a group. Its variables' scopes are nested, so the outermost of their blocks holds all mentions. */
function groupOf(locals: AliasGroup['locals']): AliasGroup {
  const all = [...locals.values()];
  const { block } = all.reduce((outermost, each) => (each.block.depth < outermost.block.depth ? each : outermost));
  const outer = all.filter((each) => each.block === block);
  const statements = block.list.slice(
    Math.min(...outer.map(({ first }) => first)),
    Math.max(...outer.map(({ last }) => last)) + 1,
  );
  const allocations = new Map(all.flatMap((each) => each.allocations));
  return { locals, allocations, statements, around: block.around };
}

function canBeTracked(variable: Variable): boolean {
  const { kind, pinned, exported, retained, readEarly, redeclared, writtenElsewhere, reassigned, blockScoped } =
    variable;
  if (pinned || exported || retained || readEarly || redeclared || writtenElsewhere) return false;
  return kind === 'let' || kind === 'param' || (kind === 'const' && !reassigned) || (kind === 'var' && blockScoped);
}

const HOLDS_STATEMENTS = /^(If|Labeled|Try|Switch)Statement$|^CatchClause$/;
const HEAD_KEYS = new Set(['init', 'test', 'update', 'left', 'right', 'discriminant', 'param', 'label']);

/** Finds the trackable locals. `fallbacks` lists, for each guard's fallback, the locals in the same statement. */
function findLocals(
  { list, params, around }: Body,
  { isAllocation, isExcluded, allowsClosures }: GroupOptions,
): { locals: Map<Variable, Local>; fallbacks: Variable[][] } {
  const locals = new Map<Variable, Local>();
  const untracked = new Set<Variable | undefined>();
  const fallbacks: Variable[][] = [];
  let inStatement: Variable[] = [];
  // False after a `with`, which hides variables, or a `do` expression, which can jump out of the middle of a statement.
  let isAnalysable = true;

  const declare = (id: t.Node, block: Block, isParameter: boolean): void => {
    const variable = variableOf(id);
    if (!variable || !canBeTracked(variable) || isExcluded?.(variable)) return;
    locals.set(variable, {
      block,
      first: block.index!,
      last: block.index!,
      lastMention: id,
      isParameter,
      closureReads: [],
      allocations: [],
      copiedTo: [],
    });
  };

  const mention = (id: t.Node): void => {
    const local = locals.get(variableOf(id)!);
    if (local?.block.index === undefined) untracked.add(variableOf(id));
    else Object.assign(local, { last: local.block.index, lastMention: id });
    if (local) inStatement.push(variableOf(id)!);
  };

  const mentionInClosure = (id: t.Node, variable: Variable): void => {
    const local = locals.get(variable);
    const isConstant = local && !local.isParameter && !variable.reassigned && hasFlag(id, Flag.Initialised);
    if (!allowsClosures || !isConstant) return void untracked.add(variable);
    local.closureReads.push(id);
    mention(id);
  };

  const visitExpression = (node: t.Node, depth: Depth): void => {
    if (!depth.inClosure && (node.type === 'WithStatement' || node.type === 'DoExpression')) isAnalysable = false;
    if (node.type === 'CallExpression' && FALLBACK.of(node)) fallbacks.push(inStatement);
    const variable = variableOf(node);
    if (variable && !variableRead(node)) untracked.add(variable);
    else if (variable && depth.inClosure) mentionInClosure(node, variable);
    else if (variable) mention(node);
    eachChild(node, (child, key) => visitExpression(child, depthOf(node, key, depth)));
  };

  const visitStore = (node: t.Node, block: Block | undefined, here: Surroundings): void => {
    const { target, value } = storeOf(node) ?? {};
    if (target?.type !== 'Identifier' || hasFlag(target, Flag.Dynamic)) return visitExpression(node, OWN_DEPTH);
    if (value) visitExpression(value, OWN_DEPTH);
    if (block && hasFlag(target, Flag.Binding)) declare(target, block, false);
    mention(target);
    const local = locals.get(variableOf(target)!);
    if (!local || !value) return;
    for (const outcome of outcomesOf(value)) {
      locals.get(variableRead(outcome)!)?.copiedTo.push(variableOf(target)!);
      if (isAllocation(outcome, here)) local.allocations.push([outcome, here]);
    }
  };

  const visitBlock = (block: Block): void => {
    block.list.forEach((statement, index) => visitStatement(statement, Object.assign(block, { index }), block.around));
    block.index = undefined;
  };

  const visitStatement = (node: t.Node, block: Block, here: Surroundings): void => {
    const depth = block.depth + 1;
    inStatement = [];
    if (node.type === 'BlockStatement')
      visitBlock({ list: node.body, around: enter(here, node, 'body'), depth, index: 0 });
    else if (node.type === 'SwitchCase') {
      if (node.test) visitExpression(node.test, OWN_DEPTH);
      visitBlock({ list: node.consequent, around: here, depth, index: 0 });
    } else if (node.type === 'VariableDeclaration' && !isUsing(node)) {
      // `if (a) var b = {};` has no block of its own.
      const owner = block.list[block.index!] === node ? block : undefined;
      for (const each of node.declarations) visitStore(each, owner, here);
    } else if (node.type === 'ExpressionStatement') visitStore(node, undefined, here);
    else if (isLoop(node) || HOLDS_STATEMENTS.test(node.type)) {
      eachChild(node, (child, key) => {
        inStatement = [];
        if (HEAD_KEYS.has(key)) visitExpression(child, OWN_DEPTH);
        else visitStatement(child, block, enter(here, node, key));
      });
    } else visitExpression(node, OWN_DEPTH);
  };

  const top: Block = { list, around, depth: 0, index: 0 };
  const visitParameter = (node: t.Node): void => {
    if (hasFlag(node, Flag.Binding)) return declare(node, top, true);
    // A default value or a computed key runs outside the body, as a closure does.
    eachChild(node, (child, key) =>
      key === 'right' || key === 'key'
        ? visitExpression(child, { ...OWN_DEPTH, inClosure: true })
        : visitParameter(child),
    );
  };

  params.forEach(visitParameter);
  visitBlock(top);
  for (const variable of untracked) locals.delete(variable!);
  return { locals: isAnalysable ? locals : new Map(), fallbacks };
}
