// Scalar replacement of instances: rewrites a constructor as a function that keeps each field in a variable and
// returns them in an object literal. Once that is inlined, the literal is split up like any other.
//
//     constructor(x) { this.x = x; }    →    function (x) { let x2; x2 = x; return { x: x2 }; }
import type * as t from '@babel/types';
import {
  analyseFunction,
  depthOf,
  isLiteral,
  isMovable,
  isUndefined,
  OWN_DEPTH,
  type Depth,
} from '@inline/core/analyse';
import {
  arrow,
  assign,
  block,
  call,
  contains,
  containsOwn,
  createTemporary,
  declare,
  eachChild,
  Flag,
  isClass,
  isFunction,
  isIdentifierName,
  keyOf,
  mapChildren,
  object,
  plainAssignment,
  property,
  reference,
  returns,
  setFlags,
  statement,
  unwrap,
  variableOf,
  variableRead,
  type Variable,
} from '@inline/core/ast';
import type { ClassIndex } from './class-index';
import type { FileClasses } from './file-classes';
import { inheritanceChain, type ClassLike } from './model';
import { isThis, READ, useOf, type ValueUse } from './uses';

/** What one class of an inheritance chain does to a new instance. */
interface Step {
  params: t.Node[];
  /** Includes the call of `super`. Fields and parameter properties appear as assignments to `this`. */
  statements: t.Statement[];
  hasConstructor: boolean;
}

/** Where a field's initial value comes from: the argument at `index`, a literal, or another expression such as `[]`. */
export type Origin = { index: number; hasDefault?: boolean } | 'constant' | 'new';

export interface Construction {
  /** The base class last. */
  steps: Step[];
  keys: string[];
}

const isSuperCall = (node: t.Node): node is t.ExpressionStatement & { expression: t.CallExpression } =>
  node.type === 'ExpressionStatement' &&
  node.expression.type === 'CallExpression' &&
  node.expression.callee.type === 'Super';

const isAccessorField = (node: t.Node): boolean => node.type === 'ClassAccessorProperty' && !node.static;

/** The steps that initialise an instance. If `this` may escape in one, returns the reason, worded for a message. */
export function constructionOf(owner: ClassLike, classes: ClassIndex, isInside: boolean): Construction | string {
  const [chain, fileClasses] = [inheritanceChain(owner), classes.fileOf(owner)];
  if (chain.at(-1)!.base === undefined) return 'a base class that is not known';
  if (chain.some((each) => each.base && classes.mayReplace(each, '__proto__', true)))
    return 'a base class that may be swapped';
  if (chain.some(({ node }) => isClass(node) && node.body.body.some(isAccessorField))) return 'an `accessor` field';
  const keys = new Set<string>();
  const steps: Step[] = [];
  for (const each of chain.toReversed()) {
    // TypeScript may drop a field that has no initial value, whereas JavaScript resets it to `undefined`.
    const redeclared = fileClasses.fieldsOf(each, false).find((field) => !field.value && keys.has(keyOf(field)!));
    if (redeclared) return `a field \`${keyOf(redeclared)}\` that its base class sets too`;
    const step = stepOf(each, fileClasses, isInside && each === owner);
    const obstacle = typeof step === 'string' ? step : obstacleIn(step, keys);
    if (obstacle) return obstacle;
    steps.unshift(step as Step);
  }
  const isMemberKey = (key: string): boolean =>
    key in Object.prototype || chain.some((each) => each.prototype.has(key) || classes.mayReplace(each, key, false));
  const clash = [...keys, ...chain.flatMap(({ fields }) => [...fields])].find(isMemberKey);
  return clash === undefined ? { steps, keys: [...keys] } : `a field \`${clash}\` that its prototype may have too`;
}

