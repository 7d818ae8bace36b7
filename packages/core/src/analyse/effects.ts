// The side effects of a piece of code, and whether two pieces may change places.
import type * as t from '@babel/types';
import { Flag, flagsOf, hasFlag, variableOf } from '../ast/annotations';
import { isFunction, isWrapper, unwrap } from '../ast/nodes';
import type { Conversion } from '../ast/operands';
import type { Variable } from '../ast/variable';
import { eachChild, walk } from '../ast/walk';
import { builtInRead, isBuiltInMember, mathFunction } from './built-ins';
import { constantOf } from './constants';
import { isPrimitiveType, typeOf } from './value-types';

export interface Effects {
  /** May run unknown code (a call, a getter, a `valueOf`), change an object, or throw. */
  opaque: boolean;
  /** May throw by reading a variable, or `this`, before it is initialised. */
  throws: boolean;
  /** Reads or converts what is assumed to be plain data. That runs no code, but may throw a TypeError. */
  readsData: boolean;
  /** Reads something that unknown code can change. */
  readsShared: boolean;
  reads: Set<Variable> | undefined;
  writes: Set<Variable> | undefined;
}

/** Nodes that do nothing beyond what their children do. */
const TRANSPARENT = new Set(
  `StringLiteral NumericLiteral BooleanLiteral NullLiteral BigIntLiteral RegExpLiteral TemplateElement PrivateName Import
  MetaProperty ArrayExpression ObjectExpression LogicalExpression ConditionalExpression SequenceExpression FunctionExpression
  ArrowFunctionExpression FunctionDeclaration DoExpression BlockStatement ExpressionStatement EmptyStatement IfStatement
  VariableDeclarator ReturnStatement BreakStatement ContinueStatement LabeledStatement SwitchStatement SwitchCase ForStatement
  WhileStatement DoWhileStatement`.split(/\s+/),
);

export function noEffects(): Effects {
  return { opaque: false, throws: false, readsData: false, readsShared: false, reads: undefined, writes: undefined };
}

export function effectsOf(node: t.Node): Effects {
  return addEffects(noEffects(), node);
}

export function addEffects(effects: Effects, root: t.Node): Effects {
  const visit = (node: t.Node): void => {
    addOwnEffects(effects, node);
    eachEvaluatedChild(node, visit);
  };
  visit(root);
  return effects;
}

function eachEvaluatedChild(node: t.Node, visit: (child: t.Node) => void): void {
  if (!isFunction(node)) eachChild(node, visit);
  else if ('key' in node) visit(node.key);
}

/** As `addEffects`, but without the writes to temporaries that the statements themselves declare. */
export function addOuterEffects(effects: Effects, nodes: t.Node[]): Effects {
  const inner = noEffects();
  const locals: Variable[] = [];
  const collect = (node: t.Node): void => {
    const variable = variableOf(node);
    if (variable?.pasted && hasFlag(node, Flag.Binding)) locals.push(variable);
    if (!isFunction(node)) eachChild(node, collect);
  };
  for (const node of nodes) addEffects(inner, node);
  if (inner.writes) nodes.forEach(collect);
  for (const local of locals) inner.writes?.delete(local);
  return mergeEffects(effects, inner);
}

/** Adds `inner` to `effects`. */
export function mergeEffects(effects: Effects, inner: Effects): Effects {
  effects.opaque ||= inner.opaque;
  effects.throws ||= inner.throws;
  effects.readsData ||= inner.readsData;
  effects.readsShared ||= inner.readsShared;
  for (const variable of inner.reads ?? []) (effects.reads ??= new Set()).add(variable);
  for (const variable of inner.writes ?? []) (effects.writes ??= new Set()).add(variable);
  return effects;
}

/** Whether swapping two pieces of code could change what the program does. */
export function conflict(a: Effects, b: Effects): boolean {
  return disturbs(a, b) || disturbs(b, a);
}

function disturbs(a: Effects, b: Effects): boolean {
  // A write conflicts with a throw, since a `catch` can see whether the write has happened.
  if (a.opaque && (b.opaque || b.throws || b.readsData || b.readsShared || b.writes)) return true;
  if (a.readsData && (b.throws || b.writes)) return true;
  return a.writes !== undefined && (b.throws || overlap(a.writes, b.reads) || overlap(a.writes, b.writes));
}

function overlap(a: Set<Variable>, b: Set<Variable> | undefined): boolean {
  if (!b) return false;
  const [small, large] = a.size < b.size ? [a, b] : [b, a];
  for (const variable of small) if (large.has(variable)) return true;
  return false;
}

export function mustRun({ opaque, throws, readsData, writes }: Effects): boolean {
  return opaque || throws || readsData || writes !== undefined;
}

/** Whether the expression has no side effect, so that it may be removed if its value is unused. */
export function isDroppable(node: t.Node): boolean {
  const effects = noEffects();
  const visit = (inner: t.Node): void => {
    if (!mustRun(addOwnEffects(effects, inner))) eachEvaluatedChild(inner, visit);
  };
  visit(node);
  return !mustRun(effects);
}

/** Whether the expression has no side effect and reads nothing that can change, so it may run at any later time. */
export function isMovable(node: t.Node): boolean {
  const effects = effectsOf(node);
  return !mustRun(effects) && !effects.readsShared && !effects.reads;
}

export function conversionRunsCode(conversion: Conversion | undefined, value: t.Node): boolean {
  if (conversion === 'string' || conversion === 'key') return !isPrimitiveType(typeOf(value));
  return conversion !== undefined;
}

