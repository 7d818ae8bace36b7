import type * as t from '@babel/types';
import { isLiteral } from '../analyse/constants';
import { effectsOf, isMovable, mustRun } from '../analyse/effects';
import { Flag, hasFlag, pasted, setVariable, variableOf } from '../ast/annotations';
import { literal } from '../ast/build';
import { clone } from '../ast/clone';
import { inheritComments } from '../ast/comments';
import { soleDeclarator, unwrap, variableRead } from '../ast/nodes';
import { mapToRead } from '../ast/positions';
import { adoptName, type Variable } from '../ast/variable';
import { walk } from '../ast/walk';
import { fold } from './fold';
import type { Region, Usage } from './region';

/**
 * Constant propagation: inlines a variable that holds a literal, or a copy of a variable that never changes.
 *
 *     const path = './a'; return () => require(path);    →    return () => require('./a');
 */
export function propagateConstants(region: Region): boolean {
  const replacements = new Map<Variable, t.Expression>();
  for (const [variable, usage] of region.usage) {
    if (!region.ownedUsage(variable) || usage.writes > 0 || usage.reads === 0) continue;
    const value = unwrap(usage.declarator!.init ?? literal(undefined));
    if (canReplaceReads(value, usage, region)) replacements.set(variable, value);
  }
  return substitute(region, replacements);
}

function canReplaceReads(value: t.Expression, { captured, inJsxTag }: Usage, region: Region): boolean {
  if (isLiteral(value)) return !inJsxTag;
  if (value.type === 'ThisExpression') return !captured && !inJsxTag && isMovable(value);
  const source = variableRead(value);
  if (!source || !isMovable(value)) return false;
  // A tag must stay a capitalised name: `<row />` is an HTML element, and a pasted variable may yet become a literal.
  if (inJsxTag && (source.pasted || !/^[A-Z]/.test(source.name))) return false;
  return !captured || (source.kind !== 'arguments' && !region.pinnedNames.has(source.name));
}

/**
 * Copy propagation: drops the copy of a local variable that is not written while the copy is live.
 *
 *     const index = i; use(list[index], index);    →    use(list[i], i);
 */
export function propagateLocalCopies(region: Region): boolean {
  if (!region.has(({ reads, writes }, init) => reads > 0 && writes === 0 && init && variableRead(unwrap(init))))
    return false;
  const replacements = new Map<Variable, t.Expression>();
  region.rewriteLists((list) => {
    list.forEach((statement, index) => {
      const declarator = soleDeclarator(statement);
      const copy = declarator && variableOf(declarator.id);
      const usage = region.ownedUsage(copy);
      const value = usage && declarator?.init && unwrap(declarator.init);
      const source = value && variableRead(value);
      if (!source || usage.writes > 0 || usage.reads === 0 || usage.captured || usage.inJsxTag) return;
      const effects = effectsOf(value);
      if (!effects.reads || effects.readsShared || mustRun(effects)) return;
      if (isUnchangedWhileUsed(list, index + 1, source, copy!, usage.reads)) replacements.set(copy!, value);
    });
    return undefined;
  });
  return substitute(region, replacements);
}

function isUnchangedWhileUsed(
  list: t.Statement[],
  from: number,
  source: Variable,
  copy: Variable,
  reads: number,
): boolean {
  let written = false;
  let left = reads;
  for (let index = from; index < list.length && left > 0 && !written; index++) {
    walk(list[index], (node) => {
      const variable = variableOf(node);
      if (variable === copy) left--;
      else if (variable === source) written ||= hasFlag(node, Flag.Write | Flag.Binding);
    });
  }
  return left === 0 && !written;
}

function substitute(region: Region, replacements: Map<Variable, t.Expression>): boolean {
  if (replacements.size === 0) return false;
  const valueOf = (variable: Variable): t.Expression | undefined => {
    const value = replacements.get(variable);
    const source = value && variableRead(value);
    if (!source) return value;
    adoptName(source, variable);
    source.captured ||= variable.captured;
    source.jsxTag ||= variable.jsxTag;
    // In `const a = this; const b = a;`, a closure or a JSX tag can use `a` for `b`, but not `this` or a literal.
    const original = replacements.has(source) && !variable.captured && !variable.jsxTag ? valueOf(source) : undefined;
    return original ?? value;
  };
  region.rewriteNodes((node, key) => {
    const variable = node.type === 'JSXIdentifier' ? variableOf(node) : variableRead(node);
    const value = variable && valueOf(variable);
    if (!value) return fold(node, key);
    return node.type === 'JSXIdentifier'
      ? setVariable(node, variableOf(value))
      : inheritComments(mapToRead(pasted(clone(value)), node), node);
  });
  return true;
}
