import type * as t from '@babel/types';
import { isSkip, type Engine, type Outcome, type Site, type Skip, type Subject } from '@inline/core';
import { flagFunctions, rootOf } from '@inline/core/analyse';
import {
  dropComment,
  Flag,
  hasFlag,
  isCall,
  isMember,
  keyOf,
  nameOf,
  setFlags,
  sizeOf,
  unwrap,
  variableOf,
  walk,
  type PlainFunction,
  type Variable,
} from '@inline/core/ast';
import { GENERATES } from '@inline/core/steps';
import { ArrayMethods } from './arrays/array-methods';
import { FORCED, isArrayCall, isArrayStep } from './arrays/chain';
import type { Use } from './calls';
import type { ImportedFunctions } from './imports/imported';
import { functionOf, localCallee } from './local';
import { FLATTEN, type Marks } from './marks';
import { PLUGIN, type Settings } from './options';

/** In levels of calls. */
const MAX_DEPTH = 40;

const BUILT_IN_METHODS = new Set<string | symbol | undefined>(
  [
    Array,
    String,
    Number,
    Map,
    Set,
    Promise,
    RegExp,
    Date,
    Function,
    Object,
    DataView,
    Object.getPrototypeOf(Int8Array) as Function,
  ].flatMap(({ prototype }) => Reflect.ownKeys(prototype as object)),
);

/** Flags the code under `@flatten`, and the chains that a call's mark is about. Returns whether there is any. */
export function flagFlattened(program: t.Program, marks: Marks): boolean {
  let found = marks.flattens;
  if (found) flagFunctions(program, 0, (comment) => (FLATTEN.test(comment) ? Flag.Flatten : 0));
  for (const [call, { mark, comments, chain }] of marks.calls) {
    const steps = chain.filter((each) => (each === call ? isArrayCall(each) : isArrayStep(each)));
    const callee = isCall(call) && unwrap(call.callee);
    const method = callee && isMember(callee) ? callee : undefined;
    if (mark === 'kept') for (const step of steps) setFlags(step, Flag.Decided);
    if (mark === 'kept' || steps.length === 0 || (method && marks.keys.has(keyOf(method)))) continue;
    found = true;
    // In `load().map(f)`, `load.call(a).map(f)` and `space.load().map(f)` the mark is that of `load`, and the steps are only tried.
    const isFunction = !method || keyOf(method) === 'call' || (steps[0] !== call && rootOf(method)?.kind === 'import');
    for (const step of steps) setFlags(step, Flag.Flatten);
    if (isFunction) continue;
    walk(steps.at(-1)!, (node) => void setFlags(node, Flag.Flatten));
    for (const step of steps) FORCED.set(step, true);
    if (steps[0] !== call) marks.calls.delete(call);
    comments.forEach(dropComment);
  }
  return found;
}

/** `@flatten`: inlines what has no mark, and lists what it cannot. */
export class Flattener {
  readonly arrays: ArrayMethods;
  /** In syntax nodes, for each outermost function. */
  private readonly spent = new Map<t.Node, number>();

  constructor(
    private readonly engine: Engine,
    private readonly settings: Settings,
    private readonly marks: Marks,
    private readonly imported: ImportedFunctions | undefined,
    private readonly canBeReadied: (fn: PlainFunction) => boolean,
  ) {
    this.arrays = new ArrayMethods(engine, {
      plugin: PLUGIN,
      functionAt: (node) => this.functionAt(node),
      skipped: (subject, skip) => engine.report.skipped(subject, skip, 'error', settings.onSkip),
    });
  }

  inline(site: Site, use: Use, subject: Subject): t.Expression | undefined {
    // A source's function is flattened where it is pasted, since a helper's body may not be able to leave its file.
    const outcome = isCall(site.node) && !this.engine.isSource ? this.attempt(site, use) : undefined;
    if (!outcome) return undefined;
    if (isSkip(outcome)) return this.leave(site, subject, outcome);
    this.engine.report.inlined(subject);
    return outcome;
  }

