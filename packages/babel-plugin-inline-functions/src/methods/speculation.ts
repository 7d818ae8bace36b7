// What core needs to replace the instances of unmarked classes: the classes as they were defined, and the test that
// they still are.
//
//     vecPrototype.add === vecAdd && Object.getPrototypeOf(vecPrototype) === Object.prototype && !('x' in vecPrototype)
import type * as t from '@babel/types';
import { isSkip, type Subject } from '@inline/core';
import {
  assign,
  binary,
  call,
  clone,
  createTemporary,
  declare,
  Flag,
  globalReference,
  hasFlag,
  ifElse,
  keyOf,
  literal,
  logical,
  member,
  object,
  reference,
  setFlags,
  statement,
  unary,
  type Surroundings,
  type Variable,
} from '@inline/core/ast';
import { cached } from '@inline/core/sources';
import type { Blueprint, IntactCheck, KnownClasses, Layout, Speculation } from '@inline/core/steps';
import { ON_CHECKED_GETTER } from './accessors';
import type { Instances } from './instances';
import type { ClassLike, Member } from './model';
import { subjectOf, type MemberContext } from './paste-member';
import { descriptorOf, type SavedMethods } from './saved-methods';
import type { SpeculationState } from './speculation-state';

/** The time that each part of the test takes, in allocations, on the engine where it is slowest. */
const CLASS_COST = 1;
const FIELD_COST = 0.75;
const DESCRIPTOR_COST = 4;

export interface SpeculationContext extends MemberContext {
  /** The classes as they are known without a test. */
  known: KnownClasses;
  instances: Instances;
  savedMethods: SavedMethods;
  state: SpeculationState;
}

export class ClassSpeculation implements Speculation {
  /** The methods and getters that the region takes to be the originals. */
  private readonly members = new Set<Member>();
  private readonly inlined: Subject[] = [];
  private readonly blueprints = new Map<Blueprint, Blueprint>();
  private readonly originals = new Map<Blueprint, Blueprint>();
  private readonly layouts = new Map<Layout, Layout>();

  constructor(
    private readonly context: SpeculationContext,
    private readonly around: Surroundings,
    private readonly runs: number,
  ) {}

  classesAt(intact: ReadonlyMap<t.Node, number>): KnownClasses {
    const { known, classes, instances } = this.context;
    return {
      blueprintOf: (node, around) => {
        const blueprint = intact.has(node) ? known.blueprintOf(node, around) : undefined;
        return blueprint && cached(this.blueprints, blueprint, () => this.asIntact(blueprint));
      },
      layoutOf: (node, around, extent) => {
        const owner = intact.has(node) ? classes.classAt(node.callee) : undefined;
        const layout = owner && instances.intactLayoutOf(node, owner, around, extent);
        return layout && cached(this.layouts, layout, () => this.recording(layout, owner));
      },
      inlineAccessors: (accesses, list, around) => this.inlineGetters(accesses, intact, list, around),
    };
  }

  check(allocations: Iterable<t.NewExpression>, readsArePlain: boolean): IntactCheck {
    const { classes, instances, savedMethods, state } = this.context;
    const check: IntactCheck = { statements: [], tests: [], cost: 0, isTopLevel: true };
    const byClass = new Map([...allocations].map((node) => [classes.classAt(node.callee)!, node]));
    for (const [owner, node] of byClass) {
      const value = setFlags(member(clone(node.callee as t.Expression), 'prototype'), Flag.Inert);
      // V8 is slow to read a class's `prototype`, so that of a top-level class is read once.
      const holder = owner.home.outer ? createTemporary('prototype') : state.prototypeOf(owner);
      check.statements.push(
        owner.home.outer
          ? declare(holder, value)
          : { ...ifElse(unary('!', reference(holder)), []), consequent: statement(assign(holder, value)) },
      );
      const own = [...this.members].filter((each) => each.owner === owner);
      const needsDescriptor = ({ kind }: Member): boolean => kind === 'get' || !readsArePlain;
      const isOriginal = (each: Member): t.Expression => {
        const current = !needsDescriptor(each)
          ? setFlags(member(reference(holder), each.key), Flag.Decided)
          : member(
              logical('||', descriptorOf(reference(holder), each.key), object([])),
              each.kind === 'get' ? 'get' : 'value',
            );
        return binary('===', current, reference(savedMethods.of(each) as Variable));
      };
      const keys = instances.intactFieldsOf(node, owner, this.around)!.filter((key) => !key.startsWith('#'));
      const base = call(member(globalReference('Object'), 'getPrototypeOf'), [reference(holder)]);
      check.tests.push(
        // The methods go first: once V8 has seen the prototype's shape, it knows the rest without a call.
        ...own.filter((each) => !needsDescriptor(each)).map(isOriginal),
        binary('===', base, member(globalReference('Object'), 'prototype')),
        ...keys.map((key) => unary('!', binary('in', literal(key), reference(holder)))),
        ...own.filter(needsDescriptor).map(isOriginal),
      );
      check.isTopLevel &&= !owner.home.outer;
      check.cost += CLASS_COST + FIELD_COST * keys.length + DESCRIPTOR_COST * own.filter(needsDescriptor).length;
    }
    return check;
  }

