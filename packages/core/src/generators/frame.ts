import type * as t from '@babel/types';
import { Flag, hasFlag, setFlags, variableOf } from '../ast/annotations';
import { call, declare, literal, member, object, property, reference } from '../ast/build';
import { createTemporary, type Variable } from '../ast/variable';
import { helperReference, type Helper } from '../expand/helpers';

/** What is left of one generator once it is fused. Tidying drops whatever has found no use. */
export class Frame {
  /** Around the whole body. */
  readonly done = createTemporary('done', 'label');
  /** Zero until the consumer leaves, and then says how. */
  readonly exit = createTemporary('exit', 'let');
  readonly thrown = createTemporary('thrown', 'let');
  /** The statement after each `yield*`, at which it may stay suspended for good. */
  readonly suspensions = new Set<t.Node>();
  private readonly state: Variable = createTemporary('generator');

  constructor(private readonly site: t.Node) {}

  field(key: 'isSuspended' | 'result'): t.MemberExpression {
    return setFlags(member(reference(this.state), key), Flag.OwnData);
  }

  through(helper: (isPlain: boolean) => Helper, iterable: t.Expression): t.Expression {
    const callee = helperReference(helper(hasFlag(this.site, Flag.PlainReads)));
    return setFlags(call(callee, [iterable, reference(this.state)]), Flag.Decided);
  }

  isDelegation(node: t.Node): boolean {
    return node.type === 'CallExpression' && node.arguments.some((each) => variableOf(each) === this.state);
  }

  declarations(): t.Statement[] {
    const state = object([property('isSuspended', literal(false)), property('result', literal(undefined))]);
    return [declare(this.exit, literal(0)), declare(this.thrown), declare(this.state, state)];
  }
}