  leave(site: Site, subject: Subject, outcome: Skip): undefined {
    if (GENERATES.of(site.node) && !site.consumer) return undefined;
    // A copy may have room.
    if (outcome.code !== 'NO_ROOM') setFlags(site.node, Flag.Decided);
    this.engine.report.left(subject, outcome);
    return undefined;
  }

  /** Lists the calls that nothing has had a word for. */
  conclude(): void {
    const { program, report } = this.engine;
    walk(program, (node) => {
      if (!isCall(node) || !node.loc || !hasFlag(node, Flag.Flatten) || hasFlag(node, Flag.Decided | Flag.Postponed))
        return;
      const callee = unwrap(node.callee);
      const subject = { plugin: PLUGIN, name: nameOf(callee), node };
      if (FORCED.of(node)) report.skipped(subject, { code: 'UNKNOWN_FUNCTION' }, 'error', this.settings.onSkip);
      else if (!isBuiltIn(callee)) report.left(subject, { code: GENERATES.of(node) ? 'GENERATOR' : 'UNKNOWN_TARGET' });
    });
  }

  private attempt(site: Site, use: Use): Outcome | undefined {
    const { callee: id, invocation } = use;
    const foreign = this.imported?.find(id);
    const variable = foreign?.declared ?? variableOf(id);
    const fn = variable && functionOf(variable);
    if (!fn) return undefined;
    // Nobody has vouched that `f.call` is the built-in one.
    if ('code' in invocation || unwrap((site.node as t.CallExpression).callee) !== id)
      return { code: 'UNSUPPORTED_CALL', detail: 'unmarked, and given a receiver by `call`' };
    const limit = this.book(site, fn);
    if (limit) return limit;
    if (foreign) return this.imported!.inline(site, use, foreign, this.marks);
    if (!this.canBeReadied(fn)) return { code: 'RECURSIVE' };
    const callee = localCallee(this.engine, site, id, variable);
    if (isSkip(callee)) return callee;
    if (callee.facts.free.has(variable)) return { code: 'RECURSIVE' };
    const outcome = this.engine.inliner.inline(site, callee, invocation);
    // Other scripts may call a script's functions.
    if (!isSkip(outcome)) variable.removable ||= this.settings.remove && !variable.pinned;
    return outcome;
  }

  /** All that is pasted into one function counts as one body. */
  private book({ around, consumer }: Site, fn: PlainFunction): Skip | undefined {
    const { growth, inliner } = this.engine;
    let owner = around.activation;
    for (let each = around.outer; each; each = each.outer)
      if (hasFlag(each.activation, Flag.Flatten)) owner = each.activation;
    const total = (this.spent.get(owner) ?? 0) + (fn.generator && !consumer ? 0 : sizeOf(fn));
    if (inliner.depth > MAX_DEPTH) return { code: 'GROWTH_LIMIT', detail: `it is over ${MAX_DEPTH} calls deep` };
    if (total > growth.maxSize)
      return {
        code: 'GROWTH_LIMIT',
        detail: `the flattened function would take in over ${growth.maxSize} syntax nodes`,
      };
    this.spent.set(owner, total);
    return undefined;
  }

  private functionAt(node: t.Node): PlainFunction | undefined {
    const foreign = this.imported?.find(node);
    const variable: Variable | undefined = foreign
      ? foreign.declared
      : node.type === 'Identifier'
        ? variableOf(node)
        : undefined;
    const isKept = (foreign?.marked ?? this.marks.functions.get(variable!))?.mark === 'kept';
    const isSure =
      node.type === 'Identifier' &&
      hasFlag(node, Flag.Initialised) &&
      !hasFlag(node, Flag.Dynamic) &&
      !foreign?.obstacle;
    return variable && isSure && !isKept && !variable.reassigned ? functionOf(variable) : undefined;
  }
}

function isBuiltIn(callee: t.Node): boolean {
  const root = isMember(callee) ? unwrap(callee.object) : callee;
  return (
    callee.type === 'Super' ||
    variableOf(root)?.kind === 'global' ||
    (isMember(callee) && BUILT_IN_METHODS.has(keyOf(callee)))
  );
}
