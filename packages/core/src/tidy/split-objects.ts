import type * as t from '@babel/types';
import { Flag, hasFlag, isPasted, variableOf } from '../ast/annotations';
import {
  array,
  assign,
  bind,
  declare,
  ifElse,
  literal,
  reference,
  statement,
  withDefault,
  type DeclarationKind,
} from '../ast/build';
import { replacing } from '../ast/comments';
import {
  isIdentifierName,
  isPattern,
  isUsing,
  plainAssignment,
  soleDeclarator,
  staticKey,
  unwrap,
  variableRead,
} from '../ast/nodes';
import { isWrittenThrough } from '../analyse/variable-types';
import { createTemporary, type Variable } from '../ast/variable';
import { actsAsReference, eachChild, mentions } from '../ast/walk';
import type { Region, Usage } from './region';

/** The keys of an object or array literal, in order. */
interface Shape {
  isArray: boolean;
  keys: string[];
}

interface Split extends Shape {
  fields: Map<string, Variable>;
}

interface Destructuring {
  kind: DeclarationKind | undefined;
  pattern: t.ObjectPattern | t.ArrayPattern;
  source: Variable;
}

/**
 * Replaces an object or array that is only taken apart again by one variable for each field.
 *
 *     const pair = [a / b, a % b]; const [q, r] = pair;    →    const q = a / b; const r = a % b;
 */
export function splitObjects(region: Region): boolean {
  const named = region.hasPattern && region.rewriteStatements(nameUnpackedLiteral);
  if (named) region.recount();
  const splits = findSplits(region);
  if (splits.size === 0) return named;
  region.rewriteStatements((node) => {
    const statements = splitStatement(node, splits);
    return statements && replacing(node, statements);
  });
  region.rewriteNodes((node) => {
    const split = node.type === 'MemberExpression' && splits.get(variableRead(node.object)!);
    return split ? read(split, staticKey(node)!, hasFlag(node.object, Flag.FromClosure)) : node;
  });
  return true;
}

/** The shape that all outcomes of an expression have, if each is a plain literal. */
export function shapeOf(expression: t.Node): Shape | undefined {
  const node = unwrap(expression);
  if (node.type === 'ConditionalExpression') {
    const shape = shapeOf(node.consequent);
    return shape && isSameShape(shape, shapeOf(node.alternate)) ? shape : undefined;
  }
  if (node.type === 'ArrayExpression') {
    return node.elements.every((each) => each && each.type !== 'SpreadElement')
      ? { isArray: true, keys: Object.keys(node.elements) }
      : undefined;
  }
  if (node.type !== 'ObjectExpression') return undefined;
  const keys = node.properties.map((each) => (each.type === 'ObjectProperty' && staticKey(each)) || '__proto__');
  return keys.includes('__proto__') || new Set(keys).size < keys.length ? undefined : { isArray: false, keys };
}

function isSameShape(a: Shape, b: Shape | undefined): boolean {
  return b?.isArray === a.isArray && a.keys.length === b.keys.length && a.keys.every((key) => b.keys.includes(key));
}

/** Whether the literal answers a read of `key` itself, or surely gives `undefined`. */
function answers({ isArray, keys }: Shape, key: string | undefined): boolean {
  if (key === undefined) return false;
  return keys.includes(key) || (isArray ? key === 'length' || /^\d+$/.test(key) : !(key in Object.prototype));
}

function fits(shape: Shape, pattern: Destructuring['pattern']): boolean {
  if (pattern.type === 'ArrayPattern') return shape.isArray;
  return pattern.properties.every((each) => each.type === 'ObjectProperty' && answers(shape, staticKey(each)));
}

