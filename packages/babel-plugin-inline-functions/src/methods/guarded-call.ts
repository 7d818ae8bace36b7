import type * as t from '@babel/types';
import { isDroppable, isMovable } from '@inline/core/analyse';
import {
  array,
  asBody,
  ASSUMED,
  binary,
  block,
  call,
  clone,
  contains,
  createTemporary,
  declare,
  duplicate,
  FALLBACK,
  Flag,
  flagsOf,
  ifElse,
  isChainLink,
  isFunctionLiteral,
  isIdentifierName,
  isNullish,
  literal,
  LOOKUP,
  member,
  reference,
  returns,
  setFlags,
  spread,
  TEST,
  unwrap,
  type Argument,
  type Call,
  type Guard,
  type Member as Access,
  type Target,
  type Variable,
} from '@inline/core/ast';
import type { Consumer } from '@inline/core/steps';

export interface Branch extends Target {
  /** The body may call an argument, so a callback is copied into the branch, where it can be inlined. */
  takesCallbacks: boolean;
  paste(receiver: t.Expression, args: Argument[]): t.Statement[];
}

export interface GuardedCall {
  guard: Guard;
  /** The lookup and the arguments. The arguments may contain inlined bodies that are not placed yet. */
  bindings: t.Statement[];
  choice: t.Statement;
}

/**
 * Looks the method up as the call would. Runs a pasted body if it is the expected method, and calls it otherwise.
 *
 *     v.add(f())    →    const add = v.add, a = f(); if (add === vecAdd) { … } else return invoke(add, v, a);
 */
export function guardedCall(
  site: t.Node,
  self: Variable,
  key: string,
  args: Argument[],
  branches: Branch[],
  invoke: () => t.Expression,
  consumer: Consumer | undefined,
): GuardedCall {
  const guard: Guard = { key, targets: branches };
  const { object } = unwrap((site as Call).callee) as Access;
  const lookup = setFlags(
    member(object.type === 'Super' ? object : reference(self), key),
    Flag.Decided | (flagsOf(site) & ASSUMED),
  );
  const method = createTemporary(isIdentifierName(key) ? key : 'method');
  const bindings: t.Statement[] = [declare(method, LOOKUP.set(lookup, guard))];
  // `v.add?.(f())` ends before its arguments. If they have no effect, only the fallback needs that test.
  const shortCircuit = isChainLink(site) ? [ifElse(isNullish(method), [returns(literal(undefined))])] : [];
  if (!args.every(isDroppable)) bindings.push(...shortCircuit.splice(0));
  const copiesCallbacks = branches.some(({ takesCallbacks }) => takesCallbacks);
  const pass = sharedArguments(args, copiesCallbacks, bindings);

  const fallback = call(invoke(), [reference(method), reference(self), ...pass()]);
  FALLBACK.set(setFlags(fallback, Flag.Decided), guard).loc = site.loc;
  const choice = branches.reduceRight<t.Statement>(
    (otherwise, target) => {
      const test = TEST.set(binary('===', reference(method), clone(target.original)), { guard, target });
      return ifElse(test, target.paste(reference(self), pass()), [otherwise]);
    },
    consumer ? block(consumer.passOn(fallback)) : asBody([...shortCircuit, returns(fallback)]),
  );
  return { guard, bindings, choice };
}

/** Appends the evaluation of `args` to `bindings`. Returns a function that gives each branch of a guard its arguments. */
export function sharedArguments(args: Argument[], copiesCallbacks: boolean, bindings: t.Statement[]): () => Argument[] {
  const argumentMakers = args.map((argument): (() => Argument) => {
    if (copiesCallbacks && canBeCopied(argument)) return () => duplicate(argument);
    const value = createTemporary('argument');
    bindings.push(declare(value, argument.type === 'SpreadElement' ? array([argument]) : argument));
    return () => (argument.type === 'SpreadElement' ? spread(reference(value)) : reference(value));
  });
  return () => argumentMakers.map((each) => each());
}

/** Whether each branch may get a copy of a callback. A copied tagged template would pass another strings array. */
function canBeCopied(argument: Argument): boolean {
  const isMadeOfFunctions =
    isFunctionLiteral(unwrap(argument)) ||
    unwrap(argument).type === 'Identifier' ||
    (argument.type === 'ObjectExpression' &&
      argument.properties.some(
        (each) => each.type === 'ObjectMethod' || ('value' in each && isFunctionLiteral(each.value)),
      ));
  return (
    isMadeOfFunctions && isMovable(argument) && !contains(argument, ({ type }) => type === 'TaggedTemplateExpression')
  );
}
