// An inlined body that is more than an expression stays in its call's place, as an `InlinedBody` node, until the whole
// statement has been visited. Placing then hoists it out, and keeps the order of evaluation.
//
//     use(a(), do { b(); return c; });    →    const value = a(); b(); use(value, c);
import type * as t from '@babel/types';
import { Flag, hasFlag, variableOf } from '../ast/annotations';
import { replacing } from '../ast/comments';
import { isFunction, isInlinedBody, type InlinedBody } from '../ast/nodes';
import { mapBodies } from '../ast/statements';
import type { Variable } from '../ast/variable';
import { eachChild, mapChildren, walk } from '../ast/walk';
import { isStrippable } from '../compilers/uses/note-uses';
import { tidy } from '../tidy/tidy';
import { placeExpression } from './expressions';
import { tryAsIifes } from './iife';
import type { Destination, Placement, Snippets } from './placement';
import { placeStatement } from './statements';
import { placeValue } from './values';

/**
 * Hoists the inlined bodies out of a statement's own expressions, and tidies the result. Nested statements are already
 * placed. `mayReturn` is false in an async generator, where `return value` also awaits the value.
 */
export function place(node: t.Statement, templates: Snippets, mayReturn: boolean): t.Statement[] {
  const sealed = new Set<t.Node>();
  mapBodies(node, (list) => {
    for (const inner of list) sealed.add(inner);
    return list;
  });
  const usedOutside = new Set<Variable | undefined>();
  const strippable: t.Node[] = [];
  walk(node, (inner) => {
    if (isStrippable(inner) && !sealed.has(inner)) strippable.push(inner);
    if (hasFlag(inner, Flag.Binding)) usedOutside.add(variableOf(inner));
    return !sealed.has(inner) && !isFunction(inner) && !isInlinedBody(inner);
  });
  // Keep the bodies in these parts as IIFEs. Another tool may remove a part, and would leave hoisted statements behind.
  for (const part of strippable) tryAsIifes(part, new StatementPlacement(templates, mayReturn));
  const placed = placeUntidied(node, templates, mayReturn);
  return tidy(placed, { sealed, owns: (variable) => variable.pasted && !usedOutside.has(variable) });
}

export function placeUntidied(node: t.Statement, templates: Snippets, mayReturn: boolean): t.Statement[] {
  return replacing(node, new StatementPlacement(templates, mayReturn).statement(node));
}

class StatementPlacement implements Placement {
  private readonly cache = new Map<t.Node, boolean>();

  constructor(
    readonly templates: Snippets,
    private readonly mayReturn: boolean,
  ) {}

  hasBody(node: t.Node | null | undefined): boolean {
    if (!node || node.type === 'Identifier') return false;
    if (isInlinedBody(node)) return true;
    const known = this.cache.get(node);
    if (known !== undefined) return known;
    let found = false;
    eachChild(node, (child, key) => void (found ||= (key === 'key' || !isFunction(node)) && this.hasBody(child)));
    this.cache.set(node, found);
    return found;
  }

  invalidate<N extends t.Node>(node: N): N {
    walk(node, (inner) => this.cache.get(inner) === true && this.cache.delete(inner));
    return node;
  }

  replaceBodies(parent: t.Node, replace: (body: InlinedBody) => t.Expression): void {
    const visit = (node: t.Node): t.Node => {
      if (isInlinedBody(node)) return replace(node);
      if (this.hasBody(node)) mapChildren(node, visit);
      return node;
    };
    mapChildren(parent, visit);
    eachChild(this.invalidate(parent), (child) => this.invalidate(child));
  }

  statement(node: t.Statement): t.Statement[] {
    return placeStatement(node, this, this.mayReturn);
  }

  expression(node: t.Expression, out: t.Statement[]): t.Expression {
    return this.hasBody(node) ? this.invalidate(placeExpression(node, out, this)) : node;
  }

  value(node: t.Expression, destination: Destination): t.Statement[] {
    return placeValue(node, destination, this);
  }
}
