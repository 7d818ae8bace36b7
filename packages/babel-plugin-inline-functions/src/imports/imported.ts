import type * as t from '@babel/types';
import {
  isSkip,
  type Callee,
  type CrossFile,
  type Engine,
  type Invocation,
  type Outcome,
  type Request,
  type Site,
  type Skip,
} from '@inline/core';
import { rootOf } from '@inline/core/analyse';
import {
  clone,
  Flag,
  hasFlag,
  isInlinedBody,
  isMember,
  isPlainFunction,
  mentions,
  sequence,
  setFlags,
  statement,
  unwrap,
  variableOf,
  type PlainFunction,
  type Variable,
} from '@inline/core/ast';
import { cached, isCycle, type CompiledSource, type Imported } from '@inline/core/sources';
import { isWorklet } from '@inline/core/steps';
import { obstacleToGuard, pasteGuarded } from '../functions/guarded-function';
import type { Taker } from '../handover/taker';
import { KEPT_READ } from '../metro/cache-imports';
import { OWN_CALL, type FunctionUse } from '../functions/use';
import { findMarks, type MarkedFunction, type Marks } from '../marks';
import type { Settings } from '../options';
import { isCallableOnCycle, withDeadZones } from './cycles';
import { MAX_SIZE_WITH_HELPERS, withPrivateHelpers } from './private-helpers';

export type ImportedFunction = Imported & {
  /** The variable that the function was declared with. */
  declared?: Variable;
  marked: Pick<MarkedFunction, 'mark' | 'wanted'> | undefined;
};

const marksBySource = new WeakMap<CompiledSource, Marks>();

/** The functions that one file imports from the sources. */
export class ImportedFunctions {
  readonly imports: CrossFile['imports'];
  private readonly linker: CrossFile['linker'];

  constructor(
    private readonly engine: Engine,
    private readonly settings: Settings,
    { imports, linker }: CrossFile,
    private readonly taker: Taker | undefined,
  ) {
    this.imports = imports;
    this.linker = linker;
  }

  find(callee: t.Node): ImportedFunction | undefined {
    const imported = this.linker.find(callee);
    if (!imported) return undefined;
    // The import could not be followed, so its mark is unknown. Report its calls as if it were marked.
    if (!imported.foreign) return { ...imported, marked: { mark: 'named', wanted: true } };
    const declared = withoutAliases(imported.foreign.variable);
    return { ...imported, declared, marked: this.marksOf(imported.foreign.module).functions.get(declared) };
  }

  /** `read` is the callee's expression, and `callee` what `calleeOf` gave. */
  inline(site: Site, read: t.Node, invocation: Invocation, { foreign }: ImportedFunction, callee: Callee): Outcome {
    const { inliner, toolchain } = this.engine;
    if (callee.guard) return pasteGuarded(this.engine, site, callee);
    // `math.f()` has the namespace as its `this`.
    const isMethodCall = isMember(read) && 'callee' in site.node && unwrap(site.node.callee) === read;
    const receiver = isMethodCall && callee.facts.usesThis ? (read.object as t.Expression) : invocation.receiver;
    const outcome = inliner.replace(site, callee, { ...invocation, receiver });
    if (isSkip(outcome) || !toolchain.metro || !this.imports.uses.loadHasSideEffects(foreign!.origin)) return outcome;
    // Keep a read of the import before the body, since under Metro that read may be what loads the module.
    return precededBy(KEPT_READ.set(setFlags(clone(read as t.Expression), Flag.Loads), true), outcome);
  }

  /** `own` has this file's marks. */
  calleeOf(
    site: Site,
    { callee: read, invocation }: FunctionUse,
    { foreign, declared, entry, obstacle }: ImportedFunction,
    own: Marks,
    by: Request['by'],
  ): Callee | Skip {
    if (!foreign || (obstacle && !isCycle(obstacle))) return obstacle!;
    const fn = declared?.init;
    if (!fn || !isPlainFunction(fn)) return { code: 'UNKNOWN_FUNCTION' };
    if (obstacle && !isCallableOnCycle(fn, foreign, site.around, by)) return obstacle;
    if ('code' in invocation) return invocation;
    if (declared.reassigned) return { code: declared.seenByEval ? 'DIRECT_EVAL' : 'REASSIGNED' };
    // The `var` may never have been assigned, as in `if (ready) var f = …;`.
    if (declared.kind === 'var' && declared.readEarly) return { code: 'NOT_INITIALISED' };
    if (
      invocation.receiver &&
      (own.withOwnCall.has(rootOf(read)) || this.marksOf(foreign.module).withOwnCall.has(declared))
    ) {
      return OWN_CALL;
    }
    const flattens = hasFlag(site.node, Flag.Flatten) || hasFlag(fn, Flag.Flatten);
    const fits = flattens ? (size: number): boolean => this.engine.budget.mayFit(site, size) : undefined;
    const whole = flattens || (by !== 'auto' && !isWorklet(fn)) ? this.withHelpers(fn, foreign.module, fits) : fn;
    if ('code' in whole) return whole;
    if (obstacle && mentions(fn.body, declared)) return { code: 'RECURSIVE' };
    const linked = this.linker.calleeOf(obstacle ? withDeadZones(whole, foreign) : whole, foreign, entry);
    const needsHandover = isSkip(linked) && linked.code === 'PRIVATE_STATE';
    const takesHandover = by === 'profile' || hasFlag(site.node, Flag.Flatten);
    if (!needsHandover || !takesHandover || obstacle || invocation.receiver) return linked;
    const callee = this.taker?.calleeOf(fn, declared, { foreign, entry }, variableOf(read)) ?? linked;
    return (!isSkip(callee) && callee.guard && obstacleToGuard(site, callee)) || callee;
  }

  withHelpers(
    fn: PlainFunction,
    module: CompiledSource,
    fits = (size: number): boolean => size <= MAX_SIZE_WITH_HELPERS,
  ): PlainFunction | Skip {
    const { functions } = this.marksOf(module);
    return withPrivateHelpers(fn, fits, (helper) => functions.get(helper)?.mark !== 'noinline');
  }

  private marksOf(module: CompiledSource): Marks {
    return cached(marksBySource, module, () => findMarks(module.engine.program, this.settings));
  }
}

/** Follows `const` aliases to the original variable, as in `const square = …; export default square;`. */
export function withoutAliases(variable: Variable): Variable {
  const seen = new Set([variable]);
  for (const { kind, init } of seen) {
    const target = kind === 'const' && init?.type === 'Identifier' ? variableOf(init) : undefined;
    if (target?.init) seen.add(target);
  }
  return [...seen].at(-1)!;
}

/** Puts `first` before an inlined call, so that it runs even before the call's arguments. */
function precededBy(first: t.Expression, result: t.Expression): t.Expression {
  if (!isInlinedBody(result)) return sequence([first, result]);
  result.body.body.unshift(statement(first));
  return result;
}
