import type * as t from '@babel/types';
import { Flag, hasFlag, setFlags, variableOf } from '../ast/annotations';
import { call, declare, literal, member, object, property, reference } from '../ast/build';
import { createTemporary, type Variable } from '../ast/variable';
import { helperReference, type Helper } from '../expand/helpers';

/** The value of `Frame.exit` after the loop's body has thrown. */
export const THROWN = 1;

/** The variables that stand in for the generator object of one inlined generator. Tidying removes the unused ones. */
export class Frame {
  /** The label around the generator's whole body. */
  readonly done = createTemporary('done', 'label');
  /** Zero until the loop's body leaves the loop. Then `THROWN`, or the number of the jump that it took. */
  readonly exit = createTemporary('exit', 'let');
  /** The error that the loop's body threw. */
  readonly thrown = createTemporary('thrown', 'let');
  /** The `if (isSuspended)` after each `yield*`. If that iterator yields when closed, the generator never resumes. */
  readonly suspensions = new Set<t.Node>();
  /** Holds `isSuspended` and `result`. It is an object, so that the run-time helpers can write them. */
  private readonly state: Variable = createTemporary('generator');

  constructor(private readonly site: t.Node) {}

  field(key: 'isSuspended' | 'result'): t.MemberExpression {
    return setFlags(member(reference(this.state), key), Flag.OwnData);
  }

  /** Calls a run-time helper on the iterable. */
  wrap(helper: (isPlain: boolean) => Helper, iterable: t.Expression): t.Expression {
    const callee = helperReference(helper(hasFlag(this.site, Flag.PlainReads)));
    return setFlags(call(callee, [iterable, reference(this.state)]), Flag.Decided);
  }

  /** Whether `node` is a call that `wrap` built. Until loops are wrapped in `suspendable`, that means a `yield*`. */
  isDelegation(node: t.Node): boolean {
    return node.type === 'CallExpression' && node.arguments.some((each) => variableOf(each) === this.state);
  }

  declarations(): t.Statement[] {
    const state = object([property('isSuspended', literal(false)), property('result', literal(undefined))]);
    return [declare(this.exit, literal(0)), declare(this.thrown), declare(this.state, state)];
  }
}