/** Adds the effects of `node` itself, without those of its operands. */
export function addOwnEffects(effects: Effects, node: t.Node): Effects {
  if (node.type === 'Identifier' || node.type === 'JSXIdentifier') addVariableEffects(effects, node);
  else if (node.type === 'ThisExpression' || node.type === 'Super') effects.throws ||= !hasFlag(node, Flag.Initialised);
  else if (hasFlag(node, Flag.Worklet)) addCaptures(effects, node);
  else if (hasFlag(node, Flag.OwnData)) effects.readsShared = true;
  else if (!effects.opaque && isOpaque(node))
    effects[onlyReadsData(node, flagsOf(node)) ? 'readsData' : 'opaque'] = true;
  return effects;
}

/** Whether `node` is opaque only because of a getter or a conversion that the `assumed` flags rule out. */
export function onlyReadsData(node: t.Node, assumed: number): boolean {
  const [reads, converts] = [assumed & Flag.PlainReads, assumed & Flag.PlainConversions].map(Boolean);
  if (!reads) return false;
  switch (node.type) {
    case 'MemberExpression':
    case 'OptionalMemberExpression':
      return converts || !node.computed || !conversionRunsCode('key', node.property);
    case 'BinaryExpression':
      return converts && !['in', 'instanceof', '|>'].includes(node.operator);
    case 'UnaryExpression':
      return converts && ['+', '-', '~'].includes(node.operator);
    case 'UpdateExpression':
    case 'AssignmentExpression':
      return converts && unwrap('left' in node ? node.left : node.argument).type === 'Identifier';
    case 'CallExpression':
      return converts && (mathFunction(node) ?? 'random') !== 'random';
    default:
      return converts && node.type === 'TemplateLiteral';
  }
}

/** A worklet copies the variables that it captures when it is created. */
function addCaptures(effects: Effects, worklet: t.Node): void {
  effects.readsShared = true;
  walk(worklet, (node) => {
    const variable = variableOf(node);
    if (variable?.reassigned) (effects.reads ??= new Set()).add(variable);
  });
}

function addVariableEffects(effects: Effects, node: t.Node): void {
  const variable = variableOf(node);
  if (!variable || variable.kind === 'label') return;
  if (hasFlag(node, Flag.Binding)) {
    if (variable.readEarly || variable.redeclared || variable.kind === 'var')
      (effects.writes ??= new Set()).add(variable);
    return;
  }
  if (variable.kind === 'global' || hasFlag(node, Flag.Dynamic | Flag.Loads)) {
    effects.opaque ||= !builtInRead(node) && !hasFlag(node, Flag.Inert);
    if (variable.kind !== 'global' && hasFlag(node, Flag.Write)) (effects.writes ??= new Set()).add(variable);
    return;
  }
  const initialised = hasFlag(node, Flag.Initialised);
  if (!initialised && variable.kind !== 'var') effects.throws = true;
  if (hasFlag(node, Flag.Write)) {
    (effects.writes ??= new Set()).add(variable);
    effects.opaque ||= !acceptsWrites(variable);
  }
  if (variable.reassigned || (!initialised && variable.kind === 'var')) {
    (effects.reads ??= new Set()).add(variable);
    effects.readsShared ||= variable.writtenElsewhere || hasFlag(node, Flag.FromClosure);
  }
}

export function acceptsWrites({ kind }: Variable): boolean {
  return kind === 'let' || kind === 'var' || kind === 'param' || kind === 'function' || kind === 'class';
}

function isOpaque(node: t.Node): boolean {
  if (TRANSPARENT.has(node.type) || isWrapper(node)) return false;
  switch (node.type) {
    case 'MemberExpression':
      return !hasFlag(node, Flag.Inert) && !isBuiltInMember(node);
    case 'BinaryExpression':
      return operatorRunsCode(node.operator, node.left, node.right);
    case 'AssignmentExpression':
      if (unwrap(node.left).type !== 'Identifier') return true;
      return (
        !['=', '&&=', '||=', '??='].includes(node.operator) &&
        operatorRunsCode(node.operator.slice(0, -1), node.left, node.right)
      );
    case 'UnaryExpression':
      return (
        !['!', 'typeof', 'void'].includes(node.operator) &&
        (node.operator === 'delete' || node.operator === 'throw' || !isHarmless(node.argument))
      );
    case 'UpdateExpression':
      return !isHarmless(node.argument);
    case 'TemplateLiteral':
      return node.expressions.some((part) => conversionRunsCode('string', part));
    case 'ObjectProperty':
    case 'ObjectMethod':
      return node.computed && conversionRunsCode('key', node.key);
    case 'CallExpression':
      return (mathFunction(node) ?? 'random') === 'random' || !node.arguments.every(isHarmless);
    case 'VariableDeclaration':
      return node.kind.endsWith('using');
    default:
      return true;
  }
}

function operatorRunsCode(operator: string, left: t.Node, right: t.Node): boolean {
  if (operator === '===' || operator === '!==') return false;
  if (operator === 'in' || operator === 'instanceof' || operator === '|>') return true;
  const isNullish = (node: t.Node): boolean => {
    const constant = constantOf(node);
    return constant !== undefined && (constant.value ?? null) === null;
  };
  if ((operator === '==' || operator === '!=') && (isNullish(right) || isNullish(left))) return false;
  if (/^([<>=!]=|[<>])$/.test(operator)) return !isPrimitiveType(typeOf(right)) || !isPrimitiveType(typeOf(left));
  return !isHarmless(right) || !isHarmless(left);
}

/** Whether arithmetic on the value runs no code and cannot throw. An object has `valueOf`, and `1n + 1` throws. */
function isHarmless(node: t.Node): boolean {
  const type = typeOf(node);
  return type === 'number' || type === 'string' || type === 'boolean';
}
