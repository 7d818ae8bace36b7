import type * as t from '@babel/types';
import { Flag, hasFlag, variableOf } from '../ast/annotations';
import { replacing } from '../ast/comments';
import { isFunction, isInlinedBody } from '../ast/nodes';
import { mapBodies } from '../ast/statements';
import type { Variable } from '../ast/variable';
import { eachChild, walk } from '../ast/walk';
import { isStrippable } from '../compilers/uses/note-uses';
import { tidy } from '../tidy/tidy';
import { placeExpression } from './expressions';
import { wrapInPlace } from './on-the-spot';
import type { Destination, Placement, Snippets } from './placement';
import { placeStatement } from './statements';
import { placeValue } from './values';

/**
 * Makes room for the inlined bodies that wait in a statement's own expressions, and tidies the result.
 * `mayReturn` is false where `return value` does more than give the value, as in an async generator.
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
  for (const part of strippable) wrapInPlace(part, new StatementPlacement(templates, mayReturn));
  const placed = placeUntidied(node, templates, mayReturn);
  return tidy(placed, { sealed, owns: (variable) => variable.pasted && !usedOutside.has(variable) });
}

export function placeUntidied(node: t.Statement, templates: Snippets, mayReturn: boolean): t.Statement[] {
  return replacing(node, new StatementPlacement(templates, mayReturn).statement(node));
}

class StatementPlacement implements Placement {
  private readonly waiting = new Map<t.Node, boolean>();

  constructor(
    readonly templates: Snippets,
    private readonly mayReturn: boolean,
  ) {}

  isWaiting(node: t.Node | null | undefined): boolean {
    if (!node || node.type === 'Identifier') return false;
    if (isInlinedBody(node)) return true;
    const known = this.waiting.get(node);
    if (known !== undefined) return known;
    let waits = false;
    eachChild(node, (child, key) => void (waits ||= (key === 'key' || !isFunction(node)) && this.isWaiting(child)));
    this.waiting.set(node, waits);
    return waits;
  }

  settled<N extends t.Node>(node: N): N {
    walk(node, (inner) => this.waiting.get(inner) === true && this.waiting.delete(inner));
    return node;
  }

  statement(node: t.Statement): t.Statement[] {
    return placeStatement(node, this, this.mayReturn);
  }

  expression(node: t.Expression, out: t.Statement[]): t.Expression {
    return this.isWaiting(node) ? this.settled(placeExpression(node, out, this)) : node;
  }

  value(node: t.Expression, destination: Destination): t.Statement[] {
    return placeValue(node, destination, this);
  }
}
