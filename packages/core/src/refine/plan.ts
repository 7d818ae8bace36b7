// Decides whether the objects of a web can do without being made, and whether that pays.
import type * as t from '@babel/types';
import { Flag, hasFlag, isPasted, variableOf } from '../ast/annotations';
import { LOOKUP } from '../ast/guards';
import { staticKey } from '../ast/names';
import { isLoop, isPattern } from '../ast/nodes';
import type { Variable } from '../ast/variable';
import { contains, sizeOf } from '../ast/walk';
import { answers, fits, shapeOf } from '../tidy/shapes';
import { Flow, type Visit } from './flow';
import { contentsOf, isFresh, type Content, type State } from './holdings';
import type { Classes, Kind } from './kinds';
import type { Enclosure } from './paths';
import { areExclusive, outcomesOf, storeOf, type Use } from './uses';
import { findWebs, type Body, type Web } from './webs';

export interface Plan {
  web: Web;
  kinds: Map<t.Expression, Kind>;
  visits: Visit[];
  /** Where a variable is last used, and the object can be made on the spot. */
  finals: Set<Use>;
  written: Set<string>;
  /** What a variable holds at a use, given the tests in front of that. */
  contentsAt(this: void, use: Use, state: State): Content[];
}

const MAX_KEYS = 16;
const MAX_ATTEMPTS = 4;
/** In syntax nodes, for a write that is spelled out both for a real object and for its fields. */
const MAX_REPEATED_WRITE = 60;

export function planWebs(body: Body, classes: Classes | undefined): Plan[] {
  const excluded = new Set<Variable>();
  const isSource = (node: t.Expression): boolean =>
    !hasFlag(node, Flag.Decided) &&
    (hasFlag(node, Flag.Instance) || (shapeOf(node)?.keys.length ?? Infinity) <= MAX_KEYS);
  for (let attempt = 1; ; attempt++) {
    const before = excluded.size;
    const plans = findWebs(body, { isSource, excluded }).flatMap((web) => planWeb(web, classes, excluded) ?? []);
    if (excluded.size === before || attempt === MAX_ATTEMPTS) return plans;
  }
}

/** Adds to `excluded` the variables without which it might work. */
function planWeb(web: Web, classes: Classes | undefined, excluded: Set<Variable>): Plan | undefined {
  const kinds = kindsOf(web, classes);
  if (![...kinds].some(([source, { layout }]) => layout || isPasted(source))) return undefined;
  const flow = new Flow(web, {
    blueprintOf: (source) => kinds.get(source)!.blueprint,
    survives: (source, use) => serves(kinds.get(source)!, use),
    isTakenApart: true,
  });
  const visits = [...flow.visits.values()];
  const written = new Set(
    visits.flatMap(({ uses }) => uses.flatMap(({ type, key }) => (type === 'write' && key) || [])),
  );
  const finals = new Set(visits.flatMap((visit) => visit.escapes.filter((use) => isFinal(use, visit, web, visits))));
  const contentsAt: Plan['contentsAt'] = ({ conditions, variable }, state) =>
    contentsOf(
      conditions.reduce<State | undefined>((now, [test, truth]) => flow.narrow(test, truth, now), state) ?? state,
      variable,
    );
  const plan = { web, kinds, visits, finals, written, contentsAt };
  const obstacles = visits.flatMap((visit) => visit.uses.filter((use) => isObstacle(use, visit, plan)));
  for (const { variable } of obstacles) excluded.add(variable);
  return obstacles.length === 0 && pays(plan) ? plan : undefined;
}

/** Sources that are alike share their kind. A `new` that cannot be taken apart is no source after all. */
function kindsOf({ sources, around: extent }: Web, classes: Classes | undefined): Plan['kinds'] {
  const known = new Map<unknown, Kind>();
  const kinds: Plan['kinds'] = new Map();
  for (const [source, around] of sources) {
    const layout = source.type === 'NewExpression' ? classes?.layoutOf(source, around, extent) : undefined;
    const blueprint = layout && classes!.blueprintOf(source as t.NewExpression, around);
    const kind = layout ? { keys: layout.keys, isArray: false, layout, blueprint } : shapeOf(source);
    if (!kind || (!layout && kind.keys.some((key) => key.startsWith('#')))) sources.delete(source);
    else {
      const identity = layout ?? JSON.stringify(kind);
      kinds.set(source, known.get(identity) ?? known.set(identity, kind).get(identity)!);
    }
  }
  return kinds;
}