function stepOf(owner: ClassLike, fileClasses: FileClasses, isInside: boolean): Step | string {
  const fn = owner.ctor && fileClasses.functionOf(owner.ctor, isInside);
  const body = (fn?.body as t.BlockStatement | undefined)?.body ?? [];
  const store = (key: t.ClassProperty['key'] | t.PrivateName, computed: boolean, value: t.Expression): t.Statement =>
    statement(
      assign(
        {
          type: 'MemberExpression',
          object: setFlags({ type: 'ThisExpression' }, Flag.Initialised),
          property: key,
          computed,
        },
        value,
      ),
    );
  const fields = fileClasses.fieldsOf(owner, isInside);
  // In `a = this.#b; #b = 1` the read of `#b` must throw. It would not if `#b` became a variable.
  if (fields.some(({ value }) => value && contains(value, ({ type }) => type === 'PrivateName')))
    return 'a field that is computed from a private one';

  const stores = fields.flatMap((field) =>
    field.value
      ? store(
          field.key,
          !field.key.type.match(/Identifier|Private/) || ('computed' in field && field.computed),
          field.value,
        )
      : [],
  );
  const params = (fn?.params ?? []).map((param: t.Node) =>
    param.type === 'TSParameterProperty' ? param.parameter : param,
  );
  const properties = (fn?.params ?? []).flatMap((param: t.Node) => {
    const id =
      param.type === 'TSParameterProperty' &&
      (param.parameter.type === 'AssignmentPattern' ? param.parameter.left : param.parameter);
    // In the copy the parameter no longer names a property, so it may be renamed.
    return id && id.type === 'Identifier'
      ? store(
          { type: 'Identifier', name: id.name },
          false,
          reference(Object.assign(variableOf(id)!, { pinned: false })),
        )
      : [];
  });
  // Fields are set before parameter defaults run, and compilers disagree on their order with parameter properties.
  const parametersRunCode =
    properties.length > 0 ||
    params.some(
      (param) =>
        !variableOf(param) && !(param.type === 'AssignmentPattern' && variableOf(param.left) && isMovable(param.right)),
    );
  if (parametersRunCode && !fields.every(({ value }) => !value || isMovable(value)))
    return 'fields and parameters whose order may matter';
  if (fn && analyseFunction(fn).usesArguments !== 'no') return '`arguments`';

  const start = owner.base && fn ? body.findIndex(isSuperCall) + 1 : 0;
  if (owner.base && fn && start === 0) return 'a call of `super` that is no statement of its own';
  const before = body.slice(0, start);
  if ([...params, ...before].some((part) => analyseFunction(arrow(part as t.Expression)).usesThis))
    return 'a use of `this` before its body';
  return { params, statements: [...before, ...properties, ...stores, ...body.slice(start)], hasConstructor: !!fn };
}

/** Why the fields cannot become variables, if they cannot. Adds each field that it finds to `keys`. */
function obstacleIn({ params, statements }: Step, keys: Set<string>): string | undefined {
  let obstacle: string | undefined;
  const visit = (node: t.Node, use: ValueUse, depth: Depth): void => {
    if (depth.inMethod) return;
    if (isThis(node)) {
      const isField = (use.kind === 'get' || use.kind === 'set') && use.access.type === 'MemberExpression';
      const key = isField ? use.key : undefined;
      if (key === undefined || depth.inClosure) obstacle ??= 'a use of `this` that is no field';
      else keys.add(key);
    }
    if (node.type === 'UnaryExpression' && node.operator === 'delete') obstacle ??= '`delete`';
    if (node.type === 'MetaProperty' && node.meta.name === 'new') obstacle ??= '`new.target`';
    if (node.type === 'Super' && (use.kind !== 'call' || ++superCalls > 1)) obstacle ??= 'a use of `super`';
    if (node.type === 'Identifier' && node.name === 'eval') obstacle ??= '`eval`';
    eachChild(node, (child, key) => visit(child, useOf(node, key, child, use), depthOf(node, key, depth)));
  };
  let superCalls = 0;
  for (const part of [...params, ...statements]) visit(part, READ, OWN_DEPTH);
  const returnsEarly = statements.some(
    (each) => !isFunction(each) && containsOwn(each, ({ type }) => type === 'ReturnStatement'),
  );
  return obstacle ?? (returnsEarly ? 'a `return`' : undefined);
}

