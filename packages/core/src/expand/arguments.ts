import type * as t from '@babel/types';
import { isNothing } from '../analyse/constants';
import { typeOf } from '../analyse/value-types';
import { Flag, pasted, setFlags, variableOf } from '../ast/annotations';
import {
  array,
  bind,
  block,
  call,
  declare,
  globalReference,
  literal,
  logical,
  member,
  reference,
  returns,
  spreadLiteral,
  statement,
  withDefault,
} from '../ast/build';
import { targetsOf, type Argument } from '../ast/nodes';
import type { Mode } from '../ast/surroundings';
import { createTemporary, type Variable } from '../ast/variable';
import type { Copy } from './copy';

/** Statements that evaluate the arguments, once and in order, and then bind the parameters to them. */
export function bindArguments(copy: Copy, given: Argument[]): t.Statement[] {
  const { params, argumentList } = copy;
  const args = given.flatMap(spreadLiteral);
  const statements: t.Statement[] = [];
  const declared = new Set<Variable>();
  const bindParameter = (target: t.Node, value: t.Expression): void => {
    const variables = targetsOf(target).map((id) => variableOf(id)!);
    if (target.type === 'Identifier' && !variables[0].reassigned) variables[0].valueType = typeOf(value);
    const kind = variables.some(({ reassigned }) => reassigned) ? 'let' : 'const';
    // Sloppy code may repeat a parameter's name, as in `function (a, a)`. The second is assigned, not declared.
    statements.push({ ...bind(declared.has(variables[0]) ? undefined : kind, target, value), loc: target.loc });
    for (const variable of variables) declared.add(Object.assign(variable, { kind }));
  };

  const spreadAt = args.findIndex(({ type }) => type === 'SpreadElement');
  if (!argumentList && spreadAt < 0 && params.every(({ type }) => type === 'Identifier')) {
    params.forEach((param, index) =>
      bindParameter(param, (args[index] as t.Expression | undefined) ?? literal(undefined)),
    );
    return [...statements, ...args.slice(params.length).map((surplus) => statement(surplus as t.Expression))];
  }

  // Defaults and patterns run code, so they wait until all arguments have run.
  const known = argumentList ? 0 : spreadAt < 0 ? args.length : spreadAt;
  const values = args.slice(0, known).map((_, index) => temporaryFor(params[index]));
  const list = argumentList ?? (spreadAt < 0 ? undefined : createTemporary('args'));
  statements.push(...values.map((value, index) => declare(value, args[index] as t.Expression)));
  if (list) statements.push(declare(list, array(args.slice(known))));

  params.forEach((param, index) => {
    if (param.type === 'RestElement') {
      const rest = variableOf(param.argument);
      if (rest) rest.isRest = true;
      return bindParameter(
        param.argument,
        list && !argumentList && index === known ? reference(list) : restOf(values, list, index),
      );
    }
    const listed = list && setFlags(member(reference(list), literal(index - known)), Flag.Inert);
    const value = index < known ? reference(values[index]) : (listed ?? literal(undefined));
    if (param.type !== 'AssignmentPattern') return bindParameter(param, value);
    const passed = temporaryFor(param);
    statements.push(declare(passed, value));
    bindParameter(param.left, withDefault(passed, param.right));
  });
  return statements;
}

function restOf(values: Variable[], list: Variable | undefined, from: number): t.Expression {
  const known: Argument[] = values.slice(from).map(reference);
  if (!list) return array(known);
  if (known.length > 0) return array([...known, { type: 'SpreadElement', argument: reference(list) }]);
  return call(member(reference(list), 'slice'), [literal(from - values.length)]);
}

function temporaryFor(param: t.Node | undefined): Variable {
  const target = param?.type === 'AssignmentPattern' ? param.left : param;
  return target?.type === 'Identifier'
    ? { ...createTemporary(target.name), unnamed: false }
    : createTemporary('argument');
}

/** What `this` is in a function of the given mode that is called on `receiver`. */
export function thisValue(receiver: t.Expression, mode: Mode): t.Expression {
  const type = typeOf(receiver);
  if (mode === 'strict' || type === 'object' || type === 'function') return receiver;
  if (mode === 'unknown') {
    // Whether the file is strict is only known at run time, so emit `(function () { return this; }).call(receiver)`.
    const probe = pasted<t.FunctionExpression>({
      type: 'FunctionExpression',
      params: [],
      body: block([returns(setFlags({ type: 'ThisExpression' }, Flag.Initialised))]),
      generator: false,
      async: false,
    });
    return call(member(probe, 'call'), [receiver]);
  }
  if (isNothing(receiver)) return globalReference('globalThis');
  return call(globalReference('Object'), [logical('??', receiver, globalReference('globalThis'))]);
}
