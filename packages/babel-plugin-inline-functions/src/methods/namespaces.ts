// A function of a TypeScript namespace is pasted outside it, where the namespace's variables are out of scope. So its
// copy takes along the functions that it calls, and the values of the constants that it reads.
//
//     namespace V { const K = 2; function twice(n) { … } export function f(n) { return twice(n) * K; } }
//     V.f    →    function (n) { const twice = function (n) { … }; return twice(n) * 2; }
import type * as t from '@babel/types';
import { isSkip, type Skip } from '@inline/core';
import { analyseFunction, asConstant, replaceReads, rootOf, ConstantValues } from '@inline/core/analyse';
import {
  contains,
  declaredBy,
  duplicate,
  Flag,
  hasFlag,
  isNoinlineMark,
  literal,
  nameOf,
  variableOf,
  walk,
  withoutExport,
  type FunctionLiteral,
  type Variable,
} from '@inline/core/ast';
import { cached, typeRecordOf } from '@inline/core/sources';
import { bundleHelpers } from '../imports/private-helpers';
import { withPlainName } from './find-members';
import type { Member } from './model';

interface Contents {
  /** The variables that it declares, at any depth. */
  variables: Set<Variable | undefined>;
  noinline: Set<Variable | undefined>;
}

export class Namespaces {
  private readonly contents = new Map<t.Node, Contents>();
  private values: ConstantValues | undefined;

  constructor(private readonly program: t.Program) {}

  /** A copy of `fn`, the function of a namespace's member, that means the same outside the namespace. */
  detach({ id, position }: Member, fn: FunctionLiteral): FunctionLiteral | Skip {
    const outermost = withoutExport(position!.statement) as t.TSModuleDeclaration;
    const { variables, noinline } = cached(this.contents, outermost, () => contentsOf(withPlainName(outermost)));
    const isTaken = (variable: Variable | undefined): boolean => variables.has(variable) && !isProperty(variable!);
    const whole = bundleHelpers(fn, (helper) => isTaken(helper) && !noinline.has(helper))?.whole ?? fn;
    if (isSkip(whole)) return whole;

    const copy = duplicate(whole as FunctionLiteral);
    replaceReads(copy, (read, isSyntaxSensitive) => {
      if (isSyntaxSensitive || !isTaken(rootOf(read))) return undefined;
      const constant = asConstant((this.values ??= new ConstantValues(this.program)).ofRead(read));
      return constant && literal(constant.value);
    });

    const { free, usesContext } = analyseFunction(copy);
    if (free.has(variableOf(id)!)) return { code: 'RECURSIVE' };
    const left = [...free].find((variable) => variables.has(variable));
    if (left) return { code: 'NAMESPACE_STATE', detail: left.name };
    // Another block of the namespace may have given a name another meaning. A source has lost its `declare namespace`.
    const isDeclared = (node: t.Node): boolean =>
      node.type === 'TSModuleDeclaration' &&
      !!node.declare &&
      nameOf(withPlainName(node).id) === nameOf(withPlainName(outermost).id);
    const usesScope =
      (free.size > 0 && typeRecordOf(this.program).erased.some(isDeclared)) ||
      contains(copy, (node) => hasFlag(node, Flag.Dynamic)) ||
      (usesContext && fn.type === 'ArrowFunctionExpression');
    return usesScope ? { code: 'CONTEXT', detail: 'the names' } : copy;
  }
}

/** tsc and esbuild compile each read of an `export const K` to `V.K`, which any code may have replaced. Babel does not. */
function isProperty({ exported, kind }: Variable): boolean {
  return exported && kind !== 'function' && kind !== 'enum';
}

function contentsOf({ body }: t.TSModuleDeclaration): Contents {
  const contents: Contents = { variables: new Set(), noinline: new Set() };
  walk(body!, (node) => {
    if (hasFlag(node, Flag.Binding)) contents.variables.add(variableOf(node));
    if (node.leadingComments?.some(isNoinlineMark))
      for (const variable of declaredBy(node)) contents.noinline.add(variable);
  });
  return contents;
}
