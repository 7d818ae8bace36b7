// Solid and Vue decide by the syntax of a JSX expression when to evaluate it. Each such expression is put in a
// holder while the engine works, and leaves it in a form that they take as they took the original.
//
//     <Bar size={half(n)} />    →    <Bar size={(() => n / 2)()} />      since `n / 2` alone would be read once
import type * as t from '@babel/types';
import { constantOf } from '../analyse/constants';
import { typeOf } from '../analyse/value-types';
import { Flag, hasFlag, isPasted, setFlags, variableOf } from '../ast/annotations';
import { arrow, call, detached, name } from '../ast/build';
import { inheritComments } from '../ast/comments';
import { isAnonymous } from '../ast/names';
import { isCall, isFunction, isJsx, isMember, unwrap } from '../ast/nodes';
import { contains, mapChildren, mapKey, pauses, walk } from '../ast/walk';
import type { Toolchain } from './toolchain';

/**
 * What an expression has to remain. A `branch` is `tracked`, and not even a constant will do. A `test` is a `branch`
 * that Solid makes a boolean of. `once` only has to keep its effects. Vue takes a `directive` apart if it is an array.
 */
type Form = 'call' | 'tracked' | 'branch' | 'test' | 'once' | 'slot' | 'directive';

export function holdLazyJsx(program: t.Program, compiler: NonNullable<Toolchain['lazyJsx']>): void {
  walk(program, (node) => {
    if (compiler === 'solid') holdForSolid(node);
    else if (node.type === 'JSXElement') holdForVue(node);
  });
}

function tagOf({ name: tag }: t.JSXOpeningElement): string {
  return tag.type === 'JSXIdentifier' ? tag.name : '';
}

function holdForSolid(node: t.Node): void {
  if (isJsx(node)) {
    setFlags(node, Flag.Deferred);
    // A component is handed its children as they are: a value, or a function that gives one.
    const form = node.type === 'JSXElement' && /^[a-z]/.test(tagOf(node.openingElement)) ? 'tracked' : 'branch';
    for (const child of node.children)
      if ('expression' in child) mapKey(child, 'expression', (value) => holdRoot(value, form));
  }
  if (node.type !== 'JSXOpeningElement') return;
  for (const attribute of node.attributes) {
    if (attribute.type === 'JSXSpreadAttribute') mapKey(attribute, 'argument', (value) => holdRoot(value, 'tracked'));
    else if (attribute.value?.type === 'JSXExpressionContainer') {
      const { name } = attribute.name;
      const isSetOnce = name === 'ref' || (/^[a-z]/.test(tagOf(node)) && /^on[A-Z]/.test(name as string));
      mapKey(attribute.value, 'expression', (value) => {
        if (!isSetOnce) return holdRoot(value, 'tracked');
        return isCall(unwrap(value)) ? hold(value, name === 'ref' ? 'call' : 'once') : value;
      });
    }
  }
}

const isOnce = (comment: t.Comment | undefined): boolean => comment?.value.trim() === '@once';

export function hasOnceMarker(root: t.Node): boolean {
  return contains(
    root,
    ({ leadingComments, innerComments }) => isOnce(leadingComments?.[0]) || isOnce(innerComments?.[0]),
  );
}

export function hasThisInClassField(root: t.Node): boolean {
  const isField = ({ type }: t.Node): boolean => /^Class\w*Property$|^StaticBlock$/.test(type);
  return contains(root, (node) => isField(node) && contains(node, ({ type }) => type === 'ThisExpression'));
}

function holdRoot(node: t.Node, form: Form): t.Node {
  const [first, ...others] = node.leadingComments ?? [];
  if (!isOnce(first) || node.type === 'JSXEmptyExpression') return holdParts(node, form);
  if (isAnonymous(unwrap(node))) return node;
  node.leadingComments = others;
  // Inside other JSX, Solid ignores the marker.
  return { ...hold(node, isTracked(node) ? form : 'once'), leadingComments: [first] };
}

/** Solid memoises the test of a conditional, and sets each property of a style by itself. */
function holdParts(expression: t.Node, form: Form): t.Node {
  const node = unwrap(expression);
  if (!isTracked(node) || isAnonymous(node)) return expression;
  const test = node.type === 'ConditionalExpression' ? node.test : node.type === 'LogicalExpression' && node.left;
  if (test && isTracked(test)) mapChildren(node, (part) => holdParts(part, part === test ? 'test' : 'branch'));
  // A test that is an operation is memoised with its value, and any other as a boolean.
  else if (form === 'test' && node.type === 'BinaryExpression' && typeOf(node) !== 'boolean')
    mapChildren(node, (part) => (isTracked(part) ? hold(part, 'branch') : part));
  else if (node.type !== 'ObjectExpression') return hold(expression, form);
  else
    for (const each of node.properties)
      if (each.type === 'ObjectProperty') mapKey(each, 'value', (value) => holdParts(value, 'branch'));
  return expression;
}

