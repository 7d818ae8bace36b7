// The one place that says whether a call is wanted, and what a skip of it does to the build.
import type * as t from '@babel/types';
import type { Engine, Limits, Policy, Request, Site, Target } from '@inline/core';
import { Flag, hasFlag, isCall, sizeOf } from '@inline/core/ast';
import { UNRESOLVED_IN_SOURCE } from '@inline/core/sources';
import { GENERATES } from '@inline/core/steps';
import type { Auto } from './auto';
import type { Mark } from './marks';
import type { Settings } from './options';

/** What the policy is told about a body that a site may reach. */
export interface Candidate extends Target {
  kind: 'function' | 'member' | 'array method';
  /** The mark on the body or on the call. */
  mark: Mark | undefined;
  body?: t.Function;
  /** A mark asks for it, though `@noinline` may win. */
  isAskedFor?: boolean;
  /** A marked function that only flattening has made a call of, as in `run(marked)`. */
  isIncidental?: boolean;
  isImported?: boolean;
  /** No other method is likely to be called here. */
  isOnlyLikely?: boolean;
}

const FLATTENED: Request = { by: 'flatten', reports: 'optional', limits: 'file' };

/** In syntax nodes: a few lines. */
const SMALL_MEMBER = 80;

/**
 * A small marked member is inlined wherever its call is written, as a marked function is. But a method stays beside its
 * copies and their fallbacks, so large ones, and the calls inside copies, would multiply the file.
 */
export function limitsOfMarkedMember(body: t.Function, isFlattened: boolean, isInCopy: boolean): Limits {
  return isInCopy || sizeOf(body) > SMALL_MEMBER ? 'file' : isFlattened ? 'function' : 'hard';
}

export class InliningPolicy implements Policy<Candidate> {
  constructor(
    private readonly engine: Engine,
    private readonly settings: Settings,
    private readonly auto: Auto | undefined,
  ) {}

  requestFor(site: Site, candidate: Candidate): Request | undefined {
    // A call that came with another file's function is reported in that file.
    const isBrought = candidate.kind === 'function' && UNRESOLVED_IN_SOURCE.of(site.node) && !GENERATES.of(site.node);
    if (candidate.mark) {
      const request = this.forMark(candidate, hasFlag(site.node, Flag.Flatten));
      return isBrought ? { ...request, reports: 'nothing' } : request;
    }
    // A source's function is flattened where it is pasted, since a helper's body may not be able to leave its file.
    if (hasFlag(candidate.node ?? site.node, Flag.Flatten))
      return isCall(site.node) && !this.engine.isSource ? FLATTENED : undefined;
    if (!this.auto?.wants(site, candidate)) return undefined;
    return { by: 'auto', reports: isBrought ? 'nothing' : 'successes', limits: 'hard' };
  }

  /** False if `requestFor` would want no unmarked method here, which saves looking for one. */
  mayWantUnmarked(site: Site, key: string): boolean {
    return hasFlag(site.node, Flag.Flatten) || !!this.auto?.looksAtMethod(site, key);
  }

  forMark({ kind, mark, body, isAskedFor, isIncidental }: Candidate, isFlattened = false): Request {
    const { onSkip } = this.settings;
    if (mark === 'kept')
      return { by: 'mark', veto: { code: 'NOINLINE' }, reports: isAskedFor ? 'ignore' : 'nothing', limits: 'hard' };
    if (isIncidental) return { by: 'mark', reports: 'optional', limits: 'file' };
    if (kind === 'member')
      return {
        by: 'mark',
        reports: 'warn',
        onSkip,
        limits: limitsOfMarkedMember(body!, isFlattened, this.engine.inliner.isPasting),
      };
    return { by: 'mark', reports: mark === 'forced' ? 'error' : 'warn', onSkip, limits: 'hard' };
  }
}
