import type * as t from '@babel/types';
import { isSkip, type Callee, type Outcome, type Request, type Site, type SiteKind, type Skip } from '@inline/core';
import { analyseFunction, isBuiltInMember } from '@inline/core/analyse';
import {
  dropComment,
  existingSiteId,
  Flag,
  hasFlag,
  isCall,
  isMember,
  isNamespaceMember,
  isPasted,
  keyOf,
  nameOf,
  unwrap,
  variableOf,
  type PlainFunction,
  type SiteId,
  type Variable,
} from '@inline/core/ast';
import { UNRESOLVED_IN_SOURCE, isCycle } from '@inline/core/sources';
import { GENERATES } from '@inline/core/steps';
import { FORCED } from '../arrays/chain';
import type { FileContext } from '../context';
import type { ImportedFunction } from '../imports/imported';
import { PLUGIN } from '../options';
import type { Candidate, InliningPolicy } from '../policy';
import { functionOf, localCallee } from './local';
import { canInlineItsCallsFirst } from './call-cycles';
import { softened } from './severity';
import { OWN_CALL, useAt, type FunctionUse } from './use';

interface FunctionTarget extends Candidate {
  use: FunctionUse;
  /** The variable that the function was declared with, in its own file. */
  variable: Variable | undefined;
  body: PlainFunction | undefined;
  imported: ImportedFunction | undefined;
}

interface Checked {
  target: FunctionTarget;
  callee: Callee;
}

/** Calls of functions and generators, of this file or imported. */
export class FunctionCalls implements SiteKind<FunctionTarget, Checked> {
  readonly policy: InliningPolicy;
  /** Set when a marked call turns out to call a method or a constructor, which the second walk inlines. */
  needsMemberWalk = false;
  isInMemberWalk = false;
  /**
   * Marked calls that are postponed until they have room for statements, or a loop that consumes their generator. A
   * copy of such a call is reported under the original's name and position.
   */
  private readonly waiting = new Map<SiteId | undefined, FunctionTarget>();

  constructor(private readonly context: FileContext) {
    this.policy = context.policy;
  }

  resolve(site: Site): FunctionTarget[] {
    const { engine, marks, hot } = this.context;
    const { node } = site;
    const use = useAt(site);
    const isFlattened = hasFlag(node, Flag.Flatten);
    const mayWait = isFlattened || !!(hot?.needsMemberWalk && hot.has(node));
    // The second walk only takes flattened, hot and newly pasted calls. The first walk has seen the rest.
    if (!use || (this.isInMemberWalk && !mayWait && !(engine.inliner.isPasting && isPasted(node)))) return [];
    const imported = this.context.imported?.find(use.callee);
    if (!imported && FORCED.of(node)) return [];

    const variable = imported?.declared ?? variableOf(use.callee);
    const body = variable && functionOf(variable);
    const onFunction = imported ? imported.marked : variable && marks.functions.get(variable);
    if (onFunction) marks.called.add(variable);
    const onCall = marks.calls.get(node);
    const earlier = hasFlag(node, Flag.Postponed) ? this.waiting.get(existingSiteId(node)) : undefined;
    const inherited = GENERATES.of(node) && earlier?.mark;
    const mark = onFunction?.mark === 'noinline' ? 'noinline' : (onCall?.mark ?? onFunction?.mark ?? inherited);
    if (!mark && !body) return [];
    if (!mark && mayWait && !this.isInMemberWalk && isInMethodArgument(site)) return [];
    if (mark && mark !== 'noinline' && this.isMemberCall(site, use, variable)) {
      this.needsMemberWalk = true;
      this.dropMark(node);
      return [];
    }
    // A function that was passed as a callback is reported where it was passed.
    const reported = isPasted(node) ? use.callee : node;
    return [
      {
        kind: 'function',
        subject: earlier?.subject ?? { plugin: PLUGIN, name: nameOf(use.callee), node: reported },
        use,
        variable,
        body,
        imported,
        mark,
        isImported: !!imported,
        isAskedFor: onFunction?.wanted || onCall?.mark === 'forced',
        isIncidental: isFlattened && isPasted(node) && !onCall && !inherited,
        waitsForRoom: !onCall,
        soften: (skip) => softened(skip, variable, engine, this.isInMemberWalk),
      },
    ];
  }

