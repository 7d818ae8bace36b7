import type * as t from '@babel/types';
import type { Forecaster } from '../budget/reservations';
import type { SiteKind } from './site-kind';

/** What one walk over the file inlines. */
export interface Walk {
  kinds: SiteKind[];
  /** Given if its copies may not all fit, so that the budget can choose among them. */
  forecast?: Forecaster;
}

/** The second walk, which is also offered property accesses. */
export interface MemberWalk extends Walk {
  /** Those of `kinds` that are members of the user's own classes and objects. */
  memberKinds: SiteKind[];
  /** Sees each copy of a body before any site in it is offered. */
  onCopy(statements: t.Statement[]): void;
  /** Whether a pasted body may hold sites of these kinds, which are then offered too. */
  mayHaveSites(statements: t.Statement[]): boolean;
}
