import type * as t from '@babel/types';
import { depthOf, OWN_DEPTH, type Depth } from '../analyse/function-facts';
import { Flag, hasFlag, variableOf } from '../ast/annotations';
import { FALLBACK } from '../ast/guards';
import { isLoop, isUsing, variableRead } from '../ast/nodes';
import { enter, type Surroundings } from '../ast/surroundings';
import type { Variable } from '../ast/variable';
import { eachChild } from '../ast/walk';
import { outcomesOf, storeOf } from './uses';

/** The statements of one function, or of the program. */
export interface Body {
  list: t.Statement[];
  params: t.Node[];
  around: Surroundings;
}

/** Local variables that fresh objects pass between. */
export interface Web {
  locals: Map<Variable, Local>;
  /** The literals and `new`s that they are given, and where each stands. */
  sources: Map<t.Expression, Surroundings>;
  /** All that mention the variables, and what stands between. */
  statements: t.Statement[];
  around: Surroundings;
}

export interface Local {
  frame: Frame;
  /** Indexes in the list of its frame. */
  first: number;
  last: number;
  lastMention: t.Node;
  /** Declared by the function. */
  isParameter: boolean;
  sources: [t.Expression, Surroundings][];
  copiedTo: Variable[];
}

interface Frame {
  list: t.Statement[];
  around: Surroundings;
  depth: number;
  /** The statement that is being read, until the list is done. */
  index: number | undefined;
}

const MAX_LOCALS = 200;

export interface WebOptions {
  isSource: (node: t.Expression, around: Surroundings) => boolean;
  excluded?: ReadonlySet<Variable>;
  /** Whether a fallback runs depends on its receiver, so that is in one web with all else in its statement. */
  joinsAtFallbacks?: boolean;
}

/** Finds the webs of a function. Their variables are seen by no closure, and only assigned by whole statements. */
export function findWebs(body: Body, options: WebOptions): Web[] {
  const { locals, fallbacks } = findLocals(body, options);
  const reached = new Set([...locals].filter(([, { sources }]) => sources.length > 0).map(([variable]) => variable));
  const neighbours = new Map<Variable, Variable[]>();
  const link = (from: Variable, to: Variable): void => {
    for (const [one, other] of [
      [from, to],
      [to, from],
    ])
      if (!neighbours.get(one)?.push(other)) neighbours.set(one, [other]);
  };
  for (const variable of reached) {
    for (const copy of locals.get(variable)!.copiedTo.filter((each) => locals.has(each))) {
      reached.add(copy);
      link(variable, copy);
    }
  }
  for (const group of options.joinsAtFallbacks ? fallbacks : []) {
    const [first, ...others] = group.filter((each) => reached.has(each));
    for (const other of others) link(first, other);
  }
  const webs: Web[] = [];
  for (const start of reached) {
    const members = new Set([start]);
    for (const variable of members) {
      reached.delete(variable);
      for (const next of neighbours.get(variable) ?? []) members.add(next);
    }
    if (members.size <= MAX_LOCALS) webs.push(webOf(new Map([...members].map((each) => [each, locals.get(each)!]))));
  }
  return webs;
}

/** The scopes of two variables that meet in a statement nest, so one list holds them all. */
function webOf(locals: Web['locals']): Web {
  const all = [...locals.values()];
  const { frame } = all.reduce((outermost, each) => (each.frame.depth < outermost.frame.depth ? each : outermost));
  const outer = all.filter((each) => each.frame === frame);
  const statements = frame.list.slice(
    Math.min(...outer.map(({ first }) => first)),
    Math.max(...outer.map(({ last }) => last)) + 1,
  );
  return { locals, sources: new Map(all.flatMap(({ sources }) => sources)), statements, around: frame.around };
}

function canBeFollowed(variable: Variable): boolean {
  const { kind, pinned, exported, retained, readEarly, redeclared, writtenElsewhere, reassigned, blockScoped } =
    variable;
  if (pinned || exported || retained || readEarly || redeclared || writtenElsewhere) return false;
  return kind === 'let' || kind === 'param' || (kind === 'const' && !reassigned) || (kind === 'var' && blockScoped);
}

const HOLDS_STATEMENTS = /^(If|Labeled|Try|Switch)Statement$|^CatchClause$/;

