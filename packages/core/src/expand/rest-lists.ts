// The arguments of a rest parameter are known at each call, so a loop over them is unrolled and needs no array.
//
//     const steps = [f, g]; for (const step of steps) x = step(x);    →    x = f(x); x = g(x);
import type * as t from '@babel/types';
import { constantOf } from '../analyse/constants';
import { isWrittenThrough } from '../analyse/variable-types';
import { Flag, hasFlag, setFlags, variableOf } from '../ast/annotations';
import { bind, block, breakFrom, declare, labelled, literal, member, reference } from '../ast/build';
import { clone, duplicate } from '../ast/clone';
import { replacing } from '../ast/comments';
import { staticKey } from '../ast/names';
import { isLoop, soleDeclarator, variableRead, type Argument, type Call } from '../ast/nodes';
import { isBreakable, mapLists, statementsOf, walkStatements } from '../ast/statements';
import { createTemporary, type Variable } from '../ast/variable';
import { actsAsReference, contains, eachChild, sizeOf, walk } from '../ast/walk';
import { shapeOf } from '../tidy/shapes';

/** The most syntax nodes that an unrolled loop may have, over all its iterations. */
const MAX_UNROLLED_SIZE = 600;

/** The length of each rest parameter array that is never mutated and does not escape. */
export type RestLists = Map<Variable | undefined, number>;

const FOLDS = new Set<string | undefined>(['reduce', 'reduceRight', 'forEach']);

export function findRestLists(statements: t.Statement[]): RestLists {
  const lists: RestLists = new Map();
  for (const { id, init } of statements.flatMap((statement) => soleDeclarator(statement) ?? [])) {
    const variable = variableOf(id)!;
    const shape = variable.isRest && !variable.reassigned && init?.type === 'ArrayExpression' && shapeOf(init);
    if (shape) lists.set(variable, shape.keys.length);
  }
  const visit = (node: t.Node, parent: t.Node, key: string, inPattern: boolean): void => {
    const isTarget = inPattern && key !== 'right' && key !== 'key';
    if (node.type === 'MemberExpression' && lists.has(variableOf(node.object))) {
      const isRead = !isTarget && !isWrittenThrough(node, parent) && !actsAsReference(parent, key, node);
      if (!isRead && !(key === 'callee' && isFold(parent))) lists.delete(variableOf(node.object));
      return visit(node.property, node, 'property', false);
    }
    const isWalked = parent.type === 'SpreadElement' || (parent.type === 'ForOfStatement' && key === 'right');
    if (!isWalked && !hasFlag(node, Flag.Binding)) lists.delete(variableOf(node));
    eachChild(node, (child, childKey) => visit(child, node, childKey, isTarget || node.type.endsWith('Pattern')));
  };
  if (lists.size > 0) for (const statement of statements) visit(statement, statement, 'body', false);
  return lists;
}

/** Whether `node` calls `reduce`, `reduceRight` or `forEach` with an arrow that has no parameter for the array. */
function isFold(node: t.Node): boolean {
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return false;
  const [callback, ...others] = node.arguments;
  const key = staticKey(node.callee);
  const [mostParameters, mostOthers] = key === 'forEach' ? [2, 0] : [3, 1];
  return (
    FOLDS.has(key) &&
    callback?.type === 'ArrowFunctionExpression' &&
    callback.params.length <= mostParameters &&
    callback.params.at(-1)?.type !== 'RestElement' &&
    others.length <= mostOthers &&
    others[0]?.type !== 'SpreadElement'
  );
}

/** A template that unrolls a `reduce`, `reduceRight` or `forEach` over a rest array into one call per element. */
export function unrolledFold(node: Call, lists: RestLists): { source: string; args: Argument[] } | undefined {
  const callee = node.callee as t.MemberExpression;
  const length = isFold(node) ? lists.get(variableRead(callee.object)) : undefined;
  if (length === undefined || sizeOf(node.arguments[0]) * length > MAX_UNROLLED_SIZE) return undefined;
  const indexes = [...Array(length).keys()];
  const args = [callee.object, ...node.arguments] as Argument[];
  if (staticKey(callee) === 'forEach')
    return { source: `function (list, visit) { ${indexes.map((i) => `visit(list[${i}], ${i});`).join(' ')} }`, args };
  if (staticKey(callee) === 'reduceRight') indexes.reverse();
  // `[].reduce(f)` has to throw, so it stays.
  if (args.length < 3 && length === 0) return undefined;
  const first = args.length < 3 ? `list[${indexes.shift()}]` : 'first';
  const value = indexes.reduce((inner, i) => `step(${inner}, list[${i}], ${i})`, first);
  return { source: `function (list, step, first) { return ${value}; }`, args };
}

