import type * as t from '@babel/types';
import type { Forecaster } from '../budget/reservations';
import type { Site } from '../expand/site';
import type { SiteKind } from './site-kind';

/** What one walk over the file inlines. */
export interface Walk {
  kinds: SiteKind[];
  /** Set if the walk's copies may not all fit, so that the budget can choose among them. */
  forecast?: Forecaster;
}

/** The second walk, whose sites include property accesses. */
export interface MemberWalk extends Walk {
  /** Those of `kinds` that are members of the user's own classes and objects. */
  memberKinds: SiteKind[];
  /** Called on each copy of a body before any site in the copy is tried. */
  onCopy(statements: t.Statement[]): void;
  /** Whether a pasted body may hold sites of these kinds. If so, the body is walked to inline them too. */
  mayHaveSites(statements: t.Statement[]): boolean;
  /** Whether a member with this key may be inlined at a site. If so, an optional chain is split to get at it. */
  mayInline(key: string, site: Site): boolean;
}
