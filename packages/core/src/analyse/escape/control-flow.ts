// A forward data-flow analysis over the syntax tree: carries a state along every path, and joins where paths meet.
import type * as t from '@babel/types';
import { variableOf } from '../../ast/annotations';
import { isLoop, isUsing } from '../../ast/nodes';
import type { Variable } from '../../ast/variable';
import { join, type State } from './points-to';
import type { Role } from './uses';

/** A branching statement or a loop around a step, and the branch that the step is in. */
export interface Enclosure {
  node: t.Node;
  part: t.Node;
}

/** The unit of the analysis: a simple statement, a declarator, or an expression in the head of a statement. */
export interface Step {
  node: t.Node;
  role: Role;
  /** If code can be inserted just before the step: the statement or declarator to insert it in front of. */
  anchor: t.Node | undefined;
  enclosures: Enclosure[];
  /** How many jumps out of the analysed statements, such as `return`s, precede the step. */
  exits: number;
}

/** The transfer functions: how code changes the state. */
export interface Transfer {
  /** Returns the states that a step goes through, ending with the state after the step. */
  step(step: Step, state: State): State[];
  /** The state on the path where a test has the given result. */
  narrow(test: t.Expression, truth: boolean, state: State | undefined, branch?: t.IfStatement): State | undefined;
}

/** The target of a `break` or `continue`, with the joined states at those jumps. */
interface JumpTarget {
  node: t.Node;
  atBreak?: State;
  atContinue?: State;
}

type MaybeState = State | undefined;

export class ControlFlow {
  /** The state at the top of each loop, so that an inner loop does not start over in each pass over an outer one. */
  private readonly loopHeads = new Map<t.Node, MaybeState>();
  private readonly targets: JumpTarget[] = [];
  /** For each enclosing `try`, the join of all the states in which its code may throw. */
  private readonly atThrow: MaybeState[] = [];
  private readonly exits = new Set<t.Node>();
  private enclosures: Enclosure[] = [];

  constructor(private readonly transfer: Transfer) {}

  list(statements: t.Statement[], state: MaybeState): MaybeState {
    return statements.reduce((current, statement) => this.statement(statement, current), state);
  }

  private statement(node: t.Statement, state: MaybeState): MaybeState {
    if (!state) return undefined;
    if (isLoop(node)) return this.loop(node, state);
    switch (node.type) {
      case 'BlockStatement':
        return this.list(node.body, state);
      case 'VariableDeclaration':
        if (isUsing(node)) return this.step(node, state, 'value', node);
        return node.declarations.reduce<MaybeState>((current, each) => this.step(each, current, 'value', each), state);
      case 'IfStatement': {
        const tested = this.step(node.test, state, 'test', node);
        const [whenTrue, whenFalse] = [true, false].map((truth) =>
          this.transfer.narrow(node.test, truth, tested, node),
        );
        return join(
          this.branch(node, node.consequent, whenTrue),
          node.alternate ? this.branch(node, node.alternate, whenFalse) : whenFalse,
        );
      }
      case 'LabeledStatement': {
        const target: JumpTarget = { node };
        return join(
          this.withTarget(target, () => this.statement(node.body, state)),
          target.atBreak,
        );
      }
      case 'SwitchStatement':
        return this.switch(node, state);
      case 'TryStatement':
        return this.try(node, state);
      case 'BreakStatement':
      case 'ContinueStatement':
        return this.jump(node, state);
      case 'ReturnStatement':
      case 'ThrowStatement':
        this.step(node, state, 'value', node);
        return void this.exits.add(node);
      default:
        return this.step(node, state, 'value', node);
    }
  }

  private step(node: t.Node | null | undefined, state: MaybeState, role: Role, anchor?: t.Node): MaybeState {
    if (!node || !state) return state;
    const states = this.transfer.step(
      { node, role, anchor, enclosures: this.enclosures, exits: this.exits.size },
      state,
    );
    for (const each of states) this.atThrow.forEach((known, index) => (this.atThrow[index] = join(known, each)));
    return states.at(-1);
  }

