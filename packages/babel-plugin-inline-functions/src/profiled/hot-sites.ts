// Chooses, from a profile, the calls to inline. The profile is never trusted: it only says which sites are worth their
// size, and each is then checked like any other.
import type * as t from '@babel/types';
import { chooseByGain, isSkip, type Engine, type HotCall, type Site, type Skip } from '@inline/core';
import { annotation, originOf, type PlainFunction, type SiteId } from '@inline/core/ast';
import { PICKED } from '../arrays/chain';
import { makeStrict } from '../methods/strict-callers';
import type { Candidate } from '../policy';
import { LEAST_SHARE_OF_CALLS } from './costs';
import type { Definition, Nesting } from './nesting';
import { findNoinline } from './noinline';
import { Offers, type HotSite, type ProfiledCode } from './offers';
import { Outcomes } from './outcomes';

export type { HotCall };

const REFUSALS = {
  cycle: { code: 'RECURSIVE' },
  host: { code: 'GROWTH_LIMIT', detail: 'the function around it would grow too large' },
  allowance: { code: 'GROWTH_LIMIT', detail: 'what the profile may add is used up', circumstance: 'overBudget' },
} satisfies Record<string, Skip>;

const CHOSEN = annotation<HotSite>('chosenByProfile');

export class HotSites {
  /** The kinds of site that were chosen. */
  readonly kinds = new Set<Candidate['kind']>();
  private readonly calls: Outcomes;
  private readonly pasted = new Set<SiteId>();

  /** The copies may add `allowance` nodes. */
  constructor(engine: Engine, nesting: Nesting, code: ProfiledCode, allowance: number) {
    const { profile, fileOf } = code;
    const offers = new Offers(engine, nesting, code);
    const marked = findNoinline(nesting, code);
    const unlessMarked = (offer: HotSite | Skip): HotSite | Skip =>
      !isSkip(offer) && (marked.has(offer.call.node) || offer.bodies.some(({ body }) => marked.has(body)))
        ? { code: 'NOINLINE' }
        : offer;
    const calls = (this.calls = new Outcomes(engine.program));
    const offered: HotSite[] = [];
    for (const call of nesting.calls) {
      const counted = profile.callAt(fileOf(call.node), call.node);
      if (!counted || counted.count < profile.totalCalls * LEAST_SHARE_OF_CALLS) continue;
      const offer = unlessMarked(offers.offerFor(call, counted));
      calls.add(call.node, fileOf(call.node), counted.count);
      if (isSkip(offer)) calls.refuse(call.node, offer);
      else offered.push(offer);
    }
    const chosen = chooseByGain(offered, allowance, ({ call }, why) => calls.refuse(call.node, REFUSALS[why]));
    for (const site of chosen) {
      calls.choose(site);
      this.kinds.add(site.kind);
      CHOSEN.set(site.call.node, site);
      for (const { node } of site.targets) this.pasted.add(originOf(node));
      if (site.kind === 'array method') PICKED.set(site.call.node, true);
    }
    const strictHosts = [...chosen].filter(({ needsStrictHost }) => needsStrictHost).map(({ host }) => host);
    for (const host of new Set(strictHosts)) makeStrict(host as PlainFunction);
  }

  /** The functions that were chosen for a site, if it is of this kind. */
  targetsAt({ node }: Site, kind: Candidate['kind']): Definition[] {
    const site = CHOSEN.of(node);
    return site?.kind === kind ? site.targets : [];
  }

  wants(site: Site, { kind, node = site.node, body }: Candidate): boolean {
    if (kind !== 'member') return CHOSEN.of(node)?.kind === kind;
    return this.targetsAt(site, kind).some((target) => !!body && originOf(target.node) === originOf(body));
  }

  has(call: t.Node): boolean {
    return !!CHOSEN.of(call);
  }

  isPasted(fn: t.Node): boolean {
    return this.pasted.has(originOf(fn));
  }

  /** Every hot call. Ask once all is inlined. */
  outcomes(): HotCall[] {
    return this.calls.list();
  }
}
