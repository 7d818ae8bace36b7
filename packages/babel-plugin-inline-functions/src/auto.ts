import type * as t from '@babel/types';
import type { Engine, Site } from '@inline/core';
import { analyseFunction } from '@inline/core/analyse';
import { isLoop, isPasted, isPlainFunction, sizeOf, walk } from '@inline/core/ast';
import { PICKED, stepAt } from './arrays/chain';

/** On a cycle, a copy brings calls of imports with it, and each level multiplies the copies. */
const MAX_IMPORTED_DEPTH = 1;

/** As lone loops, `map` and `filter` are slower on Hermes, and `reduce`, `some` and `every` on V8. */
const FASTER_AS_LOOPS = new Set(['forEach', 'find', 'findIndex', 'findLast', 'findLastIndex']);

interface Unmarked {
  kind: 'function' | 'member' | 'array method';
  body?: t.Function;
  isImported?: boolean;
  isOnlyLikely?: boolean;
}

/** The option `auto`: the policy's answer for code without a mark. It goes by size. */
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

  wants({ node }: Site, { kind, body, isImported, isOnlyLikely }: Unmarked): boolean {
    if (kind === 'array method') return !!PICKED.of(node);
    // A guard is worth its bytes where the source shows which method it will nearly always find.
    if (kind === 'member') return !!isOnlyLikely && this.isSmallMethod(body!);
    if (!body || !this.isSmall(body)) return false;
    if (!isImported) return true;
    const defaultsSize = sizeOf(body) - sizeOf(body.body) - body.params.length;
    return this.crossesFiles && this.engine.inliner.depth <= MAX_IMPORTED_DEPTH && defaultsSize <= this.maxSize;
  }

  /** A private method needs no guard. Any other is only taken in a loop. */
  looksAtMethod({ around, ancestors = [] }: Site, key: string): boolean {
    if (this.engine.inliner.isPasting) return false;
    return key.startsWith('#') || ancestors.slice(ancestors.lastIndexOf(around.activation) + 1).some(isLoop);
  }

  isSmall(fn: t.Function): boolean {
    if (!this.small.has(fn)) this.small.set(fn, sizeOf(fn.body) <= this.maxSize);
    return this.small.get(fn)!;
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
}

/** Elsewhere a loop would need temporaries for the operands around it. */
function wholeValueOf(node: t.Node): t.Node | null | undefined {
  if (node.type === 'ExpressionStatement') return node.expression;
  return node.type === 'VariableDeclarator' ? node.init : node.type === 'ReturnStatement' ? node.argument : undefined;
}