  check(site: Site, target: FunctionTarget, request: Request): Checked | Skip {
    const { engine, imported, marks, crossFile } = this.context;
    const { use } = target;
    // Only a marked function is assumed to have the built-in `call`, so an unmarked `f.call(…)` stays.
    if (!target.mark && !(isCall(site.node) && unwrap(site.node.callee) === use.callee))
      return { code: 'UNSUPPORTED_CALL', detail: 'unmarked, and given a receiver by `call`' };
    const callee = target.imported
      ? imported!.calleeOf(site, use, target.imported, marks, request.by)
      : target.mark
        ? this.markedCallee(site, target)
        : this.unmarkedCallee(site, target, request);
    if (!isSkip(callee)) return engine.inliner.refusal(site, callee) ?? { target, callee };
    // Have the adapter load every reachable file: one with nothing to inline may decide whether the cycle matters.
    if (isCycle(callee) && target.mark && !engine.isSource && !UNRESOLVED_IN_SOURCE.of(site.node))
      crossFile!.imports.importer.sources.graph.host.widen?.();
    return callee;
  }

  rewrite(site: Site, [{ target, callee }]: Checked[]): Outcome {
    const { engine, settings } = this.context;
    const { use, imported, variable, mark } = target;
    if (isSkip(use.invocation)) return use.invocation;
    const outcome = imported
      ? this.context.imported!.inline(site, use.callee, use.invocation, imported, callee)
      : engine.inliner.replace(site, callee, use.invocation);
    if (isSkip(outcome)) return outcome;
    this.dropMark(site.node);
    if (callee.guard) engine.report.guarded(target.subject);
    // The declaration may go once it is unused, unless it is pinned: other scripts may call a script's functions.
    if (!mark && !imported) variable!.removable ||= settings.remove && !variable!.pinned;
    return outcome;
  }

  keep({ node }: Site, [target]: FunctionTarget[]): void {
    if (!hasFlag(node, Flag.Postponed) || hasFlag(node, Flag.Decided) || !target.mark || target.isIncidental) return;
    if (!this.waiting.has(existingSiteId(node))) this.waiting.set(existingSiteId(node), target);
    this.dropMark(node);
  }

  private markedCallee(site: Site, { use: { callee, invocation }, variable, body }: FunctionTarget): Callee | Skip {
    const { engine, marks } = this.context;
    if (!variable || (!body && !marks.functions.has(variable))) return { code: 'UNKNOWN_FUNCTION' };
    if (isSkip(invocation)) return invocation;
    if (invocation.receiver && marks.withOwnCall.has(variable)) return OWN_CALL;
    return localCallee(engine, site, callee, variable);
  }

  private unmarkedCallee(site: Site, { use, variable, body }: FunctionTarget, { by }: Request): Callee | Skip {
    const { engine, marks, auto, settings } = this.context;
    if (isNamespaceMember(variable!) && variable!.kind === 'const')
      return { code: 'OTHER_TOOL', detail: 'TypeScript reads it from its namespace, where other code may replace it' };
    if (!canInlineItsCallsFirst(engine, body!, (other, fn) => marks.functions.has(other) || !!auto?.isSmall(fn)))
      return { code: 'RECURSIVE' };
    const callee = localCallee(engine, site, use.callee, variable!);
    if (isSkip(callee)) return callee;
    if (callee.facts.free.has(variable!)) return { code: 'RECURSIVE' };
    // The function was small enough for `auto` as written, but may have grown when its own calls were inlined.
    const hasOutgrownAuto = by === 'auto' && callee.facts.size - body!.params.length > settings.autoSize;
    return hasOutgrownAuto ? { code: 'GROWTH_LIMIT' } : callee;
  }

  /** Whether the site is a `new` of a constructor function, or a marked call of a marked method. */
  private isMemberCall({ node }: Site, { callee }: FunctionUse, variable: Variable | undefined): boolean {
    if (node.type !== 'NewExpression')
      return !variable && isMember(callee) && this.context.marks.keys.has(keyOf(callee));
    const fn = variable && !variable.reassigned && functionOf(variable);
    return !!fn && fn.type !== 'ArrowFunctionExpression' && !fn.async && !fn.generator && analyseFunction(fn).usesThis;
  }

  private dropMark(call: t.Node): void {
    this.context.marks.calls.get(call)?.comments.forEach(dropComment);
  }
}

/**
 * Whether the site is in an argument of a method call. Such a call waits for the second walk: making room for its body
 * now would split `v.add(f())` into a lookup and a call, which that walk could not inline.
 */
function isInMethodArgument({ node, ancestors = [] }: Site): boolean {
  const statementAt = ancestors.findLastIndex(({ type }) => /(Statement|Declaration|FunctionExpression)$/.test(type));
  const path = [...ancestors.slice(statementAt + 1), node];
  return path.slice(0, -1).some((outer, index) => {
    const callee = isCall(outer) && outer.callee !== path[index + 1] ? unwrap(outer.callee) : undefined;
    return !!callee && isMember(callee) && !isBuiltInMember(callee);
  });
}
