// A bundler drops an unused call that is annotated as pure, but not the statements that it would become.
//
//     const small = /* @__PURE__ */ table(16);    →    const small = /* @__PURE__ */ (() => { … })();
import type * as t from '@babel/types';
import { isLiteral } from '../analyse/constants';
import { effectsOf } from '../analyse/effects';
import { Flag, NO_SIDE_EFFECTS, pasted, setFlags, variableOf } from '../ast/annotations';
import { array, arrow, block, call, literal, reference, spread } from '../ast/build';
import { inheritComments, isPureAnnotation, pureAnnotation } from '../ast/comments';
import { isFunction, isFunctionLiteral, isInlinedBody, unwrap, type Argument } from '../ast/nodes';
import { activationBetween } from '../ast/surroundings';
import { createTemporary } from '../ast/variable';
import { contains } from '../ast/walk';
import type { Callee, CallSite } from '../decide/callee';
import type { Invocation } from './expand';

export function isDroppableByBundler({ node, around }: CallSite, callee: Callee): boolean {
  const isAnnotated = node.leadingComments?.some(isPureAnnotation) || NO_SIDE_EFFECTS.of(callee.node);
  return !!isAnnotated && !activationBetween(around, undefined, isFunction);
}

/** Whether a bundler sees `node` as pure. Reading a variable counts as pure, even if it might be in its dead zone. */
function isPure(node: t.Node): boolean {
  const { opaque, readsData, writes } = effectsOf(node);
  return !opaque && !readsData && !writes && !contains(node, isInlinedBody);
}

interface DroppableCall {
  invocation: Invocation;
  wrap(this: void, site: t.Node, statements: t.Statement[]): t.Expression;
}

/** Wraps a pasted body in a pure IIFE. Arguments with side effects stay outside: `@__PURE__` does not cover them. */
export function droppableCall({ args, receiver }: Invocation): DroppableCall {
  const allArePure = [...args, ...(receiver ? [receiver] : [])].every(isPure);
  const params: t.Identifier[] = [];
  const outside: t.Expression[] = [];
  const pass = (value: t.Expression): t.Expression => {
    if (allArePure || isLiteral(value) || isFunctionLiteral(unwrap(value))) return value;
    const variable = { ...createTemporary('argument', 'param'), captured: true };
    params.push(setFlags(reference(variable), Flag.Binding));
    outside.push(value);
    return reference(variable);
  };
  const passArgument = (each: Argument): Argument =>
    each.type === 'SpreadElement' ? spread(pass(array([each]))) : pass(each);

  const wrap: DroppableCall['wrap'] = (site, statements) => {
    const [first] = statements;
    const value =
      statements.length === 1 && first.type === 'ReturnStatement' ? (first.argument ?? literal(undefined)) : undefined;
    const needsNoWrapper = value !== undefined && params.length === 0;
    if (value && params.length === 1 && variableOf(value) === variableOf(params[0]))
      return inheritComments(pasted(outside[0]), site);
    if (needsNoWrapper && isPure(value)) return inheritComments(pasted(value), site);
    const isOwnCall =
      needsNoWrapper &&
      (value.type === 'CallExpression' || value.type === 'NewExpression') &&
      value.callee.type === 'Identifier' &&
      value.arguments.every(isPure);
    const annotation = site.leadingComments?.find(isPureAnnotation) ?? pureAnnotation();
    const result = inheritComments(
      isOwnCall ? pasted(value) : call(arrow(value ?? block(statements), params), outside),
      site,
    );
    if (!result.leadingComments?.some(isPureAnnotation)) (result.leadingComments ??= []).push(annotation);
    return Object.assign(result, { loc: site.loc });
  };
  return { invocation: { receiver: receiver && pass(receiver), args: args.map(passArgument) }, wrap };
}
