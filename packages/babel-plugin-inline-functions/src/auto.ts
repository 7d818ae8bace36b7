import type * as t from '@babel/types';
import type { Engine, Site } from '@inline/core';
import { analyseFunction } from '@inline/core/analyse';
import { isLoop, isPasted, isPlainFunction, sizeOf, walk } from '@inline/core/ast';
import { PICKED, stepAt } from './arrays/chain';

/** How deep `auto` inlines imports inside pasted code. On an import cycle, each level would multiply the copies. */
const MAX_IMPORTED_DEPTH = 1;

/** The methods that `auto` inlines. Alone, `map` is slower as a loop on Hermes, and `some` and `every` lose most on V8. */
const FASTER_AS_LOOPS = new Set(['forEach', 'find', 'findIndex', 'findLast', 'findLastIndex']);

interface Unmarked {
  kind: string;
  body?: t.Function;
  isImported?: boolean;
  isSoleTarget?: boolean;
}

/** The option `auto`: decides which unmarked calls to inline, mostly by size. */
export class Auto {
  /** Whether imported functions may be inlined. False under a test runner, which may mock any module. */
  readonly crossesFiles: boolean;
  private readonly small = new Map<t.Function, boolean>();

  constructor(
    private readonly engine: Engine,
    private readonly maxSize: number,
  ) {
    this.crossesFiles = !engine.toolchain.jest && !engine.toolchain.mocks;
  }

  wants({ node }: Site, { kind, body, isImported, isSoleTarget }: Unmarked): boolean {
    if (kind === 'array method') return !!PICKED.of(node);
    // A method needs a guard, which only pays if the code shows the one method that is nearly always called.
    if (kind === 'member') return !!isSoleTarget && this.isSmallMethod(body!);
    if (!body || !this.isSmall(body)) return false;
    if (!isImported) return true;
    const defaultsSize = sizeOf(body) - sizeOf(body.body) - body.params.length;
    return this.crossesFiles && this.engine.inliner.depth <= MAX_IMPORTED_DEPTH && defaultsSize <= this.maxSize;
  }

  /** Whether to consider an unmarked method call: a private one anywhere, as it needs no guard, and others in loops. */
  looksAtMethod({ around, ancestors = [] }: Site, key: string): boolean {
    if (this.engine.inliner.isPasting) return false;
    return key.startsWith('#') || ancestors.slice(ancestors.lastIndexOf(around.activation) + 1).some(isLoop);
  }

  isSmall(fn: t.Function): boolean {
    if (!this.small.has(fn)) this.small.set(fn, sizeOf(fn.body) <= this.maxSize);
    return this.small.get(fn)!;
  }

  /** Excludes a method that is empty or starts with `throw`, since that is meant to be overridden. */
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
}

/** The `x` of `x;`, `const a = x` or `return x`. Inside a larger expression, a loop would need temporaries. */
function wholeValueOf(node: t.Node): t.Node | null | undefined {
  if (node.type === 'ExpressionStatement') return node.expression;
  return node.type === 'VariableDeclarator' ? node.init : node.type === 'ReturnStatement' ? node.argument : undefined;
}
