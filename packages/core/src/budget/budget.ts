// The one budget for all that is pasted. Sizes are in syntax nodes, of which a line of code has about seven.
//
// Every copy is held to the hard limits, which only stop inputs that would take exponential time or space.
// A copy that no mark demands must also fit the much lower allowances of its function and of its file.
import type * as t from '@babel/types';
import { Flag, HAS_FLATTENED_LOOP, hasFlag } from '../ast/annotations';
import { isInlinedBody } from '../ast/nodes';
import type { Surroundings } from '../ast/surroundings';
import { sizeOf } from '../ast/walk';
import type { Callee, CallSite } from '../decide/callee';
import type { Skip } from '../report/catalogue';
import { Allowance } from './allowance';
import { hostOf, Reservations, type Forecaster } from './reservations';

/** What one copy adds. */
export interface Cost {
  /** The function whose body is copied, if there is one. */
  callee?: Callee;
  /** The caller's own code that is repeated: a callback in a fallback, or a loop's body at each `yield`. */
  repeatedSize?: number;
  /** An estimate of our own code around it: a guard and its fallback, or a loop. */
  overhead?: number;
}

/** Which limits apply to a copy: only the hard limits, also its function's allowance, or its file's allowance too. */
export type Limits = 'hard' | 'function' | 'file';

// The hard limits.
const DEFAULT_MAX_SIZE = 10_000;
const BODIES_PER_FILE = 20;
const NODES_PER_SOURCE_NODE = 100;
/** The call depth from which a chain of inlined calls counts as long. No code that people write comes near it. */
const LONG_CHAIN = 12;
/** The nodes that all long chains may paste together. Enough for a chain of about 150 one-line functions. */
const LONG_CHAIN_BUDGET = 25_000;

// The allowances.
/** The allowance of a flattened function. V8 does not optimise over 60 kB of bytecode, which is about 18,000 nodes. */
const FLATTENED_SIZE = 4000;
/** A file's allowance, as a multiple of its own size. In bytes it grows more, from longer names and deeper indents. */
const FILE_GROWTH = 2;
/** A short file needs more than `FILE_GROWTH` gives. Its allowance is in this range, depending on the calls in it. */
const SHORT_FILE = { least: 300, most: 2000 };
/** The deepest nesting of inlined calls. Each level uses the engine's own call stack. */
const MAX_DEPTH = 40;
/** The nodes that `place/` later adds for a body inside an expression: a result variable, and saved operands. */
const PLACING_SIZE = 12;
/** A copy that folds away still took time to make, so this share of it always counts. */
const MIN_SHARE_CHARGED = 0.25;

/** The most nodes that all copies of a callback may have together, when it is called in several places. */
export const MAX_REPEATED_CALLBACK_SIZE = 400;

const overLimit = (detail: string, atMost?: Skip['atMost']): Skip => ({ code: 'GROWTH_LIMIT', detail, atMost });

export function sizeOfCost({ callee, repeatedSize = 0, overhead = 0 }: Cost): number {
  return (callee?.facts.size ?? 0) + repeatedSize + overhead;
}

export class Budget {
  private maxSize: number | undefined;
  private spent = 0;
  private spentOnLongChains = 0;
  /** For each function, how many levels of calls have been inlined into it. */
  private readonly chainLengths = new Map<t.Node, number>();
  private readonly file: Allowance;
  private readonly functions = new Map<t.Node, Allowance>();
  private readonly importedBodies = new Set<t.Node>();
  private readonly reservations = new Reservations((host) => [this.allowanceOf(host), this.file]);
  /** The rank of the site that is being decided. `outerRanks` has the ranks of the copies that enclose it. */
  private rank = 0;
  private readonly outerRanks: number[] = [];

  constructor(private readonly sourceSize: number) {
    this.file = new Allowance(Math.max(SHORT_FILE.least, sourceSize * FILE_GROWTH));
  }

  /** Applies the option `maxSize`. */
  setMaxSize(maxSize: number): void {
    this.maxSize = maxSize;
    this.allow(maxSize);
  }

  /** Raises a short file's allowance to its maximum, so that marked methods are inlined however short the file is. */
  allowForMarks(): void {
    this.allow(SHORT_FILE.most);
  }

  /** Reserves room for the best of the call sites that the next walk will meet. */
  plan(program: t.Program, forecast: Forecaster): void {
    let needed = SHORT_FILE.least;
    this.reservations.plan(program, (call, isFlattened, isCopy) => {
      const guess = forecast(call, isFlattened, isCopy);
      // Each written or flattened call raises a short file's allowance, except a call of a flattened function. Such
      // functions are pasted into each other, as in a flattened class, and the allowance is there to stop that.
      if (guess && (isFlattened || !isCopy) && !(guess.body && hasFlag(guess.body, Flag.Flatten)))
        this.allow(Math.min(SHORT_FILE.most, (needed += guess.size * FILE_GROWTH)));
      return guess;
    });
  }

  /** Charges a copy to the budget, or returns the reason why it does not fit. */
  spend(site: CallSite, cost: Cost, limits: Limits): Skip | undefined {
    const size = sizeOfCost(cost);
    const outerRank = this.outerRanks.at(-1) ?? 0;
    this.rank = this.reservations.claim(site) ?? outerRank + 1;
    const skip = this.overAllowance(site, cost, limits) ?? this.overHardLimit(site, cost);
    if (skip) return skip;
    this.spent += size;
    this.charge(site, size, limits);
    return undefined;
  }

