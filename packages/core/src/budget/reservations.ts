// The walk meets call sites in source order, but the budget should go to loops and small bodies first. So before each
// walk, inlining is simulated on the call tree, best site first, and budget is reserved for every site that fits.
//
//     setUp(); for (…) step();        budget is reserved for `step` before the walk reaches `setUp`.
import type * as t from '@babel/types';
import { annotation, Flag, hasFlag, IN_FLATTENED_LOOP } from '../ast/annotations';
import { isCall, isFunction, isLoop } from '../ast/nodes';
import { originOf, type SiteId } from '../ast/site-id';
import type { Surroundings } from '../ast/surroundings';
import { eachChild, walk } from '../ast/walk';
import type { CallSite } from '../decide/callee';
import type { Allowance } from './allowance';

/** A guess at what a call will paste. A wrong guess changes which calls are inlined, and never the limits. */
export interface Forecast {
  size: number;
  body?: t.Function;
  /** Inlining the call saves a call in each iteration of a loop, as for a generator or an Array method. */
  isLoop?: boolean;
}

/**
 * Estimates what a call will paste. `isFlattened`: the call is under `@flatten`, or will be pasted there. `isCopy`: the
 * call is in a body that is yet to be pasted.
 */
export type Forecaster = (call: t.Node, isFlattened: boolean, isCopy: boolean) => Forecast | undefined;

interface CallInLoops {
  call: t.Node;
  /** How many loops enclose the call. An enclosing callback counts as a loop. */
  loops: number;
}

interface Reservation {
  /** Lower ranks go first. */
  rank: number;
  /** The number of nodes reserved. Zero once they are claimed or released, and for a site that did not fit. */
  size: number;
  /** The function that the copy lands in. */
  host: t.Node;
  /** The reservations of the call sites inside the pasted body. */
  inner: Map<SiteId, Reservation>;
}

/** A call site in the tree that is being expanded. */
interface Branch extends CallInLoops, Forecast {
  reservation: Reservation;
  isFlattened: boolean;
  /** The chain of inlined functions that leads to this call, outermost first. */
  path: t.Function[];
}

const RESERVATION = annotation<Reservation>('reservation');

const MAX_LOOPS = 2;
/** How many ranks an enclosing loop gains. Doubling the body's size loses one, as does each level of calls. */
const RANKS_PER_LOOP = 8;

function rankOf(size: number, loops: number, depth: number): number {
  return Math.round(Math.log2(size + 1)) + depth + Math.max(0, MAX_LOOPS - loops) * RANKS_PER_LOOP;
}

export class Reservations {
  private all: Reservation[] = [];

  /** `allowancesOf` gives the allowances that a copy in that function draws on. */
  constructor(private readonly allowancesOf: (host: t.Node) => Allowance[]) {}

  /** Replaces all earlier reservations. */
  plan(program: t.Program, forecast: Forecaster): void {
    for (const reservation of this.all.splice(0)) this.giveBack(reservation);
    const byRank: Branch[][] = [];
    const add = (
      site: CallInLoops,
      host: t.Node,
      isFlattened: boolean,
      path: t.Function[],
    ): Reservation | undefined => {
      const guess = forecast(site.call, isFlattened, path.length > 0);
      if (!guess || (guess.body && (guess.body === host || path.includes(guess.body)))) return undefined;
      const rank = rankOf(guess.size, site.loops + Number(!!guess.isLoop), path.length);
      const reservation = { rank, size: 0, host, inner: new Map() };
      (byRank[reservation.rank] ??= []).push({ ...site, ...guess, reservation, isFlattened, path });
      return reservation;
    };
    eachCall(program, (site, host) => {
      const reservation = add(site, host, hasFlag(site.call, Flag.Flatten), []);
      if (reservation || RESERVATION.of(site.call)) RESERVATION.set(site.call, reservation);
    });

    const sitesByBody = new Map<t.Function, CallInLoops[]>();
    const sitesIn = (body: t.Function): CallInLoops[] => {
      if (!sitesByBody.has(body)) {
        sitesByBody.set(body, []);
        eachCall(body, (site) => sitesByBody.get(body)!.push(site));
      }
      return sitesByBody.get(body)!;
    };
    for (let best; (best = byRank.find((branches) => branches?.length > 0));) {
      for (const { reservation, size, body, loops, isFlattened, path } of best.splice(0)) {
        // Stop at a nested marked function: its size counts as 0, so the allowance would never end the expansion.
        if (!this.reserve(reservation, size) || !body || (size === 0 && path.length > 0)) continue;
        for (const site of sitesIn(body)) {
          const flattens = isFlattened || hasFlag(site.call, Flag.Flatten);
          const inner = add({ ...site, loops: loops + site.loops }, reservation.host, flattens, [...path, body]);
          if (inner) reservation.inner.set(originOf(site.call), inner);
        }
      }
    }
  }

