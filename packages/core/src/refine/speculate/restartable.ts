// Finds how far a run of statements gets before its first barrier: unknown code, or a change that cannot be undone.
// Up to there no class can have been patched, and the run can still be abandoned and started again.
//
//     const v = new Vec(p.x, 0); sum += v.x; log(sum); v.add(w);    →    restartable up to the call of `log`
import type * as t from '@babel/types';
import { ASSUMPTIONS, isPlain } from '../../analyse/assumptions';
import { isNothing } from '../../analyse/constants';
import { effectsOf } from '../../analyse/effects';
import { outcomesOf, storeOf } from '../../analyse/escape/uses';
import { typeOf } from '../../analyse/value-types';
import { Flag, hasFlag, variableOf } from '../../ast/annotations';
import { statement } from '../../ast/build';
import { HANDOVER_TEST, TEST, type Guard } from '../../ast/guards';
import { keyOf } from '../../ast/names';
import { isFunction, isLoop, isMember, isPattern, unwrap, variableRead } from '../../ast/nodes';
import { isBreakable } from '../../ast/statements';
import type { Variable } from '../../ast/variable';
import { eachChild } from '../../ast/walk';
import { shapeOf } from '../../tidy/shapes';
import { isBarrier } from '../reads/barriers';
import { isArrayFallback, lookupIn } from './rare-paths';

export interface Rules {
  /** The assumption flags in force. */
  assumed: number;
  /**
   * Set for the code of a region. Its assignments will be undone, and `numberTestsFor` will check its conversions and
   * its reads of the objects that it has made, so none of those is a barrier.
   */
  isHopeful: boolean;
  /** The fields that a `new` sets, if it does nothing else while its class is intact. */
  fieldsOf(node: t.NewExpression): string[] | undefined;
}

/** Whether control gets to a place with no barrier on the way. Undefined if it never gets there. */
type State = boolean | undefined;

/** How often the body of a loop is taken to run. */
export const ITERATIONS = 4;

const join = (one: State, other: State): State => (one === undefined ? other : one && other !== false);

export class Restartable {
  /** The nodes that no barrier comes before, each with a guess at how often it runs. */
  readonly nodes = new Map<t.Node, number>();
  readonly barriers = new Set<t.Node>();
  /** The guards whose lookup is restartable, by the variable that holds the method. Their fallbacks will not run. */
  readonly guards = new Map<Variable | undefined, Guard>();
  /** The state after each statement of the run. */
  readonly states: State[] = [];
  /** For each variable of the run, the keys that are surely own properties of an object that the run has made. */
  private readonly ownKeys = new Map<Variable | undefined, string[] | 'any'>();
  private hasLostKeys = true;
  /** The statements that can be jumped to, innermost last, with the states of those jumps. */
  private readonly targets: { node: t.Statement; breaks?: State; continues?: State }[] = [];
  private depth = 0;

  constructor(
    list: t.Statement[],
    private readonly rules: Rules,
  ) {
    // A store late in a loop may show that a write earlier in it is to an object from elsewhere.
    while (this.hasLostKeys) {
      this.hasLostKeys = false;
      this.barriers.clear();
      list.reduce<State>((state, node, index) => (this.states[index] = this.statement(node, state)), true);
    }
  }

  private list(list: t.Statement[], before: State): State {
    return list.reduce((state, node) => this.statement(node, state), before);
  }

  private statement(node: t.Statement, state: State): State {
    this.record(node, state);
    if (!isBreakable(node) && node.type !== 'LabeledStatement') return this.plainStatement(node, state);
    this.targets.push({ node });
    const after = isLoop(node)
      ? this.loop(node, state)
      : node.type === 'SwitchStatement'
        ? this.cases(node, state)
        : this.statement((node as t.LabeledStatement).body, state);
    return join(after, this.targets.pop()!.breaks);
  }

  private plainStatement(node: t.Statement, state: State): State {
    switch (node.type) {
      case 'BlockStatement':
        return this.list(node.body, state);
      case 'IfStatement': {
        const tested = this.expression(node.test, state);
        const passed = this.statement(node.consequent, tested);
        if (this.takesConsequent(node)) return passed;
        return join(passed, node.alternate ? this.statement(node.alternate, tested) : tested);
      }
      case 'BreakStatement':
      case 'ContinueStatement':
        this.jump(node, state);
        return undefined;
      case 'ReturnStatement':
      case 'ThrowStatement':
        if (node.argument && !(state && isArrayFallback(node))) this.expression(node.argument, state);
        return undefined;
      case 'TryStatement':
      case 'WithStatement':
        // To abandon the run inside a `try` would run its `finally`.
        this.barriers.add(node);
        eachChild(node, (child) => {
          const inner = child.type === 'CatchClause' ? child.body : child;
          if (inner.type.endsWith('Statement')) this.statement(inner as t.Statement, false);
        });
        return state && false;
      default:
        return state && isArrayFallback(node) ? undefined : this.part(node, state);
    }
  }