function holdForVue(node: t.JSXElement): void {
  const { isHTMLTag, isSVGTag } = require('@vue/shared') as typeof import('@vue/shared');
  const tag = tagOf(node.openingElement);
  if (!isHTMLTag(tag) && !isSVGTag(tag)) {
    if (!tag.includes('-')) setFlags(node, Flag.TagIsVariable);
    holdSlots(node);
  }
  for (const attribute of node.openingElement.attributes) {
    if (attribute.type !== 'JSXAttribute' || attribute.value?.type !== 'JSXExpressionContainer') continue;
    const { name } = attribute.name.type === 'JSXIdentifier' ? attribute.name : attribute.name.namespace;
    // Its expression is repeated in a handler.
    if (/^v-?[mM]odel/.test(name)) setFlags(node, Flag.Deferred);
    else if (/^v(-|[A-Z])/.test(name) && unwrap(attribute.value.expression).type !== 'ArrayExpression')
      mapKey(attribute.value, 'expression', (value) => (isTracked(value) ? hold(value, 'directive') : value));
  }
}

/** Vue makes a function of a component's children, but evaluates a lone call or variable at once. */
function holdSlots({ children }: t.JSXElement): void {
  const slots = children.filter(
    (child) => child.type !== 'JSXText' || child.value.trim() !== '' || !child.value.includes('\n'),
  );
  for (const child of slots) if (child.type !== 'JSXText' && !pauses(child)) setFlags(child, Flag.Deferred);
  const given = slots.filter(
    (child) => child.type !== 'JSXExpressionContainer' || child.expression.type !== 'JSXEmptyExpression',
  );
  if (given.length !== 1 || given[0].type !== 'JSXExpressionContainer') return;
  mapKey(given[0], 'expression', (value) => {
    if (unwrap(value).type === 'CallExpression') return hold(value, 'call');
    return isSpecialSlot(unwrap(value)) ? value : hold(value, 'slot');
  });
}

function isSpecialSlot(node: t.Node): boolean {
  return isFunction(node) || ['CallExpression', 'Identifier', 'ObjectExpression'].includes(node.type);
}

/** A call of `null`, which the engine knows nothing about and so leaves in place. */
function hold(node: t.Node, form: Form): t.CallExpression {
  const value = setFlags(node as t.Expression, Flag.AsWritten);
  return {
    type: 'CallExpression',
    callee: { type: 'NullLiteral' },
    arguments: [value],
    extra: { form },
    loc: node.loc,
  };
}

/** Whether `node` holds an expression that must not become a constant. */
export function holdsBranch(node: t.Node): boolean {
  return node.type === 'CallExpression' && (node.extra?.form === 'branch' || node.extra?.form === 'test');
}

export function releaseLazyJsx(node: t.Node): t.Node {
  mapChildren(node, releaseLazyJsx);
  const form = node.type === 'CallExpression' ? (node.extra?.form as Form | undefined) : undefined;
  if (!form) return node;
  const value = (node as t.CallExpression).arguments[0] as t.Expression;
  if (hasForm(unwrap(value), form, hasFlag(value, Flag.AsWritten))) return inheritComments(value, node);
  // Vue passes over a call that has no place in the source.
  return inheritComments(
    form === 'slot' || form === 'directive' ? detached(value) : { ...asCall(value), loc: node.loc },
    node,
  );
}

function asCall(value: t.Expression): t.CallExpression {
  return pauses(value) ? call(arrow(name('value'), [name('value')]), [value]) : call(arrow(value), []);
}

function hasForm(node: t.Node, form: Form, isAsWritten: boolean): boolean {
  if (form === 'slot') return !isSpecialSlot(node) || constantOf(node) !== undefined;
  if (form === 'directive') return node.type !== 'ArrayExpression';
  if (form === 'call') return isAsWritten || (node.type === 'CallExpression' && !!node.loc);
  if (hidesEffect(node)) return false;
  if (form === 'once') return true;
  if (!isTracked(node)) return form === 'tracked' && constantOf(node) !== undefined;
  if (isAsWritten) return true;
  if (form === 'test' && node.type === 'BinaryExpression') return typeOf(node) === 'boolean';
  // For `{read()}` Solid is handed `read` itself.
  if (isCall(node) && node.arguments.length === 0)
    return isMember(node.callee) || isFunction(node.callee) || variableOf(node.callee)?.reassigned === false;
  return !/^(Conditional|Logical|Object|JSX)/.test(node.type);
}

/** Solid asks Babel for an expression's value, which it gives for `(log(), 1)` and `void log()` too. */
function hidesEffect(root: t.Node): boolean {
  return hasOwn(
    root,
    (node) =>
      isPasted(node) &&
      (node.type === 'SequenceExpression' || (node.type === 'UnaryExpression' && node.operator === 'void')),
  );
}

/** What Solid's `isDynamic` says wherever the expression stands. An element in it counts in some places only. */
function isTracked(root: t.Node): boolean {
  return hasOwn(
    root,
    (node) =>
      isCall(node) ||
      isMember(node) ||
      node.type === 'SpreadElement' ||
      (node.type === 'TaggedTemplateExpression' && node === root) ||
      (node.type === 'BinaryExpression' && node.operator === 'in'),
  );
}

function hasOwn(root: t.Node, matches: (node: t.Node) => boolean): boolean {
  let found = false;
  walk(root, (node) => !(found ||= matches(node)) && !isFunction(node) && !node.type.startsWith('JSX'));
  return found;
}