function serves(kind: Kind, { type, node, key }: Use): boolean {
  const has = (each: string | undefined): boolean =>
    kind.layout || each?.startsWith('#') ? kind.keys.includes(each!) : answers(kind, each);
  switch (type) {
    case 'read': {
      const method = LOOKUP.of(node) && kind.blueprint?.methodAt(key!);
      return method
        ? LOOKUP.of(node)!.targets.some(({ member, isDoubted }) => member === method && !isDoubted)
        : has(key);
    }
    case 'write':
      return kind.keys.includes(key!);
    case 'unpack':
      if (node.type === 'ArrayPattern') return fits(kind, node);
      return (node as t.ObjectPattern).properties.every(
        (each) => each.type === 'ObjectProperty' && has(staticKey(each)),
      );
    default:
      return type !== 'whole';
  }
}

/** Whether nothing looks at the variable once its object has got out here. */
function isFinal(
  use: Use,
  { node, anchor, uses, escapes, enclosures }: Visit,
  { locals }: Web,
  visits: Visit[],
): boolean {
  const own = uses.filter(({ variable }) => variable === use.variable);
  const isAlone = own.every((each) => each === use || (!escapes.includes(each) && /read|test/.test(each.type)));
  const isLast = own.slice(own.indexOf(use) + 1).every((each) => areExclusive(each, use));
  if (!isLast || !isAlone || (own.length > 1 && contains(node, isPattern))) return false;
  const declaration = visits.find(
    (each) => each.node.type === 'VariableDeclarator' && variableOf(each.node.id) === use.variable,
  );
  const inner = enclosures.slice(declaration?.enclosures.length ?? 0).map((each) => each.node);
  if (inner.some(({ type }) => type === 'TryStatement')) return false;
  // What starts no statement may run before code above it, as the test of a `case` does.
  if (!anchor) return false;
  if (node.type === 'ReturnStatement' || node.type === 'ThrowStatement') return true;
  return locals.get(use.variable)!.lastMention === own.at(-1)!.id && !inner.some(isLoop);
}

function isObstacle(use: Use, visit: Visit, { kinds, finals, written }: Plan): boolean {
  const { before, during, escapes, anchor, enclosures, uses } = visit;
  const contents = contentsOf(during, use.variable);
  if (contents.includes('stale')) return true;
  if (escapes.includes(use)) {
    const layouts = contentsOf(before, use.variable).flatMap(
      (each) => (isFresh(each) && kinds.get(each)!.layout) || [],
    );
    if (layouts.some((layout) => !layout.remaker(written))) return true;
    if (finals.has(use)) return false;
    // In a loop, each round would first ask whether it has been made.
    const isOccasional = use.isCold || (use.node === use.id && enclosures.at(-1)?.node.type === 'IfStatement');
    return !anchor || (!isOccasional && enclosures.some(({ node }) => isLoop(node)));
  }
  if (!contents.some(isFresh)) return false;
  const isMixed = !contents.every(isFresh);
  if (use.type === 'unpack') {
    const isSimple =
      use.node.type === 'ObjectPattern'
        ? use.node.properties.length > 0
        : !isMixed && new Set(contents.map((each) => kinds.get(each as t.Expression))).size === 1;
    return !isSimple || uses.length > 1;
  }
  const cannotBeRepeated = (node: t.Node): boolean =>
    hasFlag(node, Flag.Binding) || /Function|Class|Tagged/.test(node.type);
  return (
    use.type === 'write' && isMixed && (sizeOf(use.node) > MAX_REPEATED_WRITE || contains(use.node, cannotBeRepeated))
  );
}

/** Whether some object might never be made. */
function pays({ visits, kinds, finals }: Plan): boolean {
  const getsOut = (source: t.Expression, start: Visit): boolean =>
    visits.some(
      ({ escapes, before, enclosures, exits }) =>
        exits === start.exits &&
        alwaysLeadsTo(start.enclosures, enclosures) &&
        escapes.some(
          (use) =>
            !use.isCold && !(use.isConditional && finals.has(use)) && contentsOf(before, use.variable).includes(source),
        ),
    );
  return visits.some((visit) => {
    const value = storeOf(visit.node)?.value;
    return !!value && outcomesOf(value).some((source) => kinds.has(source) && !getsOut(source, visit));
  });
}

function alwaysLeadsTo(from: Enclosure[], to: Enclosure[]): boolean {
  return (
    to.every(({ part }, index) => from[index]?.part === part) && !from.slice(to.length).some(({ node }) => isLoop(node))
  );
}