  private loop(node: t.Loop, before: State): State {
    const target = this.targets.at(-1)!;
    const run = (part: t.Node | null | undefined, state: State): State => (part ? this.expression(part, state) : state);
    const { init, left, right, test, update } = node as Partial<
      Omit<t.ForStatement, 'type'> & Omit<t.ForOfStatement, 'type'>
    >;
    let entry = run(init ?? right, before);
    if (right && !(isPlain(this.rules.assumed) && mayBeOverArray(node))) entry = this.barrier(node, entry);
    const isTestedLast = node.type === 'DoWhileStatement';
    const iterate = (start: State): { exit: State; next: State } => {
      const tested = isTestedLast ? start : run(test ?? left, start);
      const end = this.statement(node.body, tested);
      const next = run(isTestedLast ? test : update, join(end, target.continues));
      return { exit: isTestedLast ? next : tested, next };
    };
    this.depth++;
    const first = iterate(entry);
    const { exit } = entry && first.next === false ? iterate(false) : first;
    this.depth--;
    // A loop is restartable only if each of its iterations is.
    this.record(node, join(entry, first.next));
    if (right && !this.nodes.has(node)) this.barriers.add(node);
    return exit;
  }

  private cases({ discriminant, cases }: t.SwitchStatement, before: State): State {
    const tests = [discriminant, ...cases.flatMap(({ test }) => test ?? [])];
    const entry = tests.reduce((state, test) => this.expression(test, state), before);
    return join(
      entry,
      cases.reduce<State>((state, { consequent }) => this.list(consequent, join(entry, state)), undefined),
    );
  }

  private jump({ type, label }: t.BreakStatement | t.ContinueStatement, state: State): void {
    const isBreak = type === 'BreakStatement';
    const isTarget = (node: t.Statement): boolean =>
      label
        ? node.type === 'LabeledStatement' && variableOf(node.label) === variableOf(label)
        : (isBreak ? isBreakable : isLoop)(node);
    const index = this.targets.findLastIndex(({ node }) => isTarget(node));
    if (index < 0) return;
    const target = isBreak ? this.targets[index] : this.targets.slice(index).find(({ node }) => isLoop(node))!;
    const key = isBreak ? 'breaks' : 'continues';
    target[key] = join(target[key], state);
  }

  /** A statement, or a part of a comma expression. A bail-out can follow either. */
  private part(node: t.Node, before: State): State {
    const [state, lookup] = [this.expression(node, before), lookupIn(node)];
    if (lookup && state) this.guards.set(lookup.method, lookup.guard);
    else if (lookup) this.guards.delete(lookup.method);
    return state;
  }

  /** Takes the operands in their order, and each as if it always ran. */
  private expression(node: t.Node, before: State): State {
    let state = before;
    const run = (child: t.Node | null | undefined): void => {
      if (child) state = this.expression(child, state);
    };
    const store = storeOf(node);
    if (store?.target.type === 'Identifier') {
      run(store.value);
      this.noteStore(store.target, store.value ? this.keysOf(store.value) : 'any');
      return this.record(node, this.own(store.target, state));
    }
    if (store && node.type === 'VariableDeclarator') [store.value, store.target].forEach(run);
    else if (node.type === 'ConditionalExpression') {
      [node.test, node.consequent].forEach(run);
      if (!this.takesConsequent(node)) run(node.alternate);
    } else if (node.type === 'AssignmentExpression' && node.left.type.endsWith('Pattern'))
      [node.right, node.left].forEach(run);
    else if (node.type === 'SequenceExpression') for (const each of node.expressions) state = this.part(each, state);
    else if (!isFunction(node)) eachChild(node, run);
    if (hasFlag(node, Flag.Write | Flag.Binding)) this.noteStore(node, []);
    return this.own(node, state);
  }

  private own(node: t.Node, before: State): State {
    // After a barrier, a `new` may meet a setter on its prototype.
    const isBarrier = this.isBarrier(node) || (!before && node.type === 'NewExpression');
    return this.record(node, isBarrier ? this.barrier(node, before) : before);
  }

