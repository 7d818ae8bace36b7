// Follows every path through some statements, carrying what the variables of a web may hold.
import type * as t from '@babel/types';
import { variableOf } from '../ast/annotations';
import { isLoop, isUsing } from '../ast/nodes';
import type { Variable } from '../ast/variable';
import { join, type State } from './holdings';
import type { Role } from './uses';

/** A statement around a step, and the part of it that the step is in. */
export interface Enclosure {
  node: t.Node;
  part: t.Node;
}

/** What runs in one go: a simple statement, a declarator, or an expression in the head of a statement. */
export interface Step {
  node: t.Node;
  role: Role;
  /** The statement or declarator before which more can be put. */
  anchor: t.Node | undefined;
  enclosures: Enclosure[];
  /** How many ways out of the statements stand before it. */
  exits: number;
}

export interface Follower {
  /** Gives the states that a step goes through. The last is the one after it. */
  step(step: Step, state: State): State[];
  /** The state on the path where a test has the given result. */
  narrow(test: t.Expression, truth: boolean, state: State | undefined, branch?: t.IfStatement): State | undefined;
}

interface Target {
  node: t.Node;
  broken?: State;
  continued?: State;
}

type Maybe = State | undefined;

export class Paths {
  private readonly heads = new Map<t.Node, Maybe>();
  private readonly targets: Target[] = [];
  /** For each `try`, all the states from which something may throw. */
  private readonly throws: Maybe[] = [];
  private readonly exits = new Set<t.Node>();
  private enclosures: Enclosure[] = [];

  constructor(private readonly follower: Follower) {}

  list(statements: t.Statement[], state: Maybe): Maybe {
    return statements.reduce((current, statement) => this.statement(statement, current), state);
  }

  private statement(node: t.Statement, state: Maybe): Maybe {
    if (!state) return undefined;
    if (isLoop(node)) return this.loop(node, state);
    switch (node.type) {
      case 'BlockStatement':
        return this.list(node.body, state);
      case 'VariableDeclaration':
        if (isUsing(node)) return this.step(node, state, 'value', node);
        return node.declarations.reduce<Maybe>((current, each) => this.step(each, current, 'value', each), state);
      case 'IfStatement': {
        const tested = this.step(node.test, state, 'test', node);
        const [taken, passed] = [true, false].map((truth) => this.follower.narrow(node.test, truth, tested, node));
        return join(
          this.inside(node, node.consequent, taken),
          node.alternate ? this.inside(node, node.alternate, passed) : passed,
        );
      }
      case 'LabeledStatement': {
        const target: Target = { node };
        return join(
          this.within(target, () => this.statement(node.body, state)),
          target.broken,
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

  private step(node: t.Node | null | undefined, state: Maybe, role: Role, anchor?: t.Node): Maybe {
    if (!node || !state) return state;
    const states = this.follower.step(
      { node, role, anchor, enclosures: this.enclosures, exits: this.exits.size },
      state,
    );
    for (const each of states) this.throws.forEach((known, index) => (this.throws[index] = join(known, each)));
    return states.at(-1);
  }

  private enclosed(node: t.Node, part: t.Node, follow: () => Maybe): Maybe {
    const outer = this.enclosures;
    this.enclosures = [...outer, { node, part }];
    const state = follow();
    this.enclosures = outer;
    return state;
  }

  private inside(node: t.Node, part: t.Statement, state: Maybe): Maybe {
    return this.enclosed(node, part, () => this.statement(part, state));
  }

  private within(target: Target, follow: () => Maybe): Maybe {
    this.targets.push(target);
    const state = follow();
    this.targets.pop();
    return state;
  }

  /** A jump that has no target here leaves the statements for good. */
  private jump(node: t.BreakStatement | t.ContinueStatement, state: State): undefined {
    const label: Variable | undefined = node.label ? variableOf(node.label) : undefined;
    const isBreak = node.type === 'BreakStatement';
    const at = this.targets.findLastIndex(({ node: each }) =>
      each.type === 'LabeledStatement' ? variableOf(each.label) === label : !label && (isBreak || isLoop(each)),
    );
    if (at < 0) return void this.exits.add(node);
    const target = this.targets.slice(at).find((each) => isBreak || isLoop(each.node))!;
    const key = isBreak ? 'broken' : 'continued';
    target[key] = join(target[key], state);
  }

  private loop(node: t.Loop, entry: State): Maybe {
    const first = node.type === 'ForStatement' ? node.init : 'right' in node ? node.right : undefined;
    let head = join(this.heads.get(node), this.step(first, entry, 'value'));
    for (;;) {
      const target: Target = { node };
      const test = (state: Maybe): Maybe => {
        if (node.type === 'ForInStatement' || node.type === 'ForOfStatement')
          return this.step(node.left, (target.broken = join(target.broken, state)), 'target');
        if (!node.test) return state;
        const tested = this.step(node.test, state, 'test');
        target.broken = join(target.broken, this.follower.narrow(node.test, false, tested));
        return this.follower.narrow(node.test, true, tested);
      };
      const end = this.enclosed(node, node, () => {
        const isTestLast = node.type === 'DoWhileStatement';
        const start = isTestLast ? head : test(head);
        const done = join(
          this.within(target, () => this.statement(node.body, start)),
          target.continued,
        );
        return isTestLast ? test(done) : this.step('update' in node ? node.update : undefined, done, 'value');
      });
      // Kept, so that an inner loop does not start from nothing in each round of an outer one.
      this.heads.set(node, head);
      if (join(head, end) === head) return target.broken;
      head = join(head, end);
    }
  }

  private switch(node: t.SwitchStatement, entry: State): Maybe {
    let tested = this.step(node.discriminant, entry, 'value', node);
    let start = tested;
    for (const { test } of node.cases) start = join(start, (tested = this.step(test, tested, 'value')));
    const target: Target = { node };
    const end = this.within(target, () =>
      node.cases.reduce<Maybe>(
        (falling, each) => this.enclosed(node, each, () => this.list(each.consequent, join(start, falling))),
        undefined,
      ),
    );
    return join(join(end, target.broken), node.cases.every(({ test }) => test) ? start : undefined);
  }

  private try(node: t.TryStatement, entry: State): Maybe {
    const { block, handler, finalizer } = node;
    const at = this.throws.push(entry) - 1;
    let end = this.inside(node, block, entry);
    if (handler) end = join(end, this.inside(node, handler.body, this.step(handler.param, this.throws[at], 'target')));
    const any = this.throws.pop();
    if (!finalizer) return end;
    const last = this.inside(node, finalizer, any);
    // Any jump may have come through here.
    for (const target of this.targets)
      Object.assign(target, { broken: join(target.broken, last), continued: join(target.continued, last) });
    return last;
  }
}
