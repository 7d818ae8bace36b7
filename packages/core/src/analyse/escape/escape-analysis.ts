// Escape analysis: which allocations the variables of an alias group may hold at each step, and where one escapes.
//
//     const p = { x }; use(p.x); if (a) log(p);    →    `p` holds the literal throughout, and escapes in `log(p)`
import type * as t from '@babel/types';
import { variableOf } from '../../ast/annotations';
import { FALLBACK, receiverOf, TEST } from '../../ast/guards';
import { unwrap, variableRead } from '../../ast/nodes';
import type { Variable } from '../../ast/variable';
import { walk } from '../../ast/walk';
import { constantOf, isNothing } from '../constants';
import type { AliasGroup } from './alias-groups';
import type { Blueprint } from './classes';
import { ControlFlow, type Step, type Transfer } from './control-flow';
import {
  assigned,
  isAllocation,
  narrowed,
  pointsTo,
  valuesOf,
  withAliasesSetTo,
  type Allocation,
  type State,
  type Value,
} from './points-to';
import { nullCheckedBy, outcomesOf, storeOf, usesIn, type Use } from './uses';

export interface EscapeRules {
  blueprintOf(allocation: Allocation): Blueprint | undefined;
  /** Whether the object gets through a use without escaping. */
  survives(allocation: Allocation, use: Use): boolean;
  /** Each variable will have its own copy of the fields, so a write or an escape makes its aliases stale. */
  copiesFields: boolean;
}

export interface AnalysedStep extends Step {
  uses: Use[];
  /** The uses at which an object escapes. */
  escapes: Use[];
  before: State;
  /** After the step's escapes and writes, and before its assignment. */
  during: State;
  after: State;
}

type Guard = t.IfStatement | t.ConditionalExpression;

export class EscapeAnalysis implements Transfer {
  /** The reachable steps that mention the group. A step in a loop has the states of all iterations. */
  readonly steps = new Map<t.Node, AnalysedStep>();
  /** For each guard on a tracked receiver: whether it always passes, always fails, or may do either. */
  readonly verdicts = new Map<Guard, boolean | undefined>();
  private readonly uses = new Map<t.Node, Use[]>();
  private readonly receivers = new Map<t.Node, Variable | undefined>();
  private readonly tracked: ReadonlySet<Variable | undefined>;

  constructor(
    private readonly group: AliasGroup,
    private readonly rules: EscapeRules,
  ) {
    this.tracked = new Set(group.locals.keys());
    const parameters = [...group.locals].filter(([, { isParameter }]) => isParameter);
    const entry = new Map(parameters.map(([variable]) => [variable, pointsTo('other')]));
    new ControlFlow(this).list(group.statements, entry);
  }

  step(step: Step, before: State): State[] {
    const { node } = step;
    if (!this.uses.has(node)) this.uses.set(node, usesIn(node, this.tracked, step.role));
    const uses = this.uses.get(node)!;
    const store = step.anchor === node ? storeOf(node) : undefined;
    const target = store && variableOf(store.target);
    if (uses.length === 0 && !this.tracked.has(target)) return [before];

    const { copiesFields } = this.rules;
    let during = before;
    const escapes: Use[] = [];
    const isNewEscape = (use: Use): boolean =>
      !escapes.includes(use) &&
      (copiesFields || !use.failedGuards.some((guard) => this.verdict(guard, during))) &&
      valuesOf(before, use.variable).some((each) => isAllocation(each) && !this.rules.survives(each, use));
    // Search again after each escape: a guard may now fail, which makes earlier uses in its fallback reachable.
    for (let use = uses.find(isNewEscape); use; use = uses.find(isNewEscape)) {
      escapes.push(use);
      during = this.escaped(during, use.variable);
    }
    for (const use of uses) {
      if (copiesFields && use.type === 'write') during = withAliasesSetTo(during, use.variable, 'stale');
      for (const guard of use.failedGuards) this.verdicts.set(guard, this.verdict(guard, during));
    }
    const after = this.tracked.has(target) ? this.stored(during, target!, store!.value) : during;
    this.steps.set(node, { ...step, uses, escapes, before, during, after });
    return [during, after];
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
      return narrowed(state, this.receiverOf(branch), (each) => this.guardResult(test, each) !== !truth);
    }
    if (test.type === 'UnaryExpression' && test.operator === '!') return this.narrow(test.argument, !truth, state);
    if (test.type === 'LogicalExpression' && test.operator === (truth ? '&&' : '||'))
      return this.narrow(test.right, truth, this.narrow(test.left, truth, state));
    // For an allocation, `null` or `undefined`, `if (p)` means `if (p != null)`.
    const checked = nullCheckedBy(test);
    const { operator = '!=', right } = (checked ? test : {}) as Partial<t.BinaryExpression>;
    const equalsRight = (each: Value): boolean =>
      operator.length === 3 ? each === String(constantOf(right!)!.value) : each === 'null' || each === 'undefined';
    const isEqual = truth === operator.startsWith('=');
    const isUnknown = (each: Value): boolean => each === 'other' || each === 'stale';
    return narrowed(state, variableRead(checked ?? test), (each) => isUnknown(each) || equalsRight(each) === isEqual);
  }

  private escaped(state: State, variable: Variable): State {
    const values = valuesOf(state, variable);
    if (!values.some(isAllocation)) return state;
    const next = withAliasesSetTo(state, variable, this.rules.copiesFields ? 'stale' : 'other');
    return assigned(next, variable, values.includes('stale') ? ['other', 'stale'] : ['other'], []);
  }

  private stored(state: State, target: Variable, value: t.Expression | null | undefined): State {
    const outcomes = value ? outcomesOf(value) : [];
    const copied = outcomes.flatMap((each) => (this.tracked.has(variableRead(each)) ? variableRead(each)! : []));
    const values = outcomes.flatMap((each): Value[] => {
      if (this.group.allocations.has(each)) return [each];
      if (this.tracked.has(variableRead(each))) return valuesOf(state, variableRead(each)!);
      return [isNothing(each) ? (String(constantOf(each)!.value) as Value) : 'other'];
    });
    return assigned(state, target, value ? values : ['undefined'], copied);
  }

  /** What the test of a guard gives for this receiver, if that is known. */
  private guardResult(test: t.Node, receiver: Value): boolean | undefined {
    const { guard, target } = TEST.of(test)!;
    const method = isAllocation(receiver) ? this.rules.blueprintOf(receiver)?.methodAt(guard.key) : undefined;
    return method === target.member && target.mayBeReplaced ? undefined : method && method === target.member;
  }

  private verdict(guard: Guard, state: State): boolean | undefined {
    const receiver = this.receiverOf(guard);
    const results = new Set(receiver && valuesOf(state, receiver).map((each) => this.guardResult(guard.test, each)));
    return results.size === 1 ? [...results][0] : undefined;
  }

  /** The guard's receiver, read from its fallback. If it has not escaped there, it had not at the method lookup. */
  private receiverOf(guard: Guard): Variable | undefined {
    if (!this.receivers.has(guard) && guard.alternate && (guard.test as t.BinaryExpression).operator === '===') {
      walk(guard.alternate, (node) => {
        if (!this.receivers.has(guard) && FALLBACK.of(node) === TEST.of(guard.test)!.guard)
          this.receivers.set(guard, variableRead(receiverOf(node as t.CallExpression)));
        return !this.receivers.has(guard);
      });
    }
    return this.receivers.get(guard);
  }
}