  private isBarrier(node: t.Node): boolean {
    const { assumed, isHopeful } = this.rules;
    if (node.type === 'NewExpression') return !this.rules.fieldsOf(node);
    if (node.type === 'AssignmentPattern') return false;
    // Under `plainData`, the loop of an Array method takes its test for a hole to be a read.
    if (node.type === 'BinaryExpression' && node.operator === 'in' && hasFlag(node, Flag.ModeFree))
      return !isPlain(assumed);
    // A variable is saved before the run, so that a write to it can be undone.
    if (hasFlag(node, Flag.Write)) {
      const { opaque } = effectsOf(node);
      return opaque || !hasFlag(node, Flag.Initialised) || (!isHopeful && isBarrier(node, assumed));
    }
    const target = node.type === 'UpdateExpression' ? node.argument : node.type === 'AssignmentExpression' && node.left;
    if (target && target.type === 'MemberExpression') {
      const keys = this.ownKeys.get(variableRead(unwrap(target.object)));
      const converts = node.type === 'UpdateExpression' || (node as t.AssignmentExpression).operator !== '=';
      if (keys && keys !== 'any' && keys.includes(keyOf(target)!)) return converts && !isHopeful && !isPlain(assumed);
    }
    const readsUnknown =
      isPattern(node) || (isMember(node) && !this.ownKeys.get(variableRead(unwrap(node.object)))?.length);
    return isBarrier(node, isHopeful && !readsUnknown ? ASSUMPTIONS.plainData : assumed);
  }

  private barrier(node: t.Node, state: State): State {
    this.barriers.add(node);
    return state && false;
  }

  private record(node: t.Node, state: State): State {
    if (state) this.nodes.set(node, ITERATIONS ** this.depth);
    else this.nodes.delete(node);
    return state;
  }

  /** Whether a test is the last of a guard in `guards`, or that of a handover. The run is abandoned if it would fail. */
  passes(test: t.Node): boolean {
    if (HANDOVER_TEST.of(test)) return this.nodes.has(test);
    const { guard, target } = TEST.of(test) ?? {};
    if (!guard || guard.targets.at(-1) !== target) return false;
    return this.nodes.has(test) && this.guards.has(variableRead((test as t.BinaryExpression).left));
  }

  private takesConsequent({ test }: t.IfStatement | t.ConditionalExpression): boolean {
    return this.passes(test) && (test as t.BinaryExpression).operator !== '!==';
  }

  private keysOf(expression: t.Expression): string[] | 'any' {
    const value = unwrap(expression);
    if (value.type === 'ConditionalExpression' && this.takesConsequent(value)) return this.keysOf(value.consequent);
    if (value.type === 'ConditionalExpression')
      return outcomesOf(value)
        .map((each) => this.keysOf(each))
        .reduce(commonKeys);
    if (value.type === 'NewExpression') return this.rules.fieldsOf(value) ?? [];
    return isNothing(value) ? 'any' : (this.ownKeys.get(variableRead(value)) ?? shapeOf(value)?.keys ?? []);
  }

  private noteStore(id: t.Node, keys: string[] | 'any'): void {
    const variable = variableOf(id);
    const known = this.ownKeys.get(variable) ?? (hasFlag(id, Flag.Binding) && !variable!.captured ? 'any' : []);
    const common = commonKeys(known, keys);
    // A variable that is read while it holds nothing passes `any` on, so the step from there counts as a loss too.
    this.hasLostKeys ||=
      this.ownKeys.has(variable) && common !== 'any' && (known === 'any' || common.length < known.length);
    this.ownKeys.set(variable, common);
  }
}

/** Whether a function whose only `return` is at its end can only meet a barrier on its way to a `throw`. */
export function runsNoBarrier({ params, body }: t.FunctionExpression): boolean {
  const defaults = params.map((each) => statement(each as t.Expression));
  const { states } = new Restartable([...defaults, ...body.body.slice(0, -1)], {
    assumed: 0,
    isHopeful: false,
    fieldsOf: () => undefined,
  });
  return states.at(-1) !== false;
}

/** `any` stands for `null` and `undefined`, to which every write throws. */
function commonKeys(one: string[] | 'any', other: string[] | 'any'): string[] | 'any' {
  return one === 'any' ? other : other === 'any' ? one : one.filter((key) => other.includes(key));
}

/** Whether a loop is a `for…of` that can become a counted loop, behind a test for an array. */
function mayBeOverArray(loop: t.Loop): boolean {
  if (loop.type !== 'ForOfStatement' || loop.await || typeOf(loop.right) === 'string') return false;
  return loop.left.type === 'VariableDeclaration' && /^(let|const)$/.test(loop.left.kind);
}