  commit(hasMissed: Variable, growth: number): boolean {
    const { engine, classes, state } = this.context;
    const site = { node: this.inlined[0].node as t.NewExpression, around: this.around };
    const [objects, nodes] = [classes.hot?.objects, this.inlined.map(({ node }) => node)];
    const isProfiled = objects && !hasFlag(site.node, Flag.Flatten);
    if (isProfiled && !objects.spend(nodes, growth)) return false;
    if (growth > 0 && engine.budget.spend(site, { overhead: growth }, isProfiled ? 'hard' : 'file')) return false;
    state.declare(hasMissed);
    for (const node of nodes) objects?.noteReplaced(node);
    for (const subject of this.inlined) engine.report.inlined(subject);
    return true;
  }

  private asIntact(blueprint: Blueprint): Blueprint {
    const { classes, instances, savedMethods } = this.context;
    const owner = instances.ownerOf(blueprint);
    const intact: Blueprint = {
      ...blueprint,
      methodAt: (key) => {
        const method = blueprint.methodAt(key) as Member | undefined;
        // Under a profile, only the hot methods are inlinable, and so saved.
        if (!method || !classes.isInlinable(method) || isSkip(savedMethods.of(method))) return undefined;
        this.members.add(method);
        return method;
      },
      hasInlinableAccessor: (key) => !!this.getterAt(owner, key),
    };
    this.originals.set(intact, blueprint);
    return intact;
  }

  private getterAt(owner: ClassLike, key: string | undefined): Member | undefined {
    const { classes, savedMethods } = this.context;
    const getter = key === undefined ? undefined : classes.certainSlot(owner, key, false)?.get;
    if (!getter || !classes.isInlinable(getter)) return undefined;
    return getter.isMarked || !isSkip(savedMethods.of(getter)) ? getter : undefined;
  }

  private recording(layout: Layout, owner: ClassLike): Layout {
    const construct: Layout['construct'] = (node) => {
      this.inlined.push(subjectOf(owner.ctor!, node));
      return layout.construct(node);
    };
    return { ...layout, construct };
  }

  /** Inlines each getter whose reads are worth its test. */
  private inlineGetters(
    accesses: Map<t.Node, Blueprint>,
    intact: ReadonlyMap<t.Node, number>,
    list: t.Statement[],
    around: Surroundings,
  ): t.Statement[] | undefined {
    const { known, instances } = this.context;
    const reads = [...accesses].flatMap(([node, each]) => {
      if (!intact.has(node) || hasFlag(node, Flag.Reference)) return [];
      const blueprint = this.originals.get(each)!;
      return {
        node,
        blueprint,
        getter: this.getterAt(instances.ownerOf(blueprint), keyOf(node as t.MemberExpression))!,
      };
    });
    const isWorthIt = (getter: Member): boolean =>
      getter.isMarked ||
      this.members.has(getter) ||
      reads.reduce((runs, each) => runs + (each.getter === getter ? intact.get(each.node)! : 0), 0) * this.runs >=
        DESCRIPTOR_COST;
    // Without `plainData`, a getter that stays is unknown code, and the whole region would be given up.
    const chosen = reads.filter(({ node, getter }) => !hasFlag(node, Flag.PlainReads) || isWorthIt(getter));
    for (const { node, getter } of chosen)
      ON_CHECKED_GETTER.set(node, () => {
        if (!getter.isMarked) this.members.add(getter);
        this.inlined.push(subjectOf(getter, node));
      });
    const result = known.inlineAccessors(new Map(chosen.map(({ node, blueprint }) => [node, blueprint])), list, around);
    for (const { node } of chosen) ON_CHECKED_GETTER.set(node, undefined);
    return result;
  }
}