/**
 * Builds the function that keeps the fields in variables, reusing the nodes of `construction`. A base constructor
 * becomes an arrow function, which is inlined like any callback.
 */
export function asFieldFunction(construction: Construction): t.FunctionExpression {
  const { steps, keys } = construction;
  const isCaptured = steps.length > 1;
  const nameOf = (key: string): string => (isIdentifierName(key.replace('#', '')) ? key.replace('#', '') : 'field');
  const fields = new Map(
    keys.map((key) => [
      key,
      { ...createTemporary(nameOf(key), 'let'), captured: isCaptured, writtenElsewhere: isCaptured },
    ]),
  );
  const replace = (node: t.Node, use: ValueUse, depth: Depth): t.Node => {
    if (depth.inMethod) return node;
    if (node.type === 'MemberExpression' && unwrap(node.object).type === 'ThisExpression')
      return setFlags(reference(fields.get(keyOf(node)!)!), use.kind === 'target' ? Flag.Write : 0);
    mapChildren(node, (child, key) => replace(child, useOf(node, key, child, use), depthOf(node, key, depth)));
    return node;
  };
  const [outermost] = steps.reduceRight<Pick<Step, 'params' | 'statements'>[]>(
    ([base], { params, statements, hasConstructor }) => {
      const own = statements.map((each) => replace(each, READ, OWN_DEPTH) as t.Statement);
      if (!base) return [{ params, statements: own }];
      if (!hasConstructor) return [{ params: base.params, statements: [...base.statements, ...own] }];
      const part = createTemporary('base');
      const calls = own.map((each) =>
        isSuperCall(each) ? statement(call(reference(part), each.expression.arguments)) : each,
      );
      return [
        { params, statements: [declare(part, arrow(block(base.statements), base.params as t.Identifier[])), ...calls] },
      ];
    },
    [],
  );
  const result = returns(object(keys.map((key) => property(key, reference(fields.get(key)!)))));
  const body = block([...[...fields.values()].map((field) => declare(field)), ...outermost.statements, result]);
  return {
    type: 'FunctionExpression',
    params: outermost.params as t.FunctionExpression['params'],
    body,
    async: false,
    generator: false,
  };
}

/** The origin of each field, if the constructor only stores them. It can then run again to rebuild the instance. */
export function originsOf({ steps }: Construction): Map<string, Origin> | undefined {
  const origins = new Map<string, Origin>();
  const run = (
    [{ params, statements, hasConstructor }, ...bases]: Step[],
    given: (index: number) => Origin,
  ): boolean => {
    const values = new Map<Variable | undefined, Origin>();
    const isPlain = params.every((param, index) => {
      const hasDefault = param.type === 'AssignmentPattern' && isLiteral(param.right) && !isUndefined(param.right);
      const variable = variableOf(hasDefault ? param.left : param);
      const origin = given(index);
      values.set(variable, hasDefault && typeof origin === 'object' ? { ...origin, hasDefault } : origin);
      return variable && !variable.reassigned;
    });

    const originOf = (node: t.Node): Origin | undefined =>
      values.get(variableRead(unwrap(node))) ?? (isLiteral(node) ? 'constant' : isMovable(node) ? 'new' : undefined);
    if (!isPlain || (!hasConstructor && bases.length > 0 && !run(bases, given))) return false;
    return statements.every((node) => {
      if (isSuperCall(node)) {
        const args = node.expression.arguments.map(originOf);
        return args.every(Boolean) && run(bases, (index) => args[index] ?? 'constant');
      }
      const { left, right } = plainAssignment(node) ?? {};
      const origin = left?.type === 'MemberExpression' && left.object.type === 'ThisExpression' && originOf(right!);
      return origin && origins.set(keyOf(left)!, origin);
    });
  };
  return run(steps, (index) => ({ index })) ? origins : undefined;
}
