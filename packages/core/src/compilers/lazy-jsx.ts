// Solid and Vue decide by the syntax of a JSX expression when to evaluate it. While the engine works, each such
// expression is wrapped in a placeholder call. Afterwards it is given a form that they evaluate at the same times as
// the original.
//
//     <Bar size={half(n)} />    →    <Bar size={(() => n / 2)()} />      since `n / 2` alone would be read once
import type * as t from '@babel/types';
import { constantOf } from '../analyse/constants';
import { typeOf } from '../analyse/value-types';
import { annotation, Flag, isPasted, setFlags, TAG_IS_VARIABLE, variableOf } from '../ast/annotations';
import { arrow, call, detached, name } from '../ast/build';
import { inheritComments } from '../ast/comments';
import { isAnonymous } from '../ast/names';
import { isCall, isFunction, isJsx, isMember, unwrap } from '../ast/nodes';
import { contains, mapChildren, mapKey, pauses, walk } from '../ast/walk';
import type { Toolchain } from './toolchain';

/** On an expression in lazy JSX that is still the one that was written there. */
const AS_WRITTEN = annotation<true>('asWritten');

/**
 * The form that an expression has to keep:
 * - `call`: a call.
 * - `tracked`: an expression that Solid evaluates again when its signals change, or a constant.
 * - `branch`: like `tracked`, but not a constant.
 * - `test`: a `branch` that Solid converts to a boolean.
 * - `once`: anything, as long as Solid keeps its side effects.
 * - `slot`: not one of the kinds of child that Vue evaluates at once.
 * - `directive`: not an array literal, which Vue would split into a value and arguments.
 */
type Form = 'call' | 'tracked' | 'branch' | 'test' | 'once' | 'slot' | 'directive';

export function wrapLazyJsx(program: t.Program, compiler: NonNullable<Toolchain['lazyJsx']>): void {
  walk(program, (node) => {
    if (compiler === 'solid') wrapForSolid(node);
    else if (node.type === 'JSXElement') wrapForVue(node);
  });
}

function tagOf({ name: tag }: t.JSXOpeningElement): string {
  return tag.type === 'JSXIdentifier' ? tag.name : '';
}

