// Chooses, from a profile, the calls to inline. The profile is never trusted: it only says which sites are worth their
// size, and each is then checked like any other.
import type * as t from '@babel/types';
import { chooseByGain, isSkip, type Engine, type HotCall, type Site, type Skip } from '@inline/core';
import { existingSiteId, isClass, nameOf, originOf, type PlainFunction, type SiteId } from '@inline/core/ast';
import type { CallCount } from '@inline/core/profile';
import { REPEAT_LIMIT } from '@inline/core/steps';
import { PICKED } from '../arrays/chain';
import { interfacesOf } from '../methods/declared-types';
import { makeStrict } from '../methods/strict-callers';
import type { Candidate } from '../policy';
import { countsOfCalls } from './call-counts';
import { COSTS } from './costs';
import { HotObjects, OVER_BUDGET } from './hot-objects';
import type { Definition, Nesting, WrittenCall } from './nesting';
import { findNoinline } from './noinline';
import { Offers } from './offers';
import { Outcomes } from './outcomes';
import type { HotSite, ProfiledCode } from './profiled-code';

export type { HotCall };

const REFUSALS = {
  cycle: { code: 'RECURSIVE' },
  host: { code: 'GROWTH_LIMIT', detail: 'the function around it would grow too large' },
  allowance: OVER_BUDGET,
} satisfies Record<string, Skip>;

const KEPT_BEFORE_LINKING = "other code may keep it, its class is not the project's own, or it needs `plainData` to go";

export class HotSites {
  /** The kinds of site that were chosen. */
  readonly kinds = new Set<Candidate['kind']>();
  /** A method or a `new` is hot, or a call that is only there once a function of another file has been pasted. */
  needsMemberWalk = false;
  /** A function or a class of another file may be inlined. */
  crossesFiles = false;
  readonly objects: HotObjects;
  private readonly chosen = new Map<SiteId, HotSite>();
  private readonly calls: Outcomes;
  private readonly pasted = new Set<SiteId>();

  /** The copies may add `allowance` nodes. */
  constructor(engine: Engine, nesting: Nesting, code: ProfiledCode, allowance: number) {
    const { fileOf, sources } = code;
    const offers = new Offers(engine, nesting, code);
    const marked = findNoinline(nesting, code);
    const isMarked = (node: t.Node): boolean => marked.has(node) || !!sources?.isNoinline(node);
    const unlessMarked = (offer: HotSite | Skip): HotSite | Skip =>
      !isSkip(offer) && (isMarked(offer.call.node) || offer.bodies.some(({ body }) => isMarked(body)))
        ? { code: 'NOINLINE' }
        : offer;
    const calls = (this.calls = new Outcomes(engine.program));
    const objects = (this.objects = new HotObjects(calls, allowance));
    const offersAt = (call: WrittenCall, counted: CallCount): HotSite[] => {
      if (call.node.type === 'NewExpression') {
        if (isMarked(call.node)) calls.refuse(call.node, { code: 'NOINLINE' });
        else if (code.replacesObjects) objects.add(call.node);
        else calls.keepObject(call.node, KEPT_BEFORE_LINKING);
        return [];
      }
      const offer = unlessMarked(offers.offerFor(call, counted));
      if (!isSkip(offer)) return [offer];
      calls.refuse(call.node, offer);
      return [];
    };
    const offered: HotSite[] = [];
    const counts = countsOfCalls(nesting.calls, code);
    for (const call of nesting.calls) {
      const counted = offers.ifHot(call, counts.get(call));
      if (!counted) continue;
      calls.add(call.node, fileOf(call.node), counted.count);
      offered.push(...offersAt(call, counted));
    }
    const opened = new Set<t.Node>();
    /** The calls in a function of another file gain no more than the call that brings them here. */
    const offersInside = (outer: HotSite): HotSite[] =>
      outer.bodies
        .flatMap(({ body }) => (sources && opened.size < opened.add(body).size ? sources.callsIn(body) : []))
        .flatMap(([call, counted]) => (offers.ifHot(call, counted) ? offersAt(call, counted) : []))
        .map((offer) => ({ ...offer, gain: Math.min(offer.gain, outer.gain), isOnlyInCopies: true }));
    const chosen = chooseByGain(
      offered,
      allowance,
      ({ call, ifRefused }, why) => calls.refuse(call.node, ifRefused ?? REFUSALS[why]),
      (offer, cost) => {
        objects.noteSpent(cost);
        return offersInside(offer);
      },
    );
    this.needsMemberWalk = this.crossesFiles = !objects.isEmpty;
    for (const site of chosen) {
      calls.choose(site);
      this.kinds.add(site.kind);
      this.chosen.set(originOf(site.call.node), site);
      this.needsMemberWalk ||= site.kind === 'member' || !!site.isOnlyInCopies;
      this.crossesFiles ||= site.targets.some(({ node }) => sources?.has(node));
      for (const { node } of site.targets) this.pasted.add(originOf(node));
      if (site.repeatedSize !== undefined)
        REPEAT_LIMIT.set(site.call.node, 2 * site.repeatedSize + COSTS.unplannedRepeat);
      if (site.kind === 'array method') PICKED.set(site.call.node, true);
    }
    const strictHosts = [...chosen].filter(({ needsStrictHost }) => needsStrictHost).map(({ host }) => host);
    for (const host of new Set(strictHosts)) makeStrict(host as PlainFunction);
  }

  /** The functions that were chosen for a site, if it is of this kind. */
  targetsAt({ node }: Site, kind: Candidate['kind']): Definition[] {
    const site = this.siteAt(node);
    return site?.kind === kind ? site.targets : [];
  }

  wants(site: Site, { kind, node = site.node, body }: Candidate): boolean {
    if (kind !== 'member') return this.siteAt(node)?.kind === kind;
    return this.targetsAt(site, kind).some((target) => !!body && originOf(target.node) === originOf(body));
  }

  /** The names of the types that the classes of a call's chosen methods extend or implement. */
  basesAt(call: t.Node): string[] {
    return (this.siteAt(call)?.targets ?? []).flatMap(({ parents: [, owner] }) =>
      owner && isClass(owner) ? [...(owner.superClass ? [nameOf(owner.superClass)] : []), ...interfacesOf(owner)] : [],
    );
  }

  has(call: t.Node): boolean {
    return !!this.siteAt(call);
  }

  isPasted(fn: t.Node): boolean {
    return this.pasted.has(originOf(fn));
  }

  /** Every hot call. Ask once all is inlined. */
  outcomes(): HotCall[] {
    return this.calls.list();
  }

  private siteAt(node: t.Node): HotSite | undefined {
    return existingSiteId(node) && this.chosen.get(originOf(node));
  }
}
