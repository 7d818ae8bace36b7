import type * as t from '@babel/types';
import { Flag, hasFlag, isPasted, variableOf } from '../ast/annotations';
import { array, assign, bind, declare, ifElse, literal, reference, statement, withDefault } from '../ast/build';
import { replacing } from '../ast/comments';
import { staticKey } from '../ast/names';
import { plainAssignment, soleDeclarator, unwrap, variableRead } from '../ast/nodes';
import { adoptName, createTemporary, type Variable } from '../ast/variable';
import { mentions } from '../ast/walk';
import { findSplits, type Split } from './find-splits';
import type { Region } from './region';
import { destructuringOf, entriesOf, fits, shapeOf, unpackingOf, type Destructuring, type Shape } from './shapes';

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

function read({ fields, isArray, keys }: Split, key: string, fromClosure = false): t.Expression {
  const field = fields.get(key);
  if (!field) return literal(isArray && key === 'length' ? keys.length : undefined);
  field.writtenElsewhere ||= fromClosure && field.reassigned;
  return reference(field);
}

function splitStatement(node: t.Statement, splits: Map<Variable, Split>): t.Statement[] | undefined {
  const destructuring = destructuringOf(node);
  if (destructuring && splits.has(destructuring.source))
    return unpack(destructuring, splits.get(destructuring.source)!, (key) =>
      read(splits.get(destructuring.source)!, key),
    );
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

/** The statements that bind each part of a pattern by itself. */
export function unpack(
  { kind, pattern }: Destructuring,
  { keys }: Shape,
  valueAt: (key: string) => t.Expression,
): t.Statement[] {
  const bindPart = (target: t.Node, value: t.Expression): t.Statement[] => {
    const [field, variable] = [variableRead(value), kind && kind !== 'var' && variableOf(target)];
    if (field && variable) adoptName(field, variable);
    if (target.type !== 'AssignmentPattern') return [bind(kind, target, value)];
    const given = createTemporary(target.left.type === 'Identifier' ? target.left.name : 'value');
    return [declare(given, value), bind(kind, target.left, withDefault(given, target.right))];
  };
  if (pattern.type === 'ObjectPattern')
    return (pattern.properties as t.ObjectProperty[]).flatMap((each) =>
      bindPart(each.value, valueAt(staticKey(each)!)),
    );
  return pattern.elements.flatMap((element, index) => {
    if (element?.type === 'RestElement') return bindPart(element.argument, array(keys.slice(index).map(valueAt)));
    return element ? bindPart(element, valueAt(String(index))) : [];
  });
}
