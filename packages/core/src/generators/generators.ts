import type * as t from '@babel/types';
import { isMovable } from '../analyse/effects';
import { Flag, hasFlag, pinnedNamesOf, setFlags, variableOf } from '../ast/annotations';
import { returns } from '../ast/build';
import { clone } from '../ast/clone';
import { replacing } from '../ast/comments';
import { isCall, unwrap, type Call, type InlinedBody, type PlainFunction } from '../ast/nodes';
import type { Surroundings } from '../ast/surroundings';
import type { Variable } from '../ast/variable';
import { containsOwn, walk } from '../ast/walk';
import type { Budget } from '../budget/budget';
import { GENERATES, REPEAT_LIMIT, type Consumer } from '../expand/consumer';
import type { Site } from '../expand/site';
import { leavesRoom } from '../place/room';
import type { Skip } from '../report/catalogue';
import { tidy } from '../tidy/tidy';
import { pathsTo, triesThatCancelClosing } from './closing';
import { asIterable } from './collect';
import { Frame } from './frame';
import { fuseLoop } from './fuse';
import { containsYield, markCallersYields, isAsyncGenerator, yieldEach, yieldOf, type Place } from './yields';

/** Marks a call of a generator function. It is lazy if binding its parameters runs no code. */
export function noteGenerator(call: t.Node, { params }: PlainFunction): void {
  const runsNoCode = (param: t.Node): boolean =>
    param.type === 'AssignmentPattern'
      ? runsNoCode(param.left) && isMovable(param.right)
      : (param.type === 'RestElement' ? param.argument : param).type === 'Identifier';
  GENERATES.set(call, { isLazy: params.every(runsNoCode) });
}

/** Inlines a generator call together with its consumer, a `for…of` or a `yield*`. The call cannot be inlined alone. */
export class Generators {
  constructor(
    private readonly offer: (site: Site) => t.Expression | undefined,
    private readonly place: Place,
    private readonly budget: Budget,
  ) {}

  /** The statements that replace a loop and its labels, if its generator can be inlined. */
  loop(loop: t.ForOfStatement, labels: Variable[], around: Surroundings): t.Statement[] | undefined {
    const call = pendingGeneratorCall(loop.right);
    if (!call || loop.await || !leavesRoom(loop, 'right') || pinnedNamesOf(loop)) return undefined;
    const frame = new Frame(call);
    markCallersYields(call, frame);
    const spend = (repeatedSize: number): Skip | undefined =>
      repeatedSize > (REPEAT_LIMIT.of(call) ?? Infinity)
        ? { code: 'GROWTH_LIMIT', detail: 'the body of its loop would be repeated too often' }
        : this.budget.spend({ node: call, around }, { repeatedSize }, hasFlag(call, Flag.Flatten) ? 'file' : 'hard');
    const consumer: Consumer = {
      loop,
      take: (statements) => fuseLoop(statements, { loop, labels, around, frame, place: this.place, spend }),
      passOn: (iterable) => [yieldEach(asIterable(call, iterable)), returns(null)],
    };
    const fused = withLoopWritesAtYields(loop, () => this.attempt(loop, 'right', call, around, consumer));
    const owns = ({ pasted, removable }: Variable): boolean => pasted && !removable;
    return fused && replacing(loop, tidy(fused.body.body, { owns }));
  }

  /** `yield* inner()` becomes the body of `inner`, with its yields, unless `inner` can keep running once closed. */
  delegation(node: t.YieldExpression, { around, room }: Site): t.Expression | undefined {
    const call = pendingGeneratorCall(node.argument!);
    if (!call || !room || isAsyncGenerator(around.activation)) return undefined;
    const take: Consumer['take'] = (statements): t.Statement[] | Skip => {
      // Every statement that contains a yield gets a path, which covers a yield in the head of a loop.
      const paths = pathsTo(statements, containsYield).map((path) =>
        delegates(path.at(-1)!) ? [...path, DELEGATION, DELEGATION] : path,
      );
      return paths.some((path) => triesThatCancelClosing(path).length > 0)
        ? {
            code: 'UNSUPPORTED_BODY',
            detail: 'a `try` that lets it go on once it is closed, and is consumed by `yield*`',
          }
        : statements;
    };
    return this.attempt(node, 'argument', call, around, { take, passOn: (each) => [returns(yieldOf(each, true))] });
  }

  /** Inlining changes the argument nodes, so after a failed attempt a copy of the original call is put back. */
  private attempt<Key extends 'right' | 'argument'>(
    parent: Partial<Record<Key, t.Expression | null>>,
    key: Key,
    call: Call,
    around: Surroundings,
    consumer: Consumer,
  ): InlinedBody | undefined {
    const untouched = clone(call);
    const outcome = this.offer({ node: call, around, room: true, consumer });
    if (!outcome) parent[key] = hasFlag(call, Flag.Decided) ? setFlags(untouched, Flag.Decided) : untouched;
    return outcome as InlinedBody | undefined;
  }
}

/** A `yield*` closes an iterator as a `for…of` does. In a path, this dummy stands for that loop and for its yield. */
const DELEGATION = yieldEach(yieldOf({ type: 'NullLiteral' }));

function delegates(node: t.Node): boolean {
  return node.type !== 'TryStatement' && containsOwn(node, (each) => each.type === 'YieldExpression' && each.delegate);
}

function pendingGeneratorCall(expression: t.Node): Call | undefined {
  const node = unwrap(expression);
  return isCall(node) && GENERATES.of(node) && !hasFlag(node, Flag.Decided) ? node : undefined;
}

/**
 * Runs `work` with the variables that the loop assigns marked `writtenElsewhere`. The generator is tidied before the
 * loop's body replaces its yields, so each yield has to count as a write of them.
 */
function withLoopWritesAtYields<Result>({ left, body }: t.ForOfStatement, work: () => Result): Result {
  const written = new Set<Variable>();
  for (const part of [left, body]) {
    walk(part, (node) => {
      const variable = hasFlag(node, Flag.Write | Flag.Binding) ? variableOf(node) : undefined;
      if (variable?.reassigned && variable.kind !== 'global' && !variable.writtenElsewhere) written.add(variable);
    });
  }
  for (const variable of written) variable.writtenElsewhere = true;
  const result = work();
  for (const variable of written) variable.writtenElsewhere = false;
  return result;
}
