// A generator takes its `next` from its function's `prototype`. `resolve` sees a use of that through the function's own
// name. This file finds the others, any of which may be of any generator of its file.
//
//     list.items.prototype.next = …        function patch(fn) { Object.assign(fn.prototype, …); }
import type * as t from '@babel/types';
import { PROTOTYPE_USED, variableOf } from '../ast/annotations';
import { staticKey } from '../ast/names';
import { isClass, isFunction, isMember, unwrap } from '../ast/nodes';
import type { ScopeTree } from './scope-tree';

const ITERATOR_KEY = /^(next|return|throw|__proto__)$/;

export function flagGeneratorPrototypes({ generators, prototypes }: ScopeTree): void {
  if (generators.length === 0) return;
  // Under Metro, a program has many files.
  const files = new Set<string | undefined>();
  for (const { node, parent } of prototypes) {
    const key = isMember(parent) && parent.object === node ? staticKey(parent) : undefined;
    if ((key === undefined || ITERATOR_KEY.test(key)) && !isKnown(node.object)) files.add(node.loc?.filename);
  }
  for (const fn of generators)
    if (files.has(fn.loc?.filename)) PROTOTYPE_USED.set(fn, PROTOTYPE_USED.of(fn) ?? 'perhaps');
}

/** Whether the expression is another file's value, or the name of one class or function. */
function isKnown(owner: t.Node): boolean {
  const variable = variableOf(unwrap(owner));
  if (!variable || variable.reassigned) return false;
  const { kind, init } = variable;
  if (kind === 'global' || kind === 'import' || kind === 'class' || kind === 'function') return true;
  return !!init && (isClass(init) || isFunction(init));
}