  /** Releases a call's reservation, so that the caller can spend it. Returns its rank, if the call had one. */
  claim(site: CallSite): number | undefined {
    const reservation = reservationAt(site);
    if (!reservation) return undefined;
    this.giveBack(reservation);
    return reservation.rank;
  }

  /** Moves the reservations nested under `call` to the matching call sites in `copy`, and releases the rest. */
  passOn(call: t.Node, copy: t.Statement[]): void {
    const { inner } = RESERVATION.of(call) ?? {};
    if (!inner?.size) return;
    const gone = new Set(inner.values());
    for (const statement of copy) {
      walk(statement, (node) => {
        const reservation = isCall(node) && inner.get(originOf(node));
        if (!reservation) return;
        RESERVATION.set(node, reservation);
        gone.delete(reservation);
      });
    }
    this.releaseTrees([...gone]);
  }

  /** Frees what is still held for a call and the calls inside it. */
  release(site: CallSite): void {
    const reservation = reservationAt(site);
    if (reservation) this.releaseTrees([reservation]);
  }

  private releaseTrees(pending: Reservation[]): void {
    for (const each of pending) {
      this.giveBack(each);
      for (const inner of each.inner.values()) pending.push(inner);
      each.inner.clear();
    }
  }

  private reserve(reservation: Reservation, size: number): boolean {
    const allowances = this.allowancesOf(reservation.host);
    if (!allowances.every((allowance) => allowance.fits(size))) {
      // Demote the site, so that it cannot spend what is reserved for a site of equal rank that did fit.
      reservation.rank++;
      return false;
    }
    for (const allowance of allowances) allowance.reserve(reservation.rank, size);
    reservation.size = size;
    this.all.push(reservation);
    return true;
  }

  private giveBack(reservation: Reservation): void {
    for (const allowance of this.allowancesOf(reservation.host)) allowance.reserve(reservation.rank, -reservation.size);
    reservation.size = 0;
  }
}

/** The site's reservation. One for another host is ignored: a copied function inherits those of its original. */
function reservationAt({ node, around }: CallSite): Reservation | undefined {
  const reservation = RESERVATION.of(node);
  return reservation && reservation.host === hostOf(around) ? reservation : undefined;
}

/**
 * The function that a copy counts towards: the outermost flattened one around it, or else the innermost. A function in
 * a flattened loop counts towards the one that has the loop.
 */
export function hostOf(around: Surroundings): t.Node {
  let host: t.Node | undefined;
  for (let each = around; ; each = each.outer) {
    if (isFunction(each.scope) && (!host || IN_FLATTENED_LOOP.of(host) || hasFlag(each.scope, Flag.Flatten)))
      host = each.scope;
    if (!each.outer) return host && !IN_FLATTENED_LOOP.of(host) ? host : each.scope;
  }
}

/** Calls `found` for each undecided call, with its host function as `hostOf` defines that. */
function eachCall(root: t.Node, found: (site: CallInLoops, host: t.Node) => void): void {
  const visit = (node: t.Node, host: t.Node, loops: number): void => {
    if (isCall(node) && !hasFlag(node, Flag.Decided)) found({ call: node, loops }, host);
    eachChild(node, (child, key) => {
      if (!isFunction(child)) return visit(child, host, isLoop(node) && key !== 'init' ? loops + 1 : loops);
      const isInside = IN_FLATTENED_LOOP.of(child) || (isFunction(host) && hasFlag(host, Flag.Flatten));
      visit(child, isInside ? host : child, key === 'arguments' ? loops + 1 : 0);
    });
  };
  visit(root, root, 0);
}
