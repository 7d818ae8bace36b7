// Works out which fresh objects the variables of a web may hold at each step, and where one gets out.
import type * as t from '@babel/types';
import { constantOf, isNothing } from '../analyse/constants';
import { variableOf } from '../ast/annotations';
import { FALLBACK, receiverOf, TEST } from '../ast/guards';
import { unwrap, variableRead } from '../ast/nodes';
import type { Variable } from '../ast/variable';
import { walk } from '../ast/walk';
import { assigned, contentsOf, holding, isFresh, narrowed, outdated, type Content, type State } from './holdings';
import type { Blueprint } from './kinds';
import { Paths, type Follower, type Step } from './paths';
import { comparedToNothing, outcomesOf, storeOf, usesIn, type Use } from './uses';
import type { Web } from './webs';

export interface Rules {
  blueprintOf(source: t.Expression): Blueprint | undefined;
  /** Whether the object that `source` made stays fresh through a use. */
  survives(source: t.Expression, use: Use): boolean;
  /** Each variable has fields of its own, so what happens through one is lost on its aliases. */
  isTakenApart: boolean;
}

export interface Visit extends Step {
  uses: Use[];
  escapes: Use[];
  before: State;
  /** Once what gets out in this step has done so. */
  during: State;
}

export class Flow implements Follower {
  /** The steps that use the web, as they were last reached: with all that can flow there. */
  readonly visits = new Map<t.Node, Visit>();
  /** The guards that were met, and whether each surely holds or fails. */
  readonly verdicts = new Map<t.IfStatement | t.ConditionalExpression, boolean | undefined>();
  private readonly uses = new Map<t.Node, Use[]>();
  private readonly receivers = new Map<t.Node, Variable | undefined>();
  private readonly tracked: ReadonlySet<Variable | undefined>;

  constructor(
    private readonly web: Web,
    private readonly rules: Rules,
  ) {
    this.tracked = new Set(web.locals.keys());
    const parameters = [...web.locals].filter(([, { isParameter }]) => isParameter);
    new Paths(this).list(web.statements, new Map(parameters.map(([variable]) => [variable, holding('other')])));
  }

  step(step: Step, before: State): State[] {
    const { node } = step;
    if (!this.uses.has(node)) this.uses.set(node, usesIn(node, this.tracked, step.role));
    const uses = this.uses.get(node)!;
    const store = step.anchor === node ? storeOf(node) : undefined;
    const target = store && variableOf(store.target);
    if (uses.length === 0 && !this.tracked.has(target)) return [before];

    const { isTakenApart } = this.rules;
    let during = before;
    const escapes: Use[] = [];
    const getsOut = (use: Use): boolean =>
      !escapes.includes(use) &&
      (isTakenApart || !use.behind.some((guard) => this.verdict(guard, during))) &&
      contentsOf(before, use.variable).some((each) => isFresh(each) && !this.rules.survives(each, use));
    for (let use = uses.find(getsOut); use; use = uses.find(getsOut)) {
      escapes.push(use);
      if (!contentsOf(during, use.variable).some(isFresh)) continue;
      const left = contentsOf(during, use.variable).filter((each) => each === 'stale');
      during = assigned(
        outdated(during, use.variable, isTakenApart ? 'stale' : 'other'),
        use.variable,
        ['other', ...left],
        [],
      );
    }
    for (const use of uses) {
      if (isTakenApart && use.type === 'write') during = outdated(during, use.variable, 'stale');
      for (const guard of use.behind) this.verdicts.set(guard, this.verdict(guard, during));
    }
    this.visits.set(node, { ...step, uses, escapes, before, during });
    return this.tracked.has(target) ? [during, this.stored(during, target!, store!.value)] : [during];
  }

  narrow(
    expression: t.Expression,
    truth: boolean,
    state: State | undefined,
    branch?: t.IfStatement,
  ): State | undefined {
    const test = unwrap(expression);
    if (state && branch && TEST.of(test) && this.tracked.has(this.receiverOf(branch))) {
      this.verdicts.set(branch, this.verdict(branch, state));
      return narrowed(state, this.receiverOf(branch), (each) => this.outcome(test, each) !== !truth);
    }
    if (test.type === 'UnaryExpression' && test.operator === '!') return this.narrow(test.argument, !truth, state);
    if (test.type === 'LogicalExpression' && test.operator === (truth ? '&&' : '||'))
      return this.narrow(test.right, truth, this.narrow(test.left, truth, state));
    const compared = comparedToNothing(test);
    const { operator = '!=', right } = (compared ? test : {}) as Partial<t.BinaryExpression>;
    const isMeant = (each: Content): boolean =>
      operator.length === 3 ? each === String(constantOf(right!)!.value) : each === 'null' || each === 'undefined';
    const isEqual = truth === operator.startsWith('=');
    const isUnknown = (each: Content): boolean => each === 'other' || each === 'stale';
    return narrowed(state, variableRead(compared ?? test), (each) => isUnknown(each) || isMeant(each) === isEqual);
  }

  private stored(state: State, target: Variable, value: t.Expression | null | undefined): State {
    const outcomes = value ? outcomesOf(value) : [];
    const copied = outcomes.flatMap((each) => (this.tracked.has(variableRead(each)) ? variableRead(each)! : []));
    const contents = outcomes.flatMap((each): Content[] => {
      if (this.web.sources.has(each)) return [each];
      if (this.tracked.has(variableRead(each))) return contentsOf(state, variableRead(each)!);
      return [isNothing(each) ? (String(constantOf(each)!.value) as Content) : 'other'];
    });
    return assigned(state, target, value ? contents : ['undefined'], copied);
  }

  /** What the test of a guard gives for a receiver with this content. */
  private outcome(test: t.Node, content: Content): boolean | undefined {
    const { guard, target } = TEST.of(test)!;
    const method = isFresh(content) ? this.rules.blueprintOf(content)?.methodAt(guard.key) : undefined;
    return method === target.member && target.isDoubted ? undefined : method && method === target.member;
  }

  private verdict(branch: t.IfStatement | t.ConditionalExpression, state: State): boolean | undefined {
    const receiver = this.receiverOf(branch);
    const outcomes = new Set(receiver && contentsOf(state, receiver).map((each) => this.outcome(branch.test, each)));
    return outcomes.size === 1 ? [...outcomes][0] : undefined;
  }

  /** An object that is still fresh at the fallback was so when its method was looked up. */
  private receiverOf(branch: t.IfStatement | t.ConditionalExpression): Variable | undefined {
    if (!this.receivers.has(branch) && branch.alternate && (branch.test as t.BinaryExpression).operator === '===') {
      walk(branch.alternate, (node) => {
        if (!this.receivers.has(branch) && FALLBACK.of(node) === TEST.of(branch.test)!.guard)
          this.receivers.set(branch, variableRead(receiverOf(node as t.CallExpression)));
        return !this.receivers.has(branch);
      });
    }
    return this.receivers.get(branch);
  }
}
