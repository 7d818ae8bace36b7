import type * as t from '@babel/types';
import { isLiteral } from '../analyse/constants';
import { addEffects, effectsOf, mustRun, noEffects, type Effects } from '../analyse/effects';
import { variableOf } from '../ast/annotations';
import { literal } from '../ast/build';
import { variableRead, type Argument } from '../ast/nodes';
import { adoptName, type Variable } from '../ast/variable';
import type { Callee } from '../decide/callee';

/**
 * The arguments that can be substituted for their parameters: literals, and variables that the call cannot change.
 * Tidying would find them too, but substituting them while copying halves the work for a typical call.
 */
export function directValues({ node, facts }: Callee, args: Argument[]): Map<Variable, t.Expression> {
  const values = new Map<Variable, t.Expression>();
  const hasThisParameter = node.params[0]?.type === 'Identifier' && node.params[0].name === 'this';
  const isPlain =
    node.params.every(({ type }) => type === 'Identifier') && args.every(({ type }) => type !== 'SpreadElement');
  if (!isPlain || hasThisParameter || facts.usesArguments !== 'no') return values;

  let ofArguments: Effects | undefined;
  const staysTheSame = (source: Variable, value: t.Node): boolean => {
    const effects = effectsOf(value);
    if (mustRun(effects) || effects.readsShared || source.kind === 'global') return false;
    if (!effects.reads) return true;
    ofArguments ??= args.reduce(addEffects, noEffects());
    return !facts.free.has(source) && !ofArguments.writes?.has(source);
  };

  node.params.forEach((param, index) => {
    const parameter = variableOf(param)!;
    if (parameter.reassigned || facts.inJsxTags.has(parameter)) return;
    const value = (args[index] as t.Expression | undefined) ?? literal(undefined);
    const source = parameter.captured ? undefined : variableRead(value);
    if (!isLiteral(value) && !(source && staysTheSame(source, value))) return;
    if (source && parameter.references > 0) adoptName(source, parameter);
    values.set(parameter, value);
  });
  return values;
}