function wrapForSolid(node: t.Node): void {
  if (isJsx(node)) {
    setFlags(node, Flag.Deferred);
    // A component's child must not become a constant: the component can tell a value from a function that returns one.
    const form = node.type === 'JSXElement' && /^[a-z]/.test(tagOf(node.openingElement)) ? 'tracked' : 'branch';
    for (const child of node.children)
      if ('expression' in child) mapKey(child, 'expression', (value) => wrapRoot(value, form));
  }
  if (node.type !== 'JSXOpeningElement') return;
  for (const attribute of node.attributes) {
    if (attribute.type === 'JSXSpreadAttribute') mapKey(attribute, 'argument', (value) => wrapRoot(value, 'tracked'));
    else if (attribute.value?.type === 'JSXExpressionContainer') {
      const { name } = attribute.name;
      const isSetOnce = name === 'ref' || (/^[a-z]/.test(tagOf(node)) && /^on[A-Z]/.test(name as string));
      mapKey(attribute.value, 'expression', (value) => {
        if (!isSetOnce) return wrapRoot(value, 'tracked');
        return isCall(unwrap(value)) ? wrap(value, name === 'ref' ? 'call' : 'once') : value;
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

function wrapRoot(node: t.Node, form: Form): t.Node {
  const [first, ...others] = node.leadingComments ?? [];
  if (!isOnce(first) || node.type === 'JSXEmptyExpression') return wrapParts(node, form);
  if (isAnonymous(unwrap(node))) return node;
  node.leadingComments = others;
  // Inside other JSX, Solid ignores the marker.
  return { ...wrap(node, isTracked(node) ? form : 'once'), leadingComments: [first] };
}

/** Wraps each part of a conditional or an object: Solid memoises the test, and sets style properties one by one. */
function wrapParts(expression: t.Node, form: Form): t.Node {
  const node = unwrap(expression);
  if (!isTracked(node) || isAnonymous(node)) return expression;
  const test = node.type === 'ConditionalExpression' ? node.test : node.type === 'LogicalExpression' && node.left;
  if (test && isTracked(test)) mapChildren(node, (part) => wrapParts(part, part === test ? 'test' : 'branch'));
  // Solid memoises the value of a test that is a binary expression, and converts any other test to a boolean.
  else if (form === 'test' && node.type === 'BinaryExpression' && typeOf(node) !== 'boolean')
    mapChildren(node, (part) => (isTracked(part) ? wrap(part, 'branch') : part));
  else if (node.type !== 'ObjectExpression') return wrap(expression, form);
  else
    for (const each of node.properties)
      if (each.type === 'ObjectProperty') mapKey(each, 'value', (value) => wrapParts(value, 'branch'));
  return expression;
}

function wrapForVue(node: t.JSXElement): void {
  const { isHTMLTag, isSVGTag } = require('@vue/shared') as typeof import('@vue/shared');
  const tag = tagOf(node.openingElement);
  if (!isHTMLTag(tag) && !isSVGTag(tag)) {
    if (!tag.includes('-')) TAG_IS_VARIABLE.set(node, true);
    wrapSlots(node);
  }
  for (const attribute of node.openingElement.attributes) {
    if (attribute.type !== 'JSXAttribute' || attribute.value?.type !== 'JSXExpressionContainer') continue;
    const { name } = attribute.name.type === 'JSXIdentifier' ? attribute.name : attribute.name.namespace;
    // Vue repeats the expression of a `v-model` in an event handler.
    if (/^v-?[mM]odel/.test(name)) setFlags(node, Flag.Deferred);
    else if (/^v(-|[A-Z])/.test(name) && unwrap(attribute.value.expression).type !== 'ArrayExpression')
      mapKey(attribute.value, 'expression', (value) => (isTracked(value) ? wrap(value, 'directive') : value));
  }
}

/** Vue makes a function of a component's children, but evaluates a lone call or variable at once. */
function wrapSlots({ children }: t.JSXElement): void {
  const slots = children.filter(
    (child) => child.type !== 'JSXText' || child.value.trim() !== '' || !child.value.includes('\n'),
  );
  for (const child of slots) if (child.type !== 'JSXText' && !pauses(child)) setFlags(child, Flag.Deferred);
  const given = slots.filter(
    (child) => child.type !== 'JSXExpressionContainer' || child.expression.type !== 'JSXEmptyExpression',
  );
  if (given.length !== 1 || given[0].type !== 'JSXExpressionContainer') return;
  mapKey(given[0], 'expression', (value) => {
    if (unwrap(value).type === 'CallExpression') return wrap(value, 'call');
    return isSpecialSlot(unwrap(value)) ? value : wrap(value, 'slot');
  });
}

function isSpecialSlot(node: t.Node): boolean {
  return isFunction(node) || ['CallExpression', 'Identifier', 'ObjectExpression'].includes(node.type);
}

/** The placeholder is `null(value)`. The engine knows nothing about such a call, so it leaves it in place. */
function wrap(node: t.Node, form: Form): t.CallExpression {
  const value = AS_WRITTEN.set(node as t.Expression, true);
  return {
    type: 'CallExpression',
    callee: { type: 'NullLiteral' },
    arguments: [value],
    extra: { form },
    loc: node.loc,
  };
}

/** Whether `node` is the placeholder of an expression that must not become a constant. */
export function wrapsBranch(node: t.Node): boolean {
  return node.type === 'CallExpression' && (node.extra?.form === 'branch' || node.extra?.form === 'test');
}

export function unwrapLazyJsx(node: t.Node): t.Node {
  mapChildren(node, unwrapLazyJsx);
  const form = node.type === 'CallExpression' ? (node.extra?.form as Form | undefined) : undefined;
  if (!form) return node;
  const value = (node as t.CallExpression).arguments[0] as t.Expression;
  if (hasForm(unwrap(value), form, !!AS_WRITTEN.of(value))) return inheritComments(value, node);
  // Vue ignores a call that has no source location.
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
  if (wouldLoseEffect(node)) return false;
  if (form === 'once') return true;
  if (!isTracked(node)) return form === 'tracked' && constantOf(node) !== undefined;
  if (isAsWritten) return true;
  if (form === 'test' && node.type === 'BinaryExpression') return typeOf(node) === 'boolean';
  // Solid compiles `{read()}` to `read` itself, so that variable must never change.
  if (isCall(node) && node.arguments.length === 0)
    return isMember(node.callee) || isFunction(node.callee) || variableOf(node.callee)?.reassigned === false;
  return !/^(Conditional|Logical|Object|JSX)/.test(node.type);
}

/** Whether Solid would drop a pasted side effect. It folds `(log(), 1)` and `void log()` with Babel's `evaluate`. */
function wouldLoseEffect(root: t.Node): boolean {
  return containsOutsideJsx(
    root,
    (node) =>
      isPasted(node) &&
      (node.type === 'SequenceExpression' || (node.type === 'UnaryExpression' && node.operator === 'void')),
  );
}

/** Whether Solid's `isDynamic` is true in every position. Nested JSX is ignored, since it only counts in some. */
function isTracked(root: t.Node): boolean {
  return containsOutsideJsx(
    root,
    (node) =>
      isCall(node) ||
      isMember(node) ||
      node.type === 'SpreadElement' ||
      (node.type === 'TaggedTemplateExpression' && node === root) ||
      (node.type === 'BinaryExpression' && node.operator === 'in'),
  );
}

function containsOutsideJsx(root: t.Node, matches: (node: t.Node) => boolean): boolean {
  return contains(root, matches, (node) => isFunction(node) || node.type.startsWith('JSX'));
}
