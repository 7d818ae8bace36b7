// Optimises the copy of a region that runs while its classes are intact.
import type * as t from '@babel/types';
import type { Body } from '../../analyse/escape/alias-groups';
import type { Speculation } from '../../analyse/escape/classes';
import { annotation } from '../../ast/annotations';
import { contains } from '../../ast/walk';
import { isBarrier } from '../reads/barriers';
import { repeat, type Refiner } from '../refiner';
import { settleGuards } from '../settle-guards';
import { threadBranches } from '../thread-branches';
import type { BailOuts } from './bail-outs';
import { Restartable, type Rules } from './restartable';

/** A getter may show a guard, whose result has a getter, and so on. */
const MAX_ROUNDS = 8;

/** On code that runs nothing unknown only because it is restartable in this copy, where it is checked. */
const WAS_RESTARTABLE = annotation<FastCopy>('wasRestartable');

export class FastCopy {
  /** What is restartable in the statements as they are now. */
  code!: Restartable;
  /** Every `new` that has been taken to run no unknown code. */
  readonly allocations = new Set<t.NewExpression>();

  constructor(
    readonly body: Body,
    readonly bailOuts: BailOuts,
    private readonly speculation: Speculation,
    private readonly rules: Rules,
    private readonly refiner: Refiner,
  ) {}

  /** Returns about how many allocations one run saves, or 0 if the copy cannot be used. */
  optimise(): number {
    const { body, refiner, speculation } = this;
    this.addBailOuts();
    let saved = 0;
    let isSound = true;
    repeat((round) => {
      repeat(() => {
        const { barriers, nodes } = this.code;
        if (!isSound || !settleGuards(body, speculation.classesAt(nodes), nodes)) return false;
        this.analyse();
        // The read of a getter was taken to be no barrier. Its body may show that it is one.
        isSound = [...this.code.barriers].every((node) => barriers.has(node));
        this.addBailOuts();
        return true;
      }, MAX_ROUNDS);
      const before = this.countAllocations();
      const isExposed = round === 0 && refiner.exposeObjects(body);
      if (isExposed) this.analyse();
      const { nodes } = this.code;
      if (!refiner.replaceObjects(body, { classes: speculation.classesAt(nodes), intact: nodes }) && !isExposed)
        return false;
      refiner.tidy(body);
      this.addBailOuts();
      saved += before - this.countAllocations();
      return true;
    }, MAX_ROUNDS);
    repeat(() => threadBranches(body, refiner.scalars) && (refiner.tidy(body), true));
    this.analyse();
    // A pass may have made a barrier, as in `v?.x` → `null?.x`. What follows that would go unchecked.
    const isLost = (node: t.Node): boolean =>
      !this.code.nodes.has(node) && (WAS_RESTARTABLE.of(node) === this || this.bailOuts.isBailOut(node));
    return isSound && !body.list.some((each) => contains(each, isLost)) ? saved : 0;
  }

  private analyse(): void {
    this.code = new Restartable(this.body.list, this.rules);
    for (const node of this.code.nodes.keys()) {
      if (node.type === 'NewExpression') this.allocations.add(node);
      if (node.type.endsWith('Expression') && isBarrier(node, this.rules.assumed)) WAS_RESTARTABLE.set(node, this);
    }
  }

  private addBailOuts(): void {
    this.analyse();
    const list = this.bailOuts.addTo(this.body.list, this.code);
    if (!list) return;
    this.body.list = list;
    this.refiner.tidy(this.body);
    this.analyse();
  }

  private countAllocations(): number {
    let count = 0;
    for (const [{ type }, runs] of this.code.nodes) if (type === 'NewExpression') count += runs;
    return count;
  }
}