function findLocals(
  { list, params, around }: Body,
  { isSource, excluded }: WebOptions,
): { locals: Map<Variable, Local>; fallbacks: Variable[][] } {
  const fallbacks: Variable[][] = [];
  /** The locals in the simple statement or the head that is being read. */
  let group: Variable[] = [];
  const locals = new Map<Variable, Local>();
  const lost = new Set<Variable | undefined>(excluded);
  let hasHiddenJumps = false;

  const declare = (id: t.Node, frame: Frame, isParameter: boolean): void => {
    const variable = variableOf(id);
    const at = frame.index!;
    if (variable && canBeFollowed(variable))
      locals.set(variable, { frame, first: at, last: at, lastMention: id, isParameter, sources: [], copiedTo: [] });
  };

  const mention = (id: t.Node): void => {
    const local = locals.get(variableOf(id)!);
    if (local?.frame.index === undefined) lost.add(variableOf(id));
    else Object.assign(local, { last: local.frame.index, lastMention: id });
    if (local) group.push(variableOf(id)!);
  };

  const visitExpression = (node: t.Node, depth: Depth): void => {
    hasHiddenJumps ||= !depth.inClosure && (node.type === 'WithStatement' || node.type === 'DoExpression');
    if (node.type === 'CallExpression' && FALLBACK.of(node)) fallbacks.push(group);
    if (!depth.inClosure && variableRead(node)) mention(node);
    else if (variableOf(node)) lost.add(variableOf(node));
    eachChild(node, (child, key) => visitExpression(child, depthOf(node, key, depth)));
  };

  const visitStore = (node: t.Node, frame: Frame | undefined, here: Surroundings): void => {
    const { target, value } = storeOf(node) ?? {};
    if (target?.type !== 'Identifier' || hasFlag(target, Flag.Dynamic)) return visitExpression(node, OWN_DEPTH);
    if (value) visitExpression(value, OWN_DEPTH);
    if (frame && hasFlag(target, Flag.Binding)) declare(target, frame, false);
    mention(target);
    for (const outcome of value && locals.has(variableOf(target)!) ? outcomesOf(value) : []) {
      locals.get(variableRead(outcome)!)?.copiedTo.push(variableOf(target)!);
      if (isSource(outcome, here)) locals.get(variableOf(target)!)!.sources.push([outcome, here]);
    }
  };

  const visitList = (frame: Frame): void => {
    frame.list.forEach((statement, index) => visitStatement(statement, Object.assign(frame, { index }), frame.around));
    frame.index = undefined;
  };

  const visitStatement = (node: t.Node, frame: Frame, here: Surroundings): void => {
    const depth = frame.depth + 1;
    group = [];
    if (node.type === 'BlockStatement')
      visitList({ list: node.body, around: enter(here, node, 'body'), depth, index: 0 });
    else if (node.type === 'SwitchCase') {
      if (node.test) visitExpression(node.test, OWN_DEPTH);
      visitList({ list: node.consequent, around: here, depth, index: 0 });
    } else if (node.type === 'VariableDeclaration' && !isUsing(node)) {
      for (const each of node.declarations)
        visitStore(each, frame.list[frame.index!] === node ? frame : undefined, here);
    } else if (node.type === 'ExpressionStatement') visitStore(node, undefined, here);
    else if (isLoop(node) || HOLDS_STATEMENTS.test(node.type)) {
      eachChild(node, (child, key) => {
        const isHead = ['init', 'test', 'update', 'left', 'right', 'discriminant', 'param', 'label'].includes(key);
        group = [];
        if (isHead) visitExpression(child, OWN_DEPTH);
        else visitStatement(child, frame, enter(here, node, key));
      });
    } else visitExpression(node, OWN_DEPTH);
  };

  const top: Frame = { list, around, depth: 0, index: 0 };
  for (const param of params) declareParameter(param);
  visitList(top);
  for (const variable of lost) locals.delete(variable!);
  return { locals: hasHiddenJumps ? new Map() : locals, fallbacks };

  function declareParameter(node: t.Node): void {
    if (hasFlag(node, Flag.Binding)) return declare(node, top, true);
    // One that a default mentions is left alone.

    eachChild(node, (child, key) =>
      key === 'right' || key === 'key'
        ? visitExpression(child, { ...OWN_DEPTH, inClosure: true })
        : declareParameter(child),
    );
  }
}
