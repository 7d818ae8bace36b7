import type * as t from '@babel/types';
import { Flag, hasFlag, isPasted, setFlags } from '../ast/annotations';
import { TEST, type Guard } from '../ast/guards';
import { existingSiteId, renewSiteId, siteIdOf, type SiteId } from '../ast/site-id';
import { walk } from '../ast/walk';
import { GENERATES } from '../expand/consumer';
import type { Site } from '../expand/site';
import type { Skip } from '../report/catalogue';
import type { Report } from '../report/report';
import { isSkip, type Outcome, type Request, type Target } from './site-kind';

/** Reports on a node that has turned out to stay. */
type Verdict = (node: t.Node) => void;

/** Turns the outcome of each site into a report: at once, or at the end where only the final tree can tell. */
export class Decisions {
  /** Cross-file inlining has its own rule for one skip. */
  reporter: Pick<Report, 'skipped'>;
  private readonly postponed = new Map<SiteId | Guard | undefined, Map<string, Verdict>>();

  constructor(private readonly report: Report) {
    this.reporter = report;
  }

  record(site: Site, target: Target, request: Request, outcome: Outcome): void {
    if (!isSkip(outcome)) {
      if (request.reports !== 'nothing') this.report.inlined(target.subject);
    } else if (request.by === 'auto') {
      // Left undecided, since a mark or `@flatten` may want a copy of it.
      this.report.declined(outcome);
    } else if (!request.veto && mayYetBeInlined(site, target, outcome)) {
      this.postpone(site.node, target.subject.name, () => this.skipped(target, request, outcome));
      setFlags(site.node, Flag.Postponed);
    } else {
      setFlags(target.node ?? site.node, Flag.Decided);
      this.skipped(target, request, outcome);
    }
  }

  /**
   * The verdict is given only if the final tree still has an undecided copy of the site, or a test of the guard.
   * Of those with the same `name`, the first counts.
   */
  postpone(about: t.Node | Guard, name: string, verdict: Verdict): void {
    // In `run(one); run(two);` the two copies of the call inside `run` can end differently.
    if ('type' in about && isPasted(about) && !hasFlag(about, Flag.Postponed)) renewSiteId(about);
    const key = 'type' in about ? siteIdOf(about) : about;
    const verdicts = this.postponed.get(key) ?? new Map<string, Verdict>();
    if (!verdicts.has(name)) this.postponed.set(key, verdicts.set(name, verdict));
  }

  /** Gives the postponed verdicts. `others` see every node that is neither decided nor postponed. */
  conclude(program: t.Program, others: Verdict[]): void {
    if (this.postponed.size + others.length === 0) return;
    walk(program, (node) => {
      if (hasFlag(node, Flag.Decided)) return;
      const key = TEST.of(node)?.guard ?? existingSiteId(node);
      const verdicts = this.postponed.get(key);
      for (const verdict of verdicts?.values() ?? others) verdict(node);
    });
  }

  /** Reports a skip as the request asks. */
  skipped(target: Target, { reports, onSkip }: Request, skip: Skip): void {
    if (reports === 'successes' || reports === 'nothing') return;
    if (reports === 'optional' || skip.ofCopy) this.report.skippedOptional(target.subject, skip);
    else this.reporter.skipped(target.subject, target.soften?.(skip) ?? skip, reports, onSkip);
  }
}

/** A generator is offered again with its consumer, and a parameter's default again once it is pasted as a statement. */
function mayYetBeInlined({ node, consumer }: Site, { waitsForRoom }: Target, skip: Skip): boolean {
  return (!!GENERATES.of(node) && !consumer) || (!!waitsForRoom && skip.code === 'NO_ROOM' && !skip.atMost);
}