/** The declarator or assignment of a statement that only destructures. */
function unpackingOf(node: t.Statement): (Omit<Destructuring, 'source'> & { value: t.Expression }) | undefined {
  const declaration =
    node.type === 'VariableDeclaration' && node.declarations.length === 1 && !isUsing(node) ? node : undefined;
  const pattern = declaration?.declarations[0].id ?? plainAssignment(node)?.left;
  const value = declaration?.declarations[0].init ?? plainAssignment(node)?.right;
  return value && pattern && isPattern(pattern) ? { kind: declaration?.kind, pattern, value } : undefined;
}

function destructuringOf(node: t.Statement): Destructuring | undefined {
  const unpacking = unpackingOf(node);
  const source = unpacking && variableRead(unpacking.value);
  return source && { ...unpacking, source };
}

/** `const [a] = [1];` → `const source = [1]; const [a] = source;`, the form that is split. */
function nameUnpackedLiteral(node: t.Statement): t.Statement[] | undefined {
  const unpacking = unpackingOf(node);
  const shape = unpacking && isPasted(unwrap(unpacking.value)) ? shapeOf(unpacking.value) : undefined;
  if (!unpacking || !shape || !fits(shape, unpacking.pattern)) return undefined;
  const source = createTemporary('source');
  return replacing(node, [
    declare(source, unpacking.value),
    bind(unpacking.kind, unpacking.pattern, reference(source)),
  ]);
}

function findSplits(region: Region): Map<Variable, Split> {
  const candidates = new Map<Variable, { shape: Shape | undefined; usage: Usage; uses: number }>();
  for (const [variable, usage] of region.usage) {
    const init = region.plain(variable) && usage.reads > 0 ? usage.declarator!.init : undefined;
    const shape = init ? shapeOf(init) : undefined;
    // A handler or a closure could see some fields assigned and others not.
    const writesHold =
      usage.writes === 0 || variable.isResult || (!usage.captured && !region.hasTry && variable.kind !== 'const');
    if (writesHold && (shape || (init === null && variable.isResult)))
      candidates.set(variable, { shape, usage, uses: 0 });
  }
  if (candidates.size === 0) return new Map();

  const eachStatement = (visit: (node: t.Statement) => void): boolean =>
    region.rewriteStatements((node) => {
      visit(node);
      return undefined;
    });
  eachStatement((node) => {
    const assignment = plainAssignment(node);
    const candidate = candidates.get(variableOf(assignment?.left ?? soleDeclarator(node)?.id ?? node)!);
    const shape = candidate && assignment && shapeOf(assignment.right);
    if (candidate && (!assignment || (shape && isSameShape((candidate.shape ??= shape), shape)))) candidate.uses++;
  });
  eachStatement((node) => {
    const destructuring = destructuringOf(node);
    const candidate = destructuring && candidates.get(destructuring.source);
    // A default could assign the variable while its old value is being taken apart.
    if (
      candidate?.shape &&
      fits(candidate.shape, destructuring!.pattern) &&
      !mentions(destructuring!.pattern, destructuring!.source) &&
      !(candidate.usage.captured && candidate.usage.writes > 0)
    )
      candidate.uses++;
  });
  const countFieldReads = (parent: t.Node, inPattern: boolean): void =>
    eachChild(parent, (node, key) => {
      if (region.sealed.has(node)) return;
      const isTarget = inPattern && key !== 'right' && key !== 'key';
      const candidate = node.type === 'MemberExpression' && candidates.get(variableRead(node.object)!);
      const isRead =
        candidate &&
        !isTarget &&
        !isWrittenThrough(node, parent) &&
        !actsAsReference(parent, key, node) &&
        unwrap(parent) === parent;
      if (isRead && candidate.shape && answers(candidate.shape, staticKey(node))) candidate.uses++;
      countFieldReads(node, isPattern(node) || (isTarget && node.type !== 'MemberExpression'));
    });
  countFieldReads(region.root, false);

  const splits = new Map<Variable, Split>();
  for (const [variable, { shape, usage, uses }] of candidates) {
    // One more for the declaration, which has to be a statement of its own.
    if (!shape || uses !== usage.reads + usage.writes + 1) continue;
    const fields = new Map(shape.keys.map((key) => [key, fieldVariable(variable, key, usage)]));
    splits.set(variable, { ...shape, fields });
  }
  return splits;
}

