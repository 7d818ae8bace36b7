import type * as t from '@babel/types';
import {
  isSkip,
  sizeOf,
  variableOf,
  walk,
  type Engine,
  type PlainFunction,
  type Site,
  type Variable,
} from '@inline/core';
import type { Use } from './calls';
import { functionOf, localCallee } from './local';
import type { Marks } from './marks';
import type { Settings } from './options';

/** A callee is readied before its caller goes on. Generated code has chains of calls too long for that. */
const MAX_CHAIN = 50;

/** The option `auto`: inlines unmarked functions within a size budget, and says nothing where it cannot. */
export class SmallFunctions {
  private readonly small = new Map<PlainFunction, boolean>();

  constructor(
    private readonly engine: Engine,
    private readonly settings: Settings,
    private readonly marks: Marks,
  ) {}

  inline(site: Site, { callee: id, invocation }: Use, variable: Variable): t.Expression | undefined {
    const fn = functionOf(variable);
    // Nobody has vouched that `f.call` is the built-in one.
    if (!fn || 'code' in invocation || invocation.receiver || !this.isSmall(fn) || !this.canBeReadied(fn))
      return undefined;
    const callee = localCallee(this.engine, site, id, variable);
    if (
      isSkip(callee) ||
      callee.facts.free.has(variable) ||
      callee.facts.size - fn.params.length > this.settings.autoSize
    )
      return undefined;
    const outcome = this.engine.inliner.inline(site, callee, invocation);
    if (isSkip(outcome)) return undefined;
    // Other scripts may call a script's functions.
    variable.removable ||= this.settings.remove && !variable.pinned;
    return outcome;
  }

  private isSmall(fn: PlainFunction): boolean {
    if (!this.small.has(fn)) this.small.set(fn, sizeOf(fn.body) <= this.settings.autoSize);
    return this.small.get(fn)!;
  }

  /** Following an unmarked call round a cycle would make the marked functions on it recursive. */
  private canBeReadied(start: PlainFunction): boolean {
    const { active, started } = this.engine.inliner.rewriter;
    const reached = new Set([start]);
    for (const fn of reached) {
      if (active.includes(fn) || reached.size > MAX_CHAIN) return false;
      if (started.has(fn)) continue;
      walk(fn.body, (node) => {
        const variable = variableOf(node);
        const next = variable && functionOf(variable);
        if (next && (this.marks.functions.has(variable) || this.isSmall(next))) reached.add(next);
      });
    }
    return true;
  }
}
