import type * as t from '@babel/types';
import type { Call } from '../ast/nodes';
import type { Surroundings } from '../ast/surroundings';
import type { Consumer } from './consumer';

/** What may run a getter or a setter. */
export type Access = t.MemberExpression | t.AssignmentExpression | t.UpdateExpression;

/** An expression that a plugin may replace. Its own operands are rewritten already. */
export interface Site {
  node: Call | t.NewExpression | t.TaggedTemplateExpression | t.AwaitExpression | t.YieldExpression | Access;
  around: Surroundings;
  /** Whether statements can be placed here. */
  room: boolean;
  /** The nodes around it, innermost last, for as long as it is on offer. */
  ancestors?: readonly t.Node[];
  /** Given when a call that makes a generator is offered again, by what takes its values. */
  consumer?: Consumer;
}