  /** Whether `size` nodes would fit the allowance of the site's function if none of it were spent. */
  mayFit({ around }: CallSite, size: number): boolean {
    return size <= this.allowanceOf(hostOf(around)).limit;
  }

  /**
   * Runs the rewrite of a site for which `booked` nodes have been spent, and then charges what the code has really
   * grown by: less where it was folded, and more where it needed temporaries.
   */
  measure<Result extends t.Node | Skip>(site: CallSite, booked: number, limits: Limits, rewrite: () => Result): Result {
    if (limits === 'hard' && !hasFlag(site.node, Flag.Flatten)) return this.inside(rewrite);
    const allowance = this.allowanceOf(hostOf(site.around));
    const [sizeBefore, spentBefore] = [sizeOf(site.consumer?.loop ?? site.node), allowance.spent];
    const result = this.inside(rewrite);
    const growth = 'code' in result ? 0 : sizeOf(result) + (isInlinedBody(result) ? PLACING_SIZE : 0) - sizeBefore;
    const ownGrowth = growth - (allowance.spent - spentBefore);
    this.charge(site, Math.max(ownGrowth, Math.ceil(booked * MIN_SHARE_CHARGED)) - booked, limits);
    return result;
  }

  /** Call before `copy` replaces the call at `site`, to move the nested reservations to the calls in `copy`. */
  passOn(site: CallSite, copy: t.Statement[]): void {
    this.reservations.passOn(site.node, copy);
  }

  /** Releases what is still reserved for a site, once the site is decided. */
  release(site: CallSite): void {
    this.reservations.release(site);
  }

  private allow(size: number): void {
    this.file.limit = Math.max(this.file.limit, size);
  }

  private inside<Result>(rewrite: () => Result): Result {
    this.outerRanks.push(this.rank);
    const result = rewrite();
    this.outerRanks.pop();
    return result;
  }

  private overHardLimit({ around }: CallSite, { callee, repeatedSize = 0 }: Cost): Skip | undefined {
    const maxSize = this.maxSize ?? DEFAULT_MAX_SIZE;
    const size = callee?.facts.size ?? repeatedSize;
    // A body that is moved, and not repeated, may have any size.
    if (size > maxSize && !callee?.usedOnce)
      return overLimit(`its body has ${size} syntax nodes, and \`maxSize\` is ${maxSize}`);
    const total = maxSize * BODIES_PER_FILE + this.sourceSize * NODES_PER_SOURCE_NODE;
    if (this.spent + size > total) return overLimit(`this file's copies would add up to over ${total} syntax nodes`);
    return callee && this.extendChain(callee.node, size, around);
  }

  /**
   * Tracks the length of a chain of inlined calls, and refuses a call to cut a long one. Each function in a chain gets
   * a copy of all those before, which takes quadratic time. The skip only warns, since no one function is at fault.
   */
  private extendChain(fn: t.Node, size: number, around: Surroundings): Skip | undefined {
    const length = this.chainLengths.get(fn) ?? 0;
    if (length >= LONG_CHAIN && (this.spentOnLongChains += size) > LONG_CHAIN_BUDGET)
      return overLimit('it is a link in a very long chain of calls', 'warn');
    for (let each: Surroundings | undefined = around; each; each = each.outer)
      if (length >= (this.chainLengths.get(each.activation) ?? 0)) this.chainLengths.set(each.activation, length + 1);
    return undefined;
  }

  private overAllowance({ node, around }: CallSite, cost: Cost, limits: Limits): Skip | undefined {
    if (limits === 'hard') return undefined;
    const [host, size] = [hostOf(around), sizeOfCost(cost)];
    const isNested = this.outerRanks.length > 0;
    const refuse = (detail: string): Skip => ({ ...overLimit(detail, 'warn'), ofCopy: isNested });
    if (this.outerRanks.length >= MAX_DEPTH) return refuse(`it is over ${MAX_DEPTH} calls deep`);
    const allowance = this.allowanceOf(host);
    const where =
      host.loc && host.type !== 'Program' ? `the function at line ${host.loc.start.line}` : 'the code around it';
    if (!allowance.fits(size, this.rank))
      return refuse(`${where} takes in at most ${allowance.limit} syntax nodes, and loops and small bodies go first`);
    if (limits === 'function') return undefined;
    // An imported body counts once towards this file's size, or a short file could flatten nothing.
    if (cost.callee?.links && !this.importedBodies.has(cost.callee.node)) {
      this.importedBodies.add(cost.callee.node);
      this.file.limit += cost.callee.facts.size * FILE_GROWTH;
      // A short entry point may flatten a whole project, and then gets as much as one flattened function does.
      if (hasFlag(node, Flag.Flatten)) this.allow(FLATTENED_SIZE);
    }
    return this.file.fits(size, this.rank)
      ? undefined
      : refuse(`this file takes in at most ${this.file.limit} syntax nodes, and loops and small bodies go first`);
  }

  private charge({ node, around }: CallSite, size: number, limits: Limits): void {
    // A marked function is never refused by an allowance, but its copy still uses up that of a flattened function.
    if (limits !== 'hard' || hasFlag(node, Flag.Flatten)) this.allowanceOf(hostOf(around)).spent += size;
    if (limits === 'file') this.file.spent += size;
  }

  private allowanceOf(host: t.Node): Allowance {
    const limit =
      this.maxSize ?? (hasFlag(host, Flag.Flatten) || HAS_FLATTENED_LOOP.of(host) ? FLATTENED_SIZE : DEFAULT_MAX_SIZE);
    if (!this.functions.has(host)) this.functions.set(host, new Allowance(limit));
    return this.functions.get(host)!;
  }
}