function fieldVariable(whole: Variable, key: string, { writes, captured }: Usage): Variable {
  const isName = isIdentifierName(key);
  const name = whole.pasted
    ? isName
      ? key
      : 'item'
    : whole.name + (isName ? key[0].toUpperCase() + key.slice(1) : 'Item');
  return { ...createTemporary(name, writes > 0 ? 'let' : 'const'), captured, isResult: whole.isResult };
}

function read({ fields, isArray, keys }: Split, key: string, fromClosure = false): t.Expression {
  const field = fields.get(key);
  if (!field) return literal(isArray && key === 'length' ? keys.length : undefined);
  field.writtenElsewhere ||= fromClosure && field.reassigned;
  return reference(field);
}

function splitStatement(node: t.Statement, splits: Map<Variable, Split>): t.Statement[] | undefined {
  const destructuring = destructuringOf(node);
  if (destructuring && splits.has(destructuring.source))
    return unpack(destructuring, splits.get(destructuring.source)!);
  const [declarator, assignment] = [soleDeclarator(node), plainAssignment(node)];
  const variable = variableOf(declarator?.id ?? assignment?.left ?? node)!;
  const split = splits.get(variable);
  if (!split) return undefined;
  if (assignment) return store(assignment.right, split, mentions(assignment.right, variable));
  const value = declarator!.init && unwrap(declarator!.init);
  if (value && value.type !== 'ConditionalExpression')
    return entriesOf(value).map(([key, field]) => declare(split.fields.get(key)!, field));
  const fields = [...split.fields.values()].map((field) => Object.assign(field, { kind: 'let', reassigned: true }));
  return [...fields.map((field) => declare(field)), ...(value ? store(value, split, false) : [])];
}

function entriesOf(node: t.Expression): [string, t.Expression][] {
  if (node.type === 'ArrayExpression') return Object.entries(node.elements as t.Expression[]);
  return ((node as t.ObjectExpression).properties as t.ObjectProperty[]).map((each) => [
    staticKey(each)!,
    each.value as t.Expression,
  ]);
}

function store(expression: t.Expression, split: Split, readsOldFields: boolean): t.Statement[] {
  const value = unwrap(expression);
  if (value.type === 'ConditionalExpression') {
    return [
      ifElse(value.test, store(value.consequent, split, readsOldFields), store(value.alternate, split, readsOldFields)),
    ];
  }
  const entries = entriesOf(value).map(([key, each]) => ({ field: split.fields.get(key)!, each }));
  if (!readsOldFields) return entries.map(({ field, each }) => statement(assign(field, each)));
  const next = entries.map(({ field }) => createTemporary(field.name));
  return [
    ...entries.map(({ each }, index) => declare(next[index], each)),
    ...entries.map(({ field }, index) => statement(assign(field, reference(next[index])))),
  ];
}

function unpack({ kind, pattern }: Destructuring, split: Split): t.Statement[] {
  const bindPart = (target: t.Node, value: t.Expression): t.Statement[] => {
    if (target.type !== 'AssignmentPattern') return [bind(kind, target, value)];
    const given = createTemporary(target.left.type === 'Identifier' ? target.left.name : 'value');
    return [declare(given, value), bind(kind, target.left, withDefault(given, target.right))];
  };
  if (pattern.type === 'ObjectPattern')
    return (pattern.properties as t.ObjectProperty[]).flatMap((each) =>
      bindPart(each.value, read(split, staticKey(each)!)),
    );
  return pattern.elements.flatMap((element, index) => {
    if (element?.type === 'RestElement')
      return bindPart(element.argument, array(split.keys.slice(index).map((key) => read(split, key))));
    return element ? bindPart(element, read(split, String(index))) : [];
  });
}