  private enclosed(node: t.Node, part: t.Node, follow: () => MaybeState): MaybeState {
    const outer = this.enclosures;
    this.enclosures = [...outer, { node, part }];
    const state = follow();
    this.enclosures = outer;
    return state;
  }

  private branch(node: t.Node, part: t.Statement, state: MaybeState): MaybeState {
    return this.enclosed(node, part, () => this.statement(part, state));
  }

  private withTarget(target: JumpTarget, follow: () => MaybeState): MaybeState {
    this.targets.push(target);
    const state = follow();
    this.targets.pop();
    return state;
  }

  /** A jump whose target is outside the analysed statements counts as an exit. */
  private jump(node: t.BreakStatement | t.ContinueStatement, state: State): undefined {
    const label: Variable | undefined = node.label ? variableOf(node.label) : undefined;
    const isBreak = node.type === 'BreakStatement';
    const at = this.targets.findLastIndex(({ node: each }) =>
      each.type === 'LabeledStatement' ? variableOf(each.label) === label : !label && (isBreak || isLoop(each)),
    );
    if (at < 0) return void this.exits.add(node);
    const target = this.targets.slice(at).find((each) => isBreak || isLoop(each.node))!;
    const key = isBreak ? 'atBreak' : 'atContinue';
    target[key] = join(target[key], state);
  }

  private loop(node: t.Loop, entry: State): MaybeState {
    const first = node.type === 'ForStatement' ? node.init : 'right' in node ? node.right : undefined;
    let head = join(this.loopHeads.get(node), this.step(first, entry, 'value'));
    for (;;) {
      const target: JumpTarget = { node };
      const test = (state: MaybeState): MaybeState => {
        if (node.type === 'ForInStatement' || node.type === 'ForOfStatement')
          return this.step(node.left, (target.atBreak = join(target.atBreak, state)), 'target');
        if (!node.test) return state;
        const tested = this.step(node.test, state, 'test');
        target.atBreak = join(target.atBreak, this.transfer.narrow(node.test, false, tested));
        return this.transfer.narrow(node.test, true, tested);
      };
      const end = this.enclosed(node, node, () => {
        const isTestLast = node.type === 'DoWhileStatement';
        const start = isTestLast ? head : test(head);
        const done = join(
          this.withTarget(target, () => this.statement(node.body, start)),
          target.atContinue,
        );
        return isTestLast ? test(done) : this.step('update' in node ? node.update : undefined, done, 'value');
      });
      this.loopHeads.set(node, head);
      if (join(head, end) === head) return target.atBreak;
      head = join(head, end);
    }
  }

  private switch(node: t.SwitchStatement, entry: State): MaybeState {
    let tested = this.step(node.discriminant, entry, 'value', node);
    let start = tested;
    for (const { test } of node.cases) start = join(start, (tested = this.step(test, tested, 'value')));
    const target: JumpTarget = { node };
    const end = this.withTarget(target, () =>
      node.cases.reduce<MaybeState>(
        (falling, each) => this.enclosed(node, each, () => this.list(each.consequent, join(start, falling))),
        undefined,
      ),
    );
    return join(join(end, target.atBreak), node.cases.every(({ test }) => test) ? start : undefined);
  }

  private try(node: t.TryStatement, entry: State): MaybeState {
    const { block, handler, finalizer } = node;
    const at = this.atThrow.push(entry) - 1;
    let end = this.branch(node, block, entry);
    if (handler) end = join(end, this.branch(node, handler.body, this.step(handler.param, this.atThrow[at], 'target')));
    const any = this.atThrow.pop();
    if (!finalizer) return end;
    const last = this.branch(node, finalizer, any);
    // A `break` or `continue` out of the `try` runs the finalizer on its way.
    for (const target of this.targets)
      Object.assign(target, { atBreak: join(target.atBreak, last), atContinue: join(target.atContinue, last) });
    return last;
  }
}
