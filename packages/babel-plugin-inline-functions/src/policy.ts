// The one place that says whether a call is wanted, and what a skip of it does to the build.
import type * as t from '@babel/types';
import type { Engine, Limits, Policy, Request, Site, Target } from '@inline/core';
import { Flag, hasFlag, isCall, sizeOf } from '@inline/core/ast';
import { UNRESOLVED_IN_SOURCE } from '@inline/core/sources';
import { GENERATES } from '@inline/core/steps';
import type { Auto } from './auto';
import type { Mark } from './marks';
import type { Settings } from './options';
import type { HotSites } from './profiled/hot-sites';

/** What the policy is told about a body that a site may reach. */
export interface Candidate extends Target {
  /** `observed` is a function that the profile saw the site reach, whatever the callee's expression. */
  kind: 'function' | 'member' | 'array method' | 'observed' | 'built-in';
  /** The mark on the body or on the call. */
  mark: Mark | undefined;
  body?: t.Function;
  /** A mark asks for the call to be inlined, even if `@noinline` overrides that. */
  isAskedFor?: boolean;
  /** The call of a marked function only exists because of flattening, as when `run(marked)` is inlined. */
  isIncidental?: boolean;
  /** A member whose only mark is that of its class. Few classes have nothing but members that can be inlined. */
  isMarkedByClass?: boolean;
  isImported?: boolean;
  /** No other method is likely to be called here. */
  isSoleTarget?: boolean;
}

const FLATTENED: Request = { by: 'flatten', reports: 'optional', limits: 'file' };
/** The profile's sites have been fitted to the budget beforehand, all at once. */
const PROFILED: Request = { by: 'profile', reports: 'optional', limits: 'hard' };

/** The size limit of a small member, in syntax nodes. That is a few lines. */
const SMALL_MEMBER = 80;

/**
 * Which size limits apply to a marked member. A small one is inlined wherever its call is written, as a marked function
 * is. Large ones, and calls inside pasted code, count against the file's allowance: the method and the fallbacks stay
 * beside the copies, so they would multiply the file's size.
 */
export function limitsOfMarkedMember(body: t.Function, isFlattened: boolean, isInCopy: boolean): Limits {
  return isInCopy || sizeOf(body) > SMALL_MEMBER ? 'file' : isFlattened ? 'function' : 'hard';
}

export class InliningPolicy implements Policy<Candidate> {
  constructor(
    private readonly engine: Engine,
    private readonly settings: Settings,
    private readonly auto: Auto | undefined,
    private readonly hot?: HotSites,
  ) {}

  requestFor(site: Site, candidate: Candidate): Request | undefined {
    // A call inside a function that was pasted from another file is reported when that file is compiled, not here.
    const isFromSource =
      candidate.kind === 'function' && UNRESOLVED_IN_SOURCE.of(site.node) && !GENERATES.of(site.node);
    if (candidate.mark) {
      const request = this.forMark(candidate, hasFlag(site.node, Flag.Flatten));
      return isFromSource ? { ...request, reports: 'nothing' } : request;
    }
    // Flatten in the importer and not in the source, since a helper's body may not be usable outside its own file.
    if (hasFlag(candidate.node ?? site.node, Flag.Flatten))
      return (isCall(site.node) || candidate.kind === 'member') && !this.engine.isSource ? FLATTENED : undefined;
    if (this.hot?.wants(site, candidate)) return PROFILED;
    if (!this.auto?.wants(site, candidate)) return undefined;
    return { by: 'auto', reports: isFromSource ? 'nothing' : 'successes', limits: 'hard' };
  }

  /** False if `requestFor` would want no unmarked method here, which saves looking for one. */
  mayWantUnmarked(site: Site, key: string): boolean {
    const isHot = !!this.hot?.targetsAt(site, 'member').length;
    return hasFlag(site.node, Flag.Flatten) || isHot || !!this.auto?.looksAtMethod(site, key);
  }

  forMark({ kind, mark, body, isAskedFor, isIncidental, isMarkedByClass }: Candidate, isFlattened = false): Request {
    const { onSkip } = this.settings;
    if (mark === 'noinline')
      return { by: 'mark', veto: { code: 'NOINLINE' }, reports: isAskedFor ? 'ignore' : 'nothing', limits: 'hard' };
    if (isIncidental) return { by: 'mark', reports: 'optional', limits: 'file' };
    if (kind === 'member')
      return {
        by: 'mark',
        reports: isMarkedByClass ? 'optional' : 'warn',
        onSkip,
        limits: limitsOfMarkedMember(body!, isFlattened, this.engine.inliner.isPasting),
      };
    return { by: 'mark', reports: mark === 'forced' ? 'error' : 'warn', onSkip, limits: 'hard' };
  }
}
