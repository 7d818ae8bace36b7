// The steps that every site goes through, whatever its kind.
import type * as t from '@babel/types';
import { mapToSite } from '../ast/positions';
import { sizeOfCost, type Budget, type Cost } from '../budget/budget';
import type { Site } from '../expand/site';
import type { Skip } from '../report/catalogue';
import type { Decisions } from './decisions';
import { isSkip, type Outcome, type Request, type SiteKind, type Target } from './site-kind';

interface Wanted {
  target: Target;
  request: Request;
}

/** Returns the site's replacement, if any. Only the first kind that finds a wanted target is tried. */
export function inlineSite(
  site: Site,
  kinds: SiteKind[],
  budget: Budget,
  decisions: Decisions,
): t.Expression | undefined {
  for (const kind of kinds) {
    // Resolve: which bodies may it reach, and does the policy want them?
    const wanted = wantedTargets(site, kind);
    if (wanted.length === 0) continue;

    // Decide: is each one safe to paste, and does it fit?
    const verdicts = wanted.map((each) => decide(site, kind, each, budget));
    const admitted = verdicts.filter((verdict): verdict is Cost => !isSkip(verdict));

    // Rewrite.
    const booked = admitted.reduce((sum, cost) => sum + sizeOfCost(cost), 0);
    const { limits } = (wanted.find(({ request }) => request.limits === 'file') ?? wanted[0]).request;
    const outcome: Outcome =
      admitted.length > 0
        ? budget.measure(site, booked, limits, () => kind.rewrite(site, admitted))
        : (verdicts[0] as Skip);

    // Report.
    wanted.forEach(({ target, request }, index) => {
      const verdict = verdicts[index];
      decisions.record(site, target, request, isSkip(verdict) ? verdict : outcome);
    });
    if (!isSkip(outcome)) return mapToSite(outcome, site.node);
    kind.keep?.(
      site,
      wanted.map(({ target }) => target),
    );
    return undefined;
  }
  return undefined;
}

function wantedTargets(site: Site, kind: SiteKind): Wanted[] {
  const wanted: Wanted[] = [];
  for (const target of kind.resolve(site)) {
    const request = kind.policy.requestFor(site, target);
    if (request) wanted.push({ target, request });
  }
  return wanted;
}

function decide(site: Site, kind: SiteKind, { target, request }: Wanted, budget: Budget): Cost | Skip {
  const checked = request.veto ?? kind.check(site, target, request);
  return isSkip(checked) ? checked : (budget.spend(site, checked, request.limits) ?? checked);
}
