// Decides, for each alias group, whether its objects can be replaced by their fields, and whether that pays.
import type * as t from '@babel/types';
import { findAliasGroups, type AliasGroup, type Body } from '../../analyse/escape/alias-groups';
import type { KnownClasses } from '../../analyse/escape/classes';
import type { Enclosure } from '../../analyse/escape/control-flow';
import { EscapeAnalysis, type AnalysedStep } from '../../analyse/escape/escape-analysis';
import { isAllocation, valuesOf, type Allocation, type State, type Value } from '../../analyse/escape/points-to';
import { areExclusive, outcomesOf, storeOf, type Use } from '../../analyse/escape/uses';
import { Flag, hasFlag, isPasted, variableOf } from '../../ast/annotations';
import { isLoop, isPattern } from '../../ast/nodes';
import type { Variable } from '../../ast/variable';
import { contains, sizeOf } from '../../ast/walk';
import { shapeOf } from '../shapes';
import { canReplaceUse, typesOf, type ObjectType } from './object-types';

export interface Plan {
  group: AliasGroup;
  types: Map<Allocation, ObjectType>;
  steps: AnalysedStep[];
  /** The escapes after which the variable is dead, so the object is allocated in place: `return p` → `return { x }`. */
  finalEscapes: Set<Use>;
  writtenKeys: Set<string>;
  intact: PlanOptions['intact'];
  /** What a variable may hold at a use, given the conditions that the use is under. */
  valuesAt(this: void, use: Use, state: State): Value[];
}

export interface PlanOptions {
  classes?: KnownClasses;
  /** Set in a speculation: the nodes at which the classes are intact. An instance can only be rebuilt at those. */
  intact?: ReadonlyMap<t.Node, unknown>;
  /**
   * Set when the body is only part of a function: whether a variable is used nowhere else. Only literals that pass
   * `isPlain` are then replaced, since the best place to allocate an escaping object depends on the rest of the
   * function.
   */
  owns?: (variable: Variable) => boolean;
}

/** The most keys in a literal that fails `isPlain`. Its fields are listed again at each escape and in each branch. */
const MAX_KEYS = 16;
const MAX_ATTEMPTS = 4;
/** The largest write, in syntax nodes, that may be emitted twice: for the real object and for its field. */
const MAX_REPEATED_WRITE = 60;

export function planReplacements(body: Body, options: PlanOptions): Plan[] {
  const excluded = new Set<Variable>();
  const isExcluded = (variable: Variable): boolean => excluded.has(variable) || options.owns?.(variable) === false;
  // Retry without the variables that prevent a replacement, since the rest of their group may still be replaced.
  for (let attempt = 1; ; attempt++) {
    const before = excluded.size;
    const groups = findAliasGroups(body, { isAllocation: isCandidate, isExcluded, allowsClosures: true });
    const plans = groups.flatMap((group) => planGroup(group, options, excluded) ?? []);
    if (excluded.size === before || attempt === MAX_ATTEMPTS) return outermostOf(plans);
  }
}

/** Leaves for the next round each object that is put in another which goes now: the `v` of `new Ray(v)`. */
function outermostOf(plans: Plan[]): Plan[] {
  const holders = new Map<t.Node, Plan>();
  for (const plan of plans)
    for (const allocation of plan.types.keys())
      if (allocation.type === 'NewExpression') for (const each of allocation.arguments) holders.set(each, plan);
  const outermost = plans.filter((plan) =>
    plan.steps.every(({ escapes }) => escapes.every(({ id }) => (holders.get(id) ?? plan) === plan)),
  );
  return outermost.length > 0 ? outermost : plans;
}

function isCandidate(node: t.Expression): boolean {
  return !hasFlag(node, Flag.Decided) && (hasFlag(node, Flag.Instance) || !!shapeOf(node));
}

