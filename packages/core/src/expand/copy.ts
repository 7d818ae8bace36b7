import type * as t from '@babel/types';
import { depthOf, OWN_DEPTH, type Depth, type FunctionFacts } from '../analyse/function-facts';
import { Flag, hasFlag, pasted, setFlags, setVariable, variableOf } from '../ast/annotations';
import { literal, reference, returns } from '../ast/build';
import { clone, cloneWith } from '../ast/clone';
import { inheritComments } from '../ast/comments';
import { nameOf } from '../ast/names';
import { isCall, isClass, isTypeOnly, isWrapper, TYPE_KEYS, type PlainFunction } from '../ast/nodes';
import { mappedLoc, MAPS_TO, pastedLoc } from '../ast/positions';
import { renewSiteId } from '../ast/site-id';
import { copyVariable, createTemporary, type Variable } from '../ast/variable';
import { fieldsOf } from '../ast/walk';
import { COPIED_FROM, WRITTEN_NAME } from '../ast/written';
import { flagNamedStrings } from '../compilers/specifiers';

export interface Copy {
  params: t.Node[];
  body: t.Statement[];
  /** Stand-ins for the function's own `this` and `arguments`, if it uses them. */
  self: Variable | undefined;
  argumentList: Variable | undefined;
  variables: Map<Variable, Variable>;
}

export interface CopyOptions {
  /** Variables that the caller supplies in place of fresh ones. */
  variables?: Map<Variable, Variable>;
  /** Parameters that the copy omits, each with the expression that replaces its reads. */
  values?: Map<Variable, t.Expression>;
  /** For a template or another file's function, which has no place in this file: the `loc` of the call. */
  call?: t.SourceLocation | null;
}

/** Copies a function's parameters and body, with fresh variables. Types are dropped: they may be out of scope. */
export function copyFunction(fn: PlainFunction, facts: FunctionFacts, options: CopyOptions = {}): Copy {
  const variables = options.variables ?? new Map<Variable, Variable>();
  for (const variable of facts.own)
    if (!variables.has(variable) && !options.values?.has(variable))
      variables.set(variable, copyVariable(variable, true));
  for (const variable of facts.nested) variables.set(variable, copyVariable(variable, variable.pasted));
  const ownsContext = fn.type !== 'ArrowFunctionExpression';
  const self = ownsContext && facts.usesThis ? createTemporary('self') : undefined;
  const argumentList = ownsContext && facts.usesArguments !== 'no' ? createTemporary('args') : undefined;

  const replaceContext = (node: t.Node): t.Node | undefined => {
    if (self && node.type === 'ThisExpression') return reference(self);
    if (self && node.type === 'JSXIdentifier' && node.name === 'this')
      return setFlags(setVariable({ ...node }, self), Flag.Initialised);
    if (argumentList && variableOf(node)?.kind === 'arguments') return reference(argumentList);
    return node.type === 'MetaProperty' && node.meta.name === 'new' ? literal(undefined) : undefined;
  };

  const { call } = options;
  const locOfCopy = (node: t.Node): t.SourceLocation | undefined => {
    const loc = mappedLoc(node);
    if (call === undefined) return loc;
    return call && loc?.filename ? pastedLoc(loc, call, loc.filename) : (call ?? undefined);
  };

  const copy = (node: t.Node, depth: Depth, keepsTypes: boolean): t.Node => {
    const variable = variableOf(node);
    const value = variable && options.values?.get(variable);
    if (value) {
      const read = MAPS_TO.set(pasted(clone(value)), locOfCopy(node));
      return inheritComments(read, node.leadingComments || node.trailingComments ? clone(node) : node);
    }
    if (isWrapper(node))
      return inheritComments(
        copy(node.expression, depth, keepsTypes),
        cloneWith(node, (child) => child),
      );
    if (facts.hasTypes && !keepsTypes && isTypeOnly(node)) return pasted({ type: 'EmptyStatement' });
    const standIn = ownsContext && facts.usesContext && !depth.inMethod ? replaceContext(node) : undefined;
    if (standIn) return MAPS_TO.set(standIn, locOfCopy(node));
    // A class keeps its types if the body has decorators, which can depend on them.
    const keeps = keepsTypes || (facts.hasDecoratedClass && isClass(node));
    const result = pasted(cloneWith(node, (child, key) => copy(child, depthOf(node, key, depth), keeps)));
    const replacement = variable && variables.get(variable);
    if (replacement) setVariable(result, replacement);
    if (facts.hasTypes && !keeps) removeTypes(result);
    if (result.type === 'VariableDeclarator' && result.init) flagNamedStrings(result.init);
    if (call !== undefined) {
      if (COPIED_FROM.of(node) === undefined) COPIED_FROM.set(result, node.loc ?? null);
      result.loc = locOfCopy(node) ?? null;
      if (MAPS_TO.of(result)) MAPS_TO.set(result, undefined);
      renewSiteId(result);
    }
    if (isCall(node) && !WRITTEN_NAME.of(node)) WRITTEN_NAME.set(result, nameOf(node.callee));
    return result;
  };

  const params = fn.params
    .filter(
      (param) => param.type !== 'Identifier' || (param.name !== 'this' && !options.values?.has(variableOf(param)!)),
    )
    .map((param) => copy(param, OWN_DEPTH, false));
  const body = copy(fn.body, OWN_DEPTH, false);
  const statements = body.type === 'BlockStatement' ? body.body : [{ ...returns(body as t.Expression), loc: body.loc }];
  return { params, body: statements, self, argumentList, variables };
}

function removeTypes(node: t.Node): void {
  if (node.type === 'ClassBody') node.body = node.body.filter((member: t.Node) => member.type !== 'EmptyStatement');
  for (const key of TYPE_KEYS) if (fieldsOf(node)[key]) fieldsOf(node)[key] = null;
  if (hasFlag(node, Flag.Binding) && node.type === 'Identifier') node.optional &&= false;
}