/** Unrolls the loops over rest arrays in `statements`, in place. Returns whether it unrolled any. */
export function unrollLoops(statements: t.Statement[], lists: RestLists): boolean {
  let changed = false;
  const rewrite = (list: t.Statement[]): t.Statement[] =>
    list.flatMap((node) => {
      const iterations = isLoop(node) && !labelledLoops.has(node) && iterationsOf(node, lists);
      if (!iterations || iterations.length * sizeOf(node) > MAX_UNROLLED_SIZE || !canBeRepeated(node)) return node;
      changed = true;
      return replacing(node, unroll(node, iterations));
    });
  const labelledLoops = new Set<t.Node>();
  const bodies = [block(statements.splice(0))];
  walk(bodies[0], (node) => {
    if (node.type === 'LabeledStatement') labelledLoops.add(node.body);
    // Also unroll the loops inside arrows, as in `const pipe = (...steps) => (x) => { … }`.
    if (node.type === 'ArrowFunctionExpression' && node.body.type === 'BlockStatement') bodies.push(node.body);
  });
  for (const body of bodies.toReversed()) body.body = mapLists(body.body, rewrite);
  statements.push(...bodies[0].body);
  return changed;
}

/**
 * Whether a loop's body can be duplicated. Not with a pinned variable or a `var`, which each copy would declare again,
 * nor with a tagged template, since each copy would have its own strings array.
 */
function canBeRepeated(loop: t.Loop): boolean {
  const isShared = (node: t.Node): boolean =>
    node.type === 'TaggedTemplateExpression' || (hasFlag(node, Flag.Binding) && variableOf(node)!.kind === 'var');
  return !contains(loop, (node) => isShared(node) || (hasFlag(node, Flag.Binding) && variableOf(node)!.pinned));
}

/** For each iteration, the statements that give the loop's variables their values. */
function iterationsOf(loop: t.Loop, lists: RestLists): t.Statement[][] | undefined {
  if (loop.type === 'ForStatement') return iterationsOfFor(loop, lists);
  if (loop.type !== 'ForOfStatement' || loop.await || loop.left.type !== 'VariableDeclaration') return undefined;
  const { kind, declarations } = loop.left;
  const length = lists.get(variableRead(loop.right));
  if (length === undefined || (kind !== 'const' && kind !== 'let')) return undefined;
  return [...Array(length).keys()].map((index) => {
    const element = setFlags(member(clone(loop.right), literal(index)), Flag.Inert);
    return [bind(kind, declarations[0].id, element)];
  });
}

/** The iterations of `for (let i = 0; i < list.length; i++)`. It may count down, or keep the length in a variable. */
function iterationsOfFor({ init, test, update, body }: t.ForStatement, lists: RestLists): t.Statement[][] | undefined {
  if (init?.type !== 'VariableDeclaration' || init.kind !== 'let' || !test || update?.type !== 'UpdateExpression')
    return undefined;
  const values = new Map<Variable | undefined, number>();
  let isOverList = false;
  const valueOf = (expression: t.Node): unknown =>
    constantOf(expression, (node) => {
      const length = node.type === 'MemberExpression' && staticKey(node) === 'length' && variableRead(node.object);
      const value = length ? lists.get(length) : values.get(variableRead(node));
      isOverList ||= !!length;
      return value === undefined ? undefined : { value };
    })?.value;
  for (const { id, init: first } of init.declarations) {
    const value = first && valueOf(first);
    if (typeof value !== 'number' || id.type !== 'Identifier') return undefined;
    values.set(variableOf(id), value);
  }
  const counter = variableOf(update.argument);
  if (!values.has(counter) || contains(body, (node) => hasFlag(node, Flag.Write) && values.has(variableOf(node))))
    return undefined;

  const iterations: t.Statement[][] = [];
  while (valueOf(test) === true && iterations.length < MAX_UNROLLED_SIZE) {
    iterations.push([...values].map(([variable, value]) => declare(variable!, literal(value))));
    values.set(counter, values.get(counter)! + (update.operator === '++' ? 1 : -1));
  }
  return isOverList && valueOf(test) === false ? iterations : undefined;
}

function unroll(loop: t.Loop, iterations: t.Statement[][]): t.Statement[] {
  const [done, next] = [createTemporary('done', 'label'), createTemporary('next', 'label')];
  const body = mapJumps(statementsOf(loop.body), done, next);
  return [
    labelled(
      done,
      iterations.map((bindings) => duplicate(labelled(next, [...bindings, block(body)]))),
    ),
  ];
}

function mapJumps(body: t.Statement[], done: Variable, next: Variable): t.Statement[] {
  walkStatements(body, (node, enclosing) => {
    if (node.type === 'BreakStatement' && !node.label && !enclosing.some(isBreakable)) node.label = reference(done);
    if (node.type === 'ContinueStatement' && !node.label && !enclosing.some(isLoop))
      Object.assign(node, breakFrom(next));
  });
  return body;
}
