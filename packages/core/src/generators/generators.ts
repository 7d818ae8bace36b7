import type * as t from '@babel/types';
import { isTimeless } from '../analyse/effects';
import { Flag, hasFlag, pinnedNamesOf, setFlags, variableOf } from '../ast/annotations';
import { returns } from '../ast/build';
import { clone } from '../ast/clone';
import { replacing } from '../ast/comments';
import { isCall, unwrap, type Call, type InlinedBody, type PlainFunction } from '../ast/nodes';
import type { Surroundings } from '../ast/surroundings';
import type { Variable } from '../ast/variable';
import { containsOwn, walk } from '../ast/walk';
import type { GrowthLimit } from '../decide/growth';
import { GENERATES, type Consumer } from '../expand/consumer';
import type { Site } from '../expand/site';
import { leavesRoom } from '../place/room';
import type { Skip } from '../report/catalogue';
import { tidy } from '../tidy/tidy';
import { pathsTo, resumersOf } from './closing';
import { Frame } from './frame';
import { fuseLoop } from './fuse';
import { disownYields, yieldEach, yieldOf, type Place } from './yields';

/** Notes on a call that it makes a generator. */
export function noteGenerator(call: t.Node, { params }: PlainFunction): void {
  const isQuiet = (param: t.Node): boolean =>
    param.type === 'AssignmentPattern'
      ? isQuiet(param.left) && isTimeless(param.right)
      : (param.type === 'RestElement' ? param.argument : param).type === 'Identifier';
  GENERATES.set(call, { isLazy: params.every(isQuiet) });
}

/** Offers the call in the head of a `for…of` or a `yield*` once more, with its consumer. */
export class Generators {
  constructor(
    private readonly offer: (site: Site) => t.Expression | undefined,
    private readonly place: Place,
    private readonly growth: GrowthLimit,
  ) {}

  /** The statements that take the place of a loop and its labels. */
  loop(loop: t.ForOfStatement, labels: Variable[], around: Surroundings): t.Statement[] | undefined {
    const call = waitingCall(loop.right);
    if (!call || loop.await || !leavesRoom(loop, 'right') || pinnedNamesOf(loop)) return undefined;
    const frame = new Frame(call);
    disownYields(call, frame);
    const consumer: Consumer = {
      loop,
      take: (statements) =>
        fuseLoop(statements, { loop, labels, around, frame, place: this.place, growth: this.growth }),
      passOn: (iterable) => [yieldEach(iterable), returns(null)],
    };
    const fused = whileYieldsWrite(loop, () => this.attempt(loop, 'right', call, around, consumer));
    const owns = ({ pasted, removable }: Variable): boolean => pasted && !removable;
    return fused && replacing(loop, tidy(fused.body.body, { owns }));
  }

  /** `yield* inner()` is the body of `inner`, yields and all, unless that can go on once it is closed. */
  delegation(node: t.YieldExpression, { around, room }: Site): t.Expression | undefined {
    const call = waitingCall(node.argument!);
    const { activation } = around;
    if (!call || !room || ('generator' in activation && activation.generator && activation.async)) return undefined;
    const yields = (each: t.Node): boolean => containsOwn(each, ({ type }) => type === 'YieldExpression');
    const take: Consumer['take'] = (statements): t.Statement[] | Skip => {
      // Each statement on the way to a yield counts as one, so that one in the head of a loop does.
      const paths = pathsTo(statements, yields).map((path) =>
        delegates(path.at(-1)!) ? [...path, DELEGATION, DELEGATION] : path,
      );
      return paths.some((path) => resumersOf(path).length > 0)
        ? {
            code: 'UNSUPPORTED_BODY',
            detail: 'a `try` that lets it go on once it is closed, and is consumed by `yield*`',
          }
        : statements;
    };
    return this.attempt(node, 'argument', call, around, { take, passOn: (each) => [returns(yieldOf(each, true))] });
  }

  /** Pasting uses up the arguments, so a failed attempt leaves a copy in the call's place. */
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

/** Stands for a `yield*`, which closes an iterator as a loop does. */
const DELEGATION = yieldEach(yieldOf({ type: 'NullLiteral' }));

function delegates(node: t.Node): boolean {
  return node.type !== 'TryStatement' && containsOwn(node, (each) => each.type === 'YieldExpression' && each.delegate);
}

function waitingCall(expression: t.Node): Call | undefined {
  const node = unwrap(expression);
  return isCall(node) && GENERATES.of(node) && !hasFlag(node, Flag.Decided) ? node : undefined;
}

/** While the generator is tidied, its yields stand for the loop's body, and so may write what that does. */
function whileYieldsWrite<Result>({ left, body }: t.ForOfStatement, work: () => Result): Result {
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