/** Plans the replacement of one group. Adds any variable that prevents it to `excluded`. */
function planGroup(
  group: AliasGroup,
  { classes, intact, owns }: PlanOptions,
  excluded: Set<Variable>,
): Plan | undefined {
  const types = typesOf(group, classes);
  // The user's own objects stay as they are written.
  if (![...types].some(([allocation, { layout }]) => owns || layout || isPasted(allocation))) return undefined;
  const plan = analyse(group, types, intact);
  const isLarge = [...types.values()].some(({ keys, layout }) => !layout && keys.length > MAX_KEYS);
  if ((owns || isLarge) && !isPlain(plan)) return undefined;
  const obstacles = [
    ...plan.steps.flatMap((step) => step.uses.filter((use) => isObstacle(use, step, plan)).map((use) => use.variable)),
    ...[...group.locals.keys()].filter((variable) => !suitsClosures(variable, plan)),
  ];
  for (const variable of obstacles) excluded.add(variable);
  return obstacles.length === 0 && savesAllocation(plan) ? plan : undefined;
}

function analyse(group: AliasGroup, types: Plan['types'], intact: PlanOptions['intact']): Plan {
  const analysis = new EscapeAnalysis(group, {
    blueprintOf: (allocation) => types.get(allocation)!.blueprint,
    survives: (allocation, use) => canReplaceUse(allocation, types.get(allocation)!, use, !!intact?.has(use.id)),
    copiesFields: true,
  });
  const steps = [...analysis.steps.values()];
  const writtenKeys = new Set(
    steps.flatMap(({ uses }) => uses.flatMap(({ type, key }) => (type === 'write' && key) || [])),
  );
  const finalEscapes = new Set(steps.flatMap((step) => step.escapes.filter((use) => isFinal(use, step, group, steps))));
  const valuesAt: Plan['valuesAt'] = ({ conditions, variable }, state) =>
    valuesOf(
      conditions.reduce<State | undefined>((now, [test, truth]) => analysis.narrow(test, truth, now), state) ?? state,
      variable,
    );
  return { group, types, steps, finalEscapes, writtenKeys, intact, valuesAt };
}

/** Whether every use sees a literal of one shape that never escapes, so that nothing has to be tested at run time. */
function isPlain({ types, steps }: Plan): boolean {
  const [type, ...others] = new Set(types.values());
  const seesLiterals = ({ uses, escapes, during }: AnalysedStep): boolean =>
    escapes.length === 0 && uses.every(({ variable }) => valuesOf(during, variable).every(isAllocation));
  return !type.layout && others.length === 0 && steps.every(seesLiterals);
}

/** Whether closures can read the variable's fields. They may run at any time, so the fields must never change. */
function suitsClosures(variable: Variable, plan: Plan): boolean {
  const { closureReads } = plan.group.locals.get(variable)!;
  if (closureReads.length === 0) return true;
  const declaration = declarationOf(variable, plan.steps);
  if (!declaration || !valuesOf(declaration.after, variable).every(isAllocation)) return false;
  // A function declaration after a `return` can be called, although the analysis never reaches it.
  const reached = new Set(plan.steps.flatMap(({ uses }) => uses.map(({ id }) => id)));
  return plan.writtenKeys.size === 0 && isPlain(plan) && closureReads.every((id) => reached.has(id));
}

function declarationOf(variable: Variable, steps: AnalysedStep[]): AnalysedStep | undefined {
  return steps.find(({ node }) => node.type === 'VariableDeclarator' && variableOf(node.id) === variable);
}

