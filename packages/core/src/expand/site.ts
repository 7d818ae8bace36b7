import type * as t from '@babel/types';
import type { Call, Member } from '../ast/nodes';
import type { Surroundings } from '../ast/surroundings';
import type { Consumer } from './consumer';

/** An expression that may run a getter or a setter. */
export type Access = Member | t.AssignmentExpression | t.UpdateExpression;

/** An expression that a plugin may replace. Its own operands are rewritten already. */
export interface Site {
  node: Call | t.NewExpression | t.TaggedTemplateExpression | t.AwaitExpression | t.YieldExpression | Access;
  around: Surroundings;
  /** Whether statements can be placed before the site. False in a parameter's default, for example. */
  room: boolean;
  /** The nodes around it, innermost last. The walk reuses this list, so do not keep it. */
  ancestors?: readonly t.Node[];
  /** A generator's call is offered a second time, with the `for…of` or `yield*` that consumes it. */
  consumer?: Consumer;
}
