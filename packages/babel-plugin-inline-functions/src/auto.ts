import type * as t from '@babel/types';
import { isSkip, sizeOf, unwrap, type Engine, type PlainFunction, type Site, type Variable } from '@inline/core';
import type { Use } from './calls';
import { canBeReadied } from './cycles';
import type { ImportedFunction, ImportedFunctions } from './imported';
import { functionOf, localCallee } from './local';
import type { Marks } from './marks';
import type { Settings } from './options';

/** On a cycle, a copy brings calls of imports with it, and each level multiplies the copies. */
const MAX_IMPORTED_DEPTH = 1;

/** The option `auto`: inlines unmarked functions within a size budget, and says nothing where it cannot. */
export class SmallFunctions {
  private readonly small = new Map<PlainFunction, boolean>();

  constructor(
    private readonly engine: Engine,
    private readonly settings: Settings,
    private readonly marks: Marks,
    private readonly imported: ImportedFunctions | undefined,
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

  inlineImported(site: Site, use: Use, imported: ImportedFunction): t.Expression | undefined {
    const { callee, invocation } = use;
    const fn = imported.declared && functionOf(imported.declared);
    const isPlainCall = !('code' in invocation) && 'callee' in site.node && unwrap(site.node.callee) === callee;
    if (!fn || !isPlainCall || !this.isSmall(fn) || this.engine.inliner.depth > MAX_IMPORTED_DEPTH) return undefined;
    if (sizeOf(fn) - sizeOf(fn.body) - fn.params.length > this.settings.autoSize) return undefined;
    const outcome = this.imported!.inlineInTurn(site, use, imported, this.marks);
    return outcome && !isSkip(outcome) ? outcome : undefined;
  }

  canBeReadied(fn: PlainFunction): boolean {
    return canBeReadied(this.engine, fn, (variable, next) => this.marks.functions.has(variable) || this.isSmall(next));
  }

  private isSmall(fn: PlainFunction): boolean {
    if (!this.small.has(fn)) this.small.set(fn, sizeOf(fn.body) <= this.settings.autoSize);
    return this.small.get(fn)!;
  }
}