/** Whether the variable is dead once its object has escaped at `use`. */
function isFinal(use: Use, step: AnalysedStep, { locals }: AliasGroup, steps: AnalysedStep[]): boolean {
  const { node, anchor, uses, escapes, enclosures } = step;
  const own = uses.filter(({ variable }) => variable === use.variable);
  const othersOnlyRead = own.every((each) => each === use || (!escapes.includes(each) && /read|test/.test(each.type)));
  const isLast = own.slice(own.indexOf(use) + 1).every((each) => areExclusive(each, use));
  if (!isLast || !othersOnlyRead || (own.length > 1 && contains(node, isPattern))) return false;
  const inner = enclosures.slice(declarationOf(use.variable, steps)?.enclosures.length ?? 0).map((each) => each.node);
  if (inner.some(({ type }) => type === 'TryStatement')) return false;
  // A step without an anchor may run before code that stands above it, as the test of a `case` does.
  if (!anchor) return false;
  if (node.type === 'ReturnStatement' || node.type === 'ThrowStatement') return true;
  return locals.get(use.variable)!.lastMention === own.at(-1)!.id && !inner.some(isLoop);
}

/** Whether a use cannot be rewritten, or would be slower if it were. */
function isObstacle(use: Use, step: AnalysedStep, plan: Plan): boolean {
  const values = valuesOf(step.during, use.variable);
  if (values.includes('stale')) return true;
  if (step.escapes.includes(use)) return !canAllocateAt(use, step, plan);
  if (!values.some(isAllocation)) return false;
  const mayBeReal = !values.every(isAllocation);
  switch (use.type) {
    case 'unpack': {
      const hasOneType = new Set(values.map((each) => plan.types.get(each as Allocation))).size === 1;
      const readsKeys = use.node.type === 'ObjectPattern' && use.node.properties.length > 0;
      return step.uses.length > 1 || !(readsKeys || hasOneType);
    }
    case 'call':
      // The call loses its `this`, which is only known to be safe for the function that the literal was written with.
      return mayBeReal || plan.writtenKeys.has(use.key!);
    case 'write':
      return mayBeReal && (sizeOf(use.node) > MAX_REPEATED_WRITE || contains(use.node, cannotBeRepeated));
    default:
      return false;
  }
}

function cannotBeRepeated(node: t.Node): boolean {
  return hasFlag(node, Flag.Binding) || /Function|Class|Tagged/.test(node.type);
}

function canAllocateAt(escape: Use, { before, anchor, enclosures }: AnalysedStep, plan: Plan): boolean {
  const layouts = valuesOf(before, escape.variable).flatMap(
    (each) => (isAllocation(each) && plan.types.get(each)!.layout) || [],
  );
  if (layouts.some((layout) => !layout.allocator(plan.writtenKeys))) return false;
  if (layouts.length > 0 && plan.intact?.has(escape.id) === false) return false;
  if (plan.finalEscapes.has(escape)) return true;
  // In a loop, only a rare escape is accepted: each iteration would have to test whether the object is allocated yet.
  const isRare = escape.isCold || (escape.node === escape.id && enclosures.at(-1)?.node.type === 'IfStatement');
  return !!anchor && (isRare || !enclosures.some(({ node }) => isLoop(node)));
}

/** Whether at least one of the objects has a path on which it does not escape. */
function savesAllocation({ steps, types, finalEscapes }: Plan): boolean {
  const alwaysEscapes = (allocation: Allocation, start: AnalysedStep): boolean =>
    steps.some(
      ({ escapes, before, enclosures, exits }) =>
        exits === start.exits &&
        alwaysLeadsTo(start.enclosures, enclosures) &&
        escapes.some(
          (use) =>
            !use.isCold &&
            !(use.isConditional && finalEscapes.has(use)) &&
            valuesOf(before, use.variable).includes(allocation),
        ),
    );
  return steps.some((step) => {
    const value = storeOf(step.node)?.value;
    return !!value && outcomesOf(value).some((each) => types.has(each) && !alwaysEscapes(each, step));
  });
}

/** Whether code at `to` runs once for each run of code at `from`: it enters no further branch and leaves no loop. */
function alwaysLeadsTo(from: Enclosure[], to: Enclosure[]): boolean {
  return (
    to.every(({ part }, index) => from[index]?.part === part) && !from.slice(to.length).some(({ node }) => isLoop(node))
  );
}
