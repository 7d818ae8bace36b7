// What a plugin supplies for each kind of site that it inlines: functions, methods, accessors, Array methods, loops.
import type * as t from '@babel/types';
import type { Cost, Limits } from '../budget/budget';
import type { Site } from '../expand/site';
import type { Skip } from '../report/catalogue';
import type { Subject } from '../report/report';
import type { OnSkip } from '../report/types';

/** What takes the place of a site, or why nothing does. */
export type Outcome = t.Expression | Skip;

export function isSkip<Other extends object>(result: Other | Skip): result is Skip {
  return 'code' in result;
}

/** One body that a site may reach. A call of a method can have several, each behind a guard. */
export interface Target {
  /** The name and the place that it is reported under. */
  subject: Subject;
  /** What is left as it is if this target is skipped. By default that is the site's node. */
  node?: t.Node;
  /** A copy of the site may have room for statements where this one has none. */
  waitsForRoom?: boolean;
  /** Lowers the severity of a skip that is not the user's fault. */
  soften?(skip: Skip): Skip;
}

/** The policy's answer for a target that is wanted. */
export interface Request {
  by: 'mark' | 'flatten' | 'auto';
  /**
   * What a skip does to the build. An `optional` one is listed, and neither warns nor fails.
   * Under `successes` it is not listed, and under `nothing` a success is not either.
   */
  reports: OnSkip | 'optional' | 'successes' | 'nothing';
  /** The user's option, which overrides `reports`. */
  onSkip?: OnSkip;
  limits: Limits;
  /** Set by `@noinline`: the site is skipped for this reason, even if an `@inline` asks for it. */
  veto?: Skip;
}

export interface Policy<Wanted extends Target = Target> {
  requestFor(site: Site, target: Wanted): Request | undefined;
}

export interface SiteKind<Found extends Target = Target, Checked extends Cost = Cost> {
  readonly policy: Policy<Found>;
  /** The bodies that the site may reach. None if it is not of this kind. */
  resolve(site: Site): Found[];
  /** Why pasting the target there could change the program, or else all that `rewrite` needs. It pastes nothing. */
  check(site: Site, target: Found, request: Request): Checked | Skip;
  /** Builds what takes the site's place, from at least one target. */
  rewrite(site: Site, admitted: Checked[]): Outcome;
  /** Runs if the site stays after all. */
  keep?(site: Site, targets: Found[]): void;
}
