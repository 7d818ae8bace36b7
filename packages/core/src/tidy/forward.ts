import type * as t from '@babel/types';
import {
  addOwnEffects,
  conflict,
  conversionRunsCode,
  effectsOf,
  mustRun,
  noEffects,
  type Effects,
} from '../analyse/effects';
import { ownNameOf, pasted, variableOf } from '../ast/annotations';
import { asRead } from '../ast/build';
import { clone } from '../ast/clone';
import { inheritComments } from '../ast/comments';
import { isFunctionLiteral, isUsing, soleDeclarator, unwrap, variableRead } from '../ast/nodes';
import { operandsOf } from '../ast/operands';
import type { Variable } from '../ast/variable';
import { readSlot, writeSlot, type Slot } from '../ast/walk';
import type { Region, Usage } from './region';
import { givesInstance } from './shapes';

/** How many nodes are looked at for one variable, so that long statements stay linear. */
const MAX_STEPS = 300;

/**
 * Moves a variable's value to where it is read, if no side effect in between conflicts with it.
 *
 *     const v = options.foo; return v ?? '';    →    return options.foo ?? '';
 */
export function forwardValues(region: Region): boolean {
  if (!region.has(isMovable)) return false;
  return region.rewriteLists((list) => {
    // From the end, so that `const a = f(); const b = g(); a + b` becomes `f() + g()` in one pass.
    const following: t.Statement[] = [];
    for (let index = list.length - 1; index >= 0; index--) {
      if (!forward(list[index], following, region)) following.push(list[index]);
    }
    return following.length < list.length ? following.reverse() : undefined;
  });
}

function isMovable({ reads, writes, captured }: Usage, init: t.Expression | null | undefined): boolean {
  return !!init && writes === 0 && !captured && (reads === 1 || (reads > 1 && !!variableRead(unwrap(init))));
}

function forward(statement: t.Statement, following: t.Statement[], region: Region): boolean {
  const declarator = soleDeclarator(statement);
  const variable = declarator && variableOf(declarator.id);
  const usage = region.ownedUsage(variable);
  const value = declarator?.init;
  if (!usage || !value || !isMovable(usage, value)) return false;
  // A function stays in `const handle = () => {}`, since it gets its `.name` from the variable.
  if (ownNameOf(unwrap(value))) return false;
  const source = variableRead(unwrap(value));
  const effects = effectsOf(value);
  if (usage.reads > 1 && effects.opaque) return false;

  const search = new ReadSearch(variable!, usage.reads, effects);
  for (let index = following.length - 1; index >= 0 && search.statement(following[index], false); index--);
  const { found } = search;
  // `const f = () => {}; f()` stays as it is: callback inlining finds the function through its variable.
  if (found.length < usage.reads || (isFunctionLiteral(unwrap(value)) && found[0].key === 'callee')) return false;

  // `const p = new Vec(); p.x` stays too: scalar replacement only sees an instance that is in a variable.
  if (found[0].key === 'object' && givesInstance(value)) return false;

  found.forEach((slot, index) =>
    writeSlot(slot, inheritComments(source ? pasted(index > 0 ? clone(value) : value) : value, readSlot(slot))),
  );
  const sourceUsage = source && region.usage.get(source);
  if (sourceUsage) sourceUsage.reads += found.length - 1;
  inheritComments(following.at(-1)!, statement);
  return true;
}

/** Finds the reads that a variable's value can move to, in the order of evaluation. A method returns false to stop. */
class ReadSearch {
  readonly found: Slot[] = [];
  private steps = 0;

  constructor(
    private readonly variable: Variable,
    private readonly wanted: number,
    private moved: Effects,
  ) {}

  statement(node: t.Statement, conditional: boolean): boolean {
    const part = (parent: t.Node, key: string): boolean => this.expression({ parent, key, index: -1 }, conditional);
    if (++this.steps > MAX_STEPS) return false;
    switch (node.type) {
      case 'ExpressionStatement':
        return part(node, 'expression');
      case 'VariableDeclaration':
        return node.declarations.every(
          (each) => (!each.init || part(each, 'init')) && !isUsing(node) && this.canMovePast(effectsOf(each.id)),
        );
      case 'ReturnStatement':
      case 'ThrowStatement':
        return (!node.argument || part(node, 'argument')) && !mustRun(this.moved);
      case 'BreakStatement':
      case 'ContinueStatement':
        return !mustRun(this.moved);
      case 'BlockStatement':
        return !node.body.some(isUsing) && node.body.every((each) => this.statement(each, conditional));
      case 'IfStatement':
        return (
          part(node, 'test') &&
          this.statement(node.consequent, true) &&
          (!node.alternate || this.statement(node.alternate, true))
        );
      case 'SwitchStatement':
      case 'ForInStatement':
      case 'ForOfStatement':
        part(node, node.type === 'SwitchStatement' ? 'discriminant' : 'right');
        return false;
      case 'ForStatement':
        if (node.init?.type === 'VariableDeclaration') this.statement(node.init, conditional);
        return false;
      default:
        return false;
    }
  }

  private expression(slot: Slot, conditional: boolean): boolean {
    const node = readSlot(slot);
    if (++this.steps > MAX_STEPS) return false;
    if (variableRead(node) === this.variable) {
      if (conditional && mustRun(this.moved)) return false;
      // Only the first read of a copied variable can throw in its temporal dead zone, so later reads move more freely.
      this.moved = { ...this.moved, throws: false };
      return this.found.push(slot) < this.wanted;
    }
    const operands = operandsOf(node);
    // `sum += …` reads `sum` now, and writes it later.
    if (!operands) return this.canMovePast(effectsOf(slot.key === 'left' ? asRead(node) : node));
    for (const operand of operands) {
      if (!this.expression(operand, conditional || operand.conditional)) return false;
      if (
        conversionRunsCode(operand.conversion, readSlot(operand)) &&
        !this.canMovePast({ ...noEffects(), opaque: true })
      )
        return false;
    }
    const own = addOwnEffects(noEffects(), node);
    return this.canMovePast(own) && (node.type !== 'AssignmentExpression' || this.canMovePast(effectsOf(node.left)));
  }

  private canMovePast(effects: Effects): boolean {
    return !conflict(this.moved, effects);
  }
}
