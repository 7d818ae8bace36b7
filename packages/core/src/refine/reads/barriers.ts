// Finds barriers: code that can change the result of a property read, even when the data is assumed to be plain.
import type * as t from '@babel/types';
import { addOwnEffects, noEffects, onlyReadsData } from '../../analyse/effects';
import { Flag, flagsOf, hasFlag, variableOf } from '../../ast/annotations';
import { isFunction, isUsing } from '../../ast/nodes';
import type { Variable } from '../../ast/variable';
import { eachChild } from '../../ast/walk';

export interface SideEffects {
  /** The variables that are assigned or declared. */
  written: Set<Variable | undefined>;
  hasBarrier: boolean;
  /** A variable may be read in its dead zone. */
  throws: boolean;
}

/** Whether `node` itself, apart from its children, may change what a read gives. `assumed` adds to its flags. */
export function isBarrier(node: t.Node, assumed: number): boolean {
  const flags = flagsOf(node) | assumed;
  const written = hasFlag(node, Flag.Write) ? variableOf(node) : undefined;
  // A write to a variable that other code can see is a barrier, since a getter may read that variable.
  if (written?.captured || written?.exported || written?.kind === 'global' || hasFlag(node, Flag.Dynamic)) return true;
  // So is a write to a parameter that `arguments[0]` may alias.
  if (written?.kind === 'param' && written.writtenElsewhere) return true;
  if (node.type === 'SpreadElement' || isUsing(node)) return true;
  if (node.type === 'ObjectPattern')
    return (
      !(flags & Flag.PlainReads) ||
      node.properties.some((each) => each.type !== 'ObjectProperty' || !variableOf(each.value))
    );
  if (node.type === 'ThrowStatement' || node.type === 'TryStatement' || node.type === 'CatchClause') return false;
  return addOwnEffects(noEffects(), node).opaque && !onlyReadsData(node, flags);
}

export function sideEffectsOf(nodes: t.Node[], assumed: number): SideEffects {
  const effects: SideEffects = { written: new Set(), hasBarrier: false, throws: false };
  const visit = (node: t.Node): void => {
    if (hasFlag(node, Flag.Write | Flag.Binding)) effects.written.add(variableOf(node));
    effects.hasBarrier ||= isBarrier(node, assumed);
    effects.throws ||= addOwnEffects(noEffects(), node).throws;
    if (!isFunction(node)) eachChild(node, visit);
    else if ('key' in node) visit(node.key);
    else if (node.type === 'FunctionDeclaration' && node.id) visit(node.id);
  };
  nodes.forEach(visit);
  return effects;
}
