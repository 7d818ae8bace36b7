import type * as t from '@babel/types';
import { isSkip, type Engine, type Site } from '@inline/core';
import { analyseFunction } from '@inline/core/analyse';
import { isPasted, isPlainFunction, sizeOf, unwrap, walk, type PlainFunction, type Variable } from '@inline/core/ast';
import { PICKED, stepAt } from '../arrays/chain';
import type { Use } from '../calls';
import type { ImportedFunction, ImportedFunctions } from '../imports/imported';
import { functionOf, localCallee } from '../local';
import type { Marks } from '../marks';
import type { Settings } from '../options';
import { canBeReadied } from '../readying';

/** On a cycle, a copy brings calls of imports with it, and each level multiplies the copies. */
const MAX_IMPORTED_DEPTH = 1;

/** As lone loops, `map` and `filter` are slower on Hermes, and `reduce`, `some` and `every` on V8. */
const FASTER_AS_LOOPS = new Set(['forEach', 'find', 'findIndex', 'findLast', 'findLastIndex']);

/** The option `auto`: inlines unmarked functions within a size budget, and says nothing where it cannot. */
export class SmallFunctions {
  private readonly small = new Map<t.Function, boolean>();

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
    if (isSkip(outcome)) return this.engine.report.declined(outcome);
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
    const outcome = this.imported!.inline(site, use, imported, this.marks, true);
    return isSkip(outcome) ? this.engine.report.declined(outcome) : outcome;
  }

  /** A method that does nothing, or only throws, is there to be overridden. */
  isSmallMethod(method: t.Function): boolean {
    const [first] = method.body.type === 'BlockStatement' ? method.body.body : [method.body];
    return !!first && first.type !== 'ThrowStatement' && this.isSmall(method);
  }

  /** Picks the Array methods that are worth a loop. Returns whether the file has one, or may have a small method. */
  pickMembers(): boolean {
    let found = false;
    walk(this.engine.program, (node) => {
      const call = wholeValueOf(node);
      const step = call && !isPasted(call) ? stepAt(call) : undefined;
      const callback = step && FASTER_AS_LOOPS.has(step.key) ? step.call.arguments[0] : undefined;
      if (
        callback &&
        isPlainFunction(callback) &&
        (callback.type === 'ArrowFunctionExpression' || !analyseFunction(callback).usesThis) &&
        this.isSmall(callback)
      )
        found = !!PICKED.set(step!.call, true);
      found ||= node.type === 'ThisExpression' || node.type === 'ObjectMethod' || node.type === 'ClassBody';
    });
    return found;
  }

  canBeReadied(fn: PlainFunction): boolean {
    return canBeReadied(this.engine, fn, (variable, next) => this.marks.functions.has(variable) || this.isSmall(next));
  }

  private isSmall(fn: t.Function): boolean {
    if (!this.small.has(fn)) this.small.set(fn, sizeOf(fn.body) <= this.settings.autoSize);
    return this.small.get(fn)!;
  }
}

/** Elsewhere a loop would need temporaries for the operands around it. */
function wholeValueOf(node: t.Node): t.Node | null | undefined {
  if (node.type === 'ExpressionStatement') return node.expression;
  return node.type === 'VariableDeclarator' ? node.init : node.type === 'ReturnStatement' ? node.argument : undefined;
}
