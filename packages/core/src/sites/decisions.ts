import type * as t from '@babel/types';
import { annotation, Flag, hasFlag, isPasted, setFlags } from '../ast/annotations';
import { TEST, type Guard } from '../ast/guards';
import { existingSiteId, renewSiteId, siteIdOf, type SiteId } from '../ast/site-id';
import { walk } from '../ast/walk';
import { GENERATES } from '../expand/consumer';
import type { Site } from '../expand/site';
import type { Skip } from '../report/catalogue';
import type { Report } from '../report/report';
import { isSkip, type Outcome, type Request, type Target } from './site-kind';

/** On a site that was left as it is: why. A copy under `@flatten` is listed with it, even in another file. */
export const KEPT = annotation<{ skip: Skip; name?: string }>('kept');

/** A callback that reports on a node which is still in the final tree. */
type Verdict = (node: t.Node) => void;

/** Turns the outcome of each site into a report: at once, or at the end where only the final tree can tell. */
export class Decisions {
  /** Receives the skips. In a file that imports from sources this is `Imports`, which softens `STALE_HOST`. */
  reporter: Pick<Report, 'skipped'>;
  private readonly postponed = new Map<SiteId | Guard | undefined, Map<string, Verdict>>();

  constructor(private readonly report: Report) {
    this.reporter = report;
  }

  record(site: Site, target: Target, request: Request, outcome: Outcome): void {
    if (!isSkip(outcome)) {
      if (request.reports !== 'nothing') this.report.inlined(target.subject);
    } else if (request.by === 'auto') {
      // The site is not flagged as decided, since a mark or `@flatten` may still want to inline a copy of it.
      this.report.declined(outcome);
    } else if (!request.veto && mayYetBeInlined(site, target, outcome)) {
      this.postpone(site.node, target.subject.name, () => this.skipped(target, request, outcome));
      KEPT.set(setFlags(site.node, Flag.Postponed), { skip: outcome, name: target.subject.name });
    } else {
      KEPT.set(setFlags(target.node ?? site.node, Flag.Decided), { skip: outcome, name: target.subject.name });
      this.skipped(target, request, outcome);
    }
  }

  /**
   * Defers a report to the end. `verdict` is called only if the final tree still has an undecided copy of the site, or
   * a test of the guard. Only the first verdict for each site and `name` is kept.
   */
  postpone(about: t.Node | Guard, name: string, verdict: Verdict): void {
    // A copy gets its own id: in `run(one); run(two);` the two copies of the call inside `run` can end differently.
    if ('type' in about && isPasted(about) && !hasFlag(about, Flag.Postponed)) renewSiteId(about);
    const key = 'type' in about ? siteIdOf(about) : about;
    const verdicts = this.postponed.get(key) ?? new Map<string, Verdict>();
    if (!verdicts.has(name)) this.postponed.set(key, verdicts.set(name, verdict));
  }

  /** Runs the postponed verdicts on the final tree. */
  reportPostponed(program: t.Program): void {
    if (this.postponed.size === 0) return;
    walk(program, (node) => {
      if (hasFlag(node, Flag.Decided)) return;
      const key = TEST.of(node)?.guard ?? existingSiteId(node);
      for (const verdict of this.postponed.get(key)?.values() ?? []) verdict(node);
    });
  }

  /** Reports a skip as the request asks. */
  skipped(target: Target, { reports, onSkip }: Request, skip: Skip): void {
    if (reports === 'successes' || reports === 'nothing') return;
    if (reports === 'optional' || skip.ofCopy) this.report.skippedOptional(target.subject, skip);
    else this.reporter.skipped(target.subject, target.soften?.(skip) ?? skip, reports, onSkip);
  }
}

/** Whether the site will be retried: a generator call with its consumer, a parameter's default once it is pasted. */
function mayYetBeInlined({ node, consumer }: Site, { waitsForRoom }: Target, skip: Skip): boolean {
  return (!!GENERATES.of(node) && !consumer) || (!!waitsForRoom && skip.code === 'NO_ROOM' && !skip.atMost);
}
