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
  /** The name and the source position that the target is reported under. */
  subject: Subject;
  /** The node that is flagged as decided if this target is skipped. By default that is the site's node. */
  node?: t.Node;
  /** Postpone a `NO_ROOM` skip: a copy of the site may be pasted where statements are allowed. */
  waitsForRoom?: boolean;
  /** Lowers the severity of a skip that is not the user's fault. */
  soften?(skip: Skip): Skip;
}

/** The policy's answer for a target that is wanted. */
export interface Request {
  by: 'mark' | 'flatten' | 'auto' | 'profile';
  /**
   * How the outcome is reported. An `OnSkip` value says what a skip does to the build. `optional` lists a skip, but
   * neither warns nor fails. `successes` lists only inlined sites, and `nothing` lists no site.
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
  /** Returns a skip if pasting the target could change the program, or else what `rewrite` needs. Pastes nothing. */
  check(site: Site, target: Found, request: Request): Checked | Skip;
  /** Builds what takes the site's place, from at least one target. */
  rewrite(site: Site, admitted: Checked[]): Outcome;
  /** Called if the site had wanted targets, but was not replaced. */
  keep?(site: Site, targets: Found[]): void;
}
