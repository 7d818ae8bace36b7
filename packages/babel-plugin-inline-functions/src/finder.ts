import type * as t from '@babel/types';
import {
  dropComment,
  Flag,
  hasFlag,
  isPasted,
  isPlainFunction,
  isSkip,
  nameOf,
  setFlags,
  sizeOf,
  staticKey,
  variableOf,
  walk,
  type Engine,
  type Finder,
  type Outcome,
  type PlainFunction,
  type Site,
  type Skip,
  type Variable,
} from '@inline/core';
import { useAt, type Use } from './calls';
import type { ImportedFunctions } from './imported';
import { findMarks, type Mark, type Marks } from './marks';
import type { Settings } from './options';

export const PLUGIN = 'inline-functions';

/** A callee is readied before its caller goes on. Generated code has chains of calls too long for that. */
const MAX_AUTO_DEPTH = 50;

/** Hands the calls of marked functions, and with `auto` those of small ones, to the engine. */
export class FunctionFinder implements Finder {
  private marks!: Marks;
  private readonly small = new Map<t.Node, boolean>();

  constructor(
    private readonly engine: Engine,
    private readonly settings: Settings,
    private readonly imported: ImportedFunctions | undefined,
  ) {}

  prepare(): boolean {
    const { engine, settings } = this;
    const { functions, calls, unreachable } = (this.marks = findMarks(engine.program, settings));
    if (settings.maxSize !== undefined) engine.growth.maxSize = settings.maxSize;
    if (settings.comment) engine.marks.add(settings.comment);
    for (const [variable, { mark, id }] of functions) {
      if (mark === 'kept') continue;
      engine.report.marked({ plugin: PLUGIN, name: id.name, node: id });
      variable.removable = settings.remove && !variable.reassigned;
    }
    for (const node of unreachable) {
      const name = staticKey(node as t.ObjectMethod) ?? 'a method';
      engine.report.skipped(
        { plugin: PLUGIN, name, node: node.key },
        { code: 'UNKNOWN_FUNCTION' },
        'warn',
        settings.onSkip,
      );
    }
    this.trustMarkedConstants();
    return functions.size > 0 || calls.size > 0 || settings.autoSize > 0 || this.imported !== undefined;
  }

  visit(site: Site): t.Expression | undefined {
    const use = useAt(site);
    if (!use) return undefined;
    const variable = variableOf(use.callee);
    const foreign = this.imported?.find(use.callee);
    const onFunction = foreign ? foreign.marked : variable && this.marks.functions.get(variable);
    const onCall = this.marks.calls.get(site.node);
    const mark = onFunction?.mark === 'kept' ? 'kept' : (onCall?.mark ?? onFunction?.mark);
    if (!mark) return variable && this.tryUnmarked(site, use, variable);

    // A function that was passed as a callback is reported where it was passed.
    const subject = { plugin: PLUGIN, name: nameOf(use.callee), node: isPasted(site.node) ? use.callee : site.node };
    const outcome: Outcome =
      mark === 'kept'
        ? { code: 'NOINLINE' }
        : foreign
          ? this.imported!.inline(site, use, foreign, this.marks)
          : this.inline(site, use, variable, Infinity);
    if (!isSkip(outcome)) {
      this.engine.report.inlined(subject);
      onCall?.comments.forEach(dropComment);
      return outcome;
    }
    setFlags(site.node, Flag.Decided);
    const reporter = this.imported?.imports ?? this.engine.report;
    if (mark !== 'kept') reporter.skipped(subject, outcome, severityOf(mark), this.settings.onSkip);
    else if (onFunction?.wanted || onCall?.mark === 'forced') this.engine.report.skipped(subject, outcome, 'ignore');
    return undefined;
  }

  private tryUnmarked(site: Site, use: Use, variable: Variable): t.Expression | undefined {
    const { autoSize, remove } = this.settings;
    const fn = functionOf(variable);
    if (autoSize === 0 || !fn || this.engine.inliner.rewriter.active.length > MAX_AUTO_DEPTH) return undefined;
    if (!this.small.has(fn)) this.small.set(fn, sizeOf(fn.body) <= autoSize);
    const outcome = this.small.get(fn) ? this.inline(site, use, variable, autoSize) : undefined;
    if (!outcome || isSkip(outcome)) return undefined;
    this.engine.report.inlined({
      plugin: PLUGIN,
      name: variable.name,
      node: isPasted(site.node) ? use.callee : site.node,
    });
    // Other scripts may call a script's functions.
    variable.removable ||= remove && !variable.pinned;
    return outcome;
  }

  private inline(
    site: Site,
    { callee: id, invocation }: Use,
    variable: Variable | undefined,
    maxSize: number,
  ): Outcome {
    const fn = variable && functionOf(variable);
    if (!variable || (!fn && !this.marks.functions.has(variable))) return { code: 'UNKNOWN_FUNCTION' };
    if ('code' in invocation) return invocation;
    if (invocation.receiver && this.marks.withOwnCall.has(variable))
      return { code: 'UNSUPPORTED_CALL', detail: 'given a `call` method of its own' };
    const doubt = doubtAbout(variable, id);
    if (doubt || !fn) return doubt ?? { code: 'REASSIGNED' };
    const usedOnce = variable.references === 1 && !variable.exported && !isPasted(site.node);
    const callee = this.engine.inliner.calleeOf(fn, variable.home!, usedOnce);
    if (isSkip(callee)) return callee;
    return callee.facts.size - fn.params.length > maxSize
      ? { code: 'GROWTH_LIMIT' }
      : this.engine.inliner.inline(site, callee, invocation);
  }

  /** A marked `const` function that is used from another function is taken to be initialised by then. */
  private trustMarkedConstants(): void {
    const doubted = new Set(
      [...this.marks.functions]
        .filter(([{ kind, readEarly }, { mark }]) => kind === 'const' && readEarly && mark !== 'kept')
        .map(([variable]) => variable),
    );
    if (doubted.size === 0) return;
    walk(this.engine.program, (node) => {
      if (hasFlag(node, Flag.FromClosure) && doubted.has(variableOf(node)!)) setFlags(node, Flag.Initialised);
    });
  }
}

function functionOf({ init }: Variable): PlainFunction | undefined {
  return init && isPlainFunction(init) ? init : undefined;
}

function severityOf(mark: Mark): 'error' | 'warn' {
  return mark === 'forced' ? 'error' : 'warn';
}

/** Why `id` may not hold the function that `variable` was declared with. */
function doubtAbout(variable: Variable, id: t.Node): Skip | undefined {
  if (hasFlag(id, Flag.Dynamic)) return { code: 'WITH' };
  if (variable.seenByEval) return { code: 'DIRECT_EVAL' };
  if (variable.reassigned) return { code: 'REASSIGNED' };
  // In `for (let i = 0, f = () => i; …)`, f keeps the first round's i.
  if (variable.home?.scope.type === 'ForStatement') return { code: 'CONTEXT', detail: "the first round's variables" };
  return hasFlag(id, Flag.Initialised) ? undefined : { code: 'NOT_INITIALISED' };
}
