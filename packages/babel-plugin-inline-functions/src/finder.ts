import type * as t from '@babel/types';
import {
  isSkip,
  type CrossFile,
  type Engine,
  type Finder,
  type Outcome,
  type Site,
  type Skip,
  type Subject,
} from '@inline/core';
import { analyseFunction } from '@inline/core/analyse';
import {
  contains,
  dropComment,
  Flag,
  hasFlag,
  isMember,
  isPasted,
  keyOf,
  nameOf,
  setFlags,
  variableOf,
  walk,
  type Variable,
} from '@inline/core/ast';
import { BROUGHT, isCycle } from '@inline/core/sources';
import { GENERATES, type Classes } from '@inline/core/steps';
import { FORCED, PICKED } from './arrays/chain';
import { SmallFunctions } from './auto/small-functions';
import { OWN_CALL, useAt, type Use } from './calls';
import { flagFlattened, Flattener } from './flatten';
import { ImportedFunctions, type ImportedFunction } from './imports/imported';
import { functionOf, localCallee } from './local';
import { findMarks, type Mark, type Marks } from './marks';
import { catalogueOf } from './methods/directory';
import { Members } from './methods/members';
import { noteTypes } from './methods/types-across-files';
import { readPastBarrels } from './metro/bypass-barrels';
import { holdImports, KEPT_READ } from './metro/cache-imports';
import { PLUGIN, type Settings } from './options';
import { severityOf, softened } from './severity';

/** Hands the calls of marked functions, and with `auto` those of small ones, to the engine. */
export class FunctionFinder implements Finder {
  private marks!: Marks;
  private readonly imported: ImportedFunctions | undefined;
  /** Whether the file, or a source that it uses, marks a member. */
  private hasMembers = false;
  private isLate = false;
  private autoCrosses = false;
  private small!: SmallFunctions;
  private flattener!: Flattener;
  private flattens = false;
  /** By their place in the source, which the copies of a call share. */
  private readonly postponed = new Map<t.Node['loc'], { subject: Subject; mark: Mark; skip: Skip }>();

  constructor(
    private readonly engine: Engine,
    private readonly settings: Settings,
    private readonly crossFile: CrossFile | undefined,
  ) {
    this.imported = crossFile && new ImportedFunctions(engine, settings, crossFile);
  }

  prepare(): boolean {
    const { engine, settings } = this;
    const { functions, calls, members, mistaken } = (this.marks = findMarks(engine.program, settings));
    if (settings.maxSize !== undefined) engine.growth.maxSize = settings.maxSize;
    if (settings.comment) engine.marks.add(settings.comment);
    for (const [variable, { mark, id }] of functions) {
      if (mark === 'kept') continue;
      engine.report.marked({ plugin: PLUGIN, name: id.name, node: id });
      variable.removable = settings.remove && !variable.reassigned;
    }
    this.flattens = flagFlattened(engine.program, this.marks);
    this.hasMembers = this.flattens || members.size > 0 || this.importsMembers();
    if (this.hasMembers || engine.isSource || settings.autoSize > 0) noteTypes(engine, this.crossFile?.imports);

    if (settings.onSkip !== 'ignore')
      for (const id of mistaken) engine.report.warn('LINE_COMMENT', { plugin: PLUGIN, name: id.name, node: id });
    this.small = new SmallFunctions(engine, settings, this.marks, this.imported);
    // A test may have put a mock in the place of any module.
    this.autoCrosses = settings.autoSize > 0 && !engine.toolchain.jest && !engine.toolchain.mocks;

    this.flattener = new Flattener(engine, settings, this.marks, this.imported, (fn) => this.small.canBeReadied(fn));
    this.trustMarkedConstants();
    return (
      this.hasMembers || functions.size > 0 || calls.size > 0 || settings.autoSize > 0 || this.imported !== undefined
    );
  }

  visit(site: Site): t.Expression | undefined {
    const use = useAt(site);
    if (!use) return undefined;
    const variable = variableOf(use.callee);
    const foreign = this.imported?.find(use.callee);
    const onFunction = foreign ? foreign.marked : variable && this.marks.functions.get(variable);
    if (!foreign && FORCED.of(site.node) && !this.isLate) return undefined;
    const isOpen = hasFlag(site.node, Flag.Flatten) || PICKED.of(site.node);
    if (!foreign && this.isLate && isOpen && this.flattener.arrays.claims(site))
      return this.flattener.arrays.inline(site);
    const onCall = this.marks.calls.get(site.node);
    const earlier = GENERATES.of(site.node) && this.postponed.get(site.node.loc);
    const mark = onFunction?.mark === 'kept' ? 'kept' : (onCall?.mark ?? onFunction?.mark ?? earlier?.mark);
    if (!mark) return this.tryUnmarked(site, use, variable, foreign);
    if (mark !== 'kept' && this.isLeftToMembers(site, use, foreign?.declared ?? variable)) {
      this.hasMembers = true;
      onCall?.comments.forEach(dropComment);

      return undefined;
    }

    const subject = this.subjectOf(site, use);
    let outcome: Outcome = { code: 'NOINLINE' };
    if (mark !== 'kept')
      outcome = foreign ? this.imported!.inline(site, use, foreign, this.marks) : this.inline(site, use, variable);
    if (BROUGHT.of(site.node) && !GENERATES.of(site.node))
      return isSkip(outcome) ? void setFlags(site.node, Flag.Decided) : outcome;
    if (!isSkip(outcome)) {
      this.engine.report.inlined(subject);
      onCall?.comments.forEach(dropComment);
      return outcome;
    }
    // Whether a cycle is in the way may rest on files that have nothing to inline.
    if (isCycle(outcome) && !this.engine.isSource) this.crossFile?.imports.importer.library.graph.territory.widen?.();
    const isWaiting = GENERATES.of(site.node) && !site.consumer;
    // Only flattening has made a call of it, as in `run(marked)`.
    if (mark !== 'kept' && !earlier && !onCall && isPasted(site.node) && hasFlag(site.node, Flag.Flatten))
      return this.flattener.leave(site, subject, outcome);
    if (isWaiting) onCall?.comments.forEach(dropComment);
    if (isWaiting || (outcome.code === 'NO_ROOM' && !outcome.atMost && !onCall && site.node.loc)) {
      setFlags(site.node, Flag.Postponed);
      if (!this.postponed.has(site.node.loc))
        this.postponed.set(site.node.loc, {
          subject,
          mark,
          skip: softened(outcome, foreign?.declared ?? variable, this.engine, this.isLate),
        });
      return undefined;
    }
    setFlags(site.node, Flag.Decided);
    const reporter = this.imported?.imports ?? this.engine.report;
    if (mark !== 'kept')
      reporter.skipped(
        subject,
        softened(outcome, foreign?.declared ?? variable, this.engine, this.isLate),
        severityOf(mark),
        this.settings.onSkip,
      );
    else if (onFunction?.wanted || onCall?.mark === 'forced') this.engine.report.skipped(subject, outcome, 'ignore');
    return undefined;
  }

  inlineMembers(): Classes | undefined {
    const { engine, settings, marks } = this;
    // A function from another file may have brought some.
    this.flattens ||= !!this.crossFile && contains(engine.program, (node) => hasFlag(node, Flag.Flatten));
    const hasSmallMembers = settings.autoSize > 0 && this.small.pickMembers();
    if (
      !hasSmallMembers &&
      !this.hasMembers &&
      !this.flattens &&
      !this.crossFile?.linker.ways().some(({ foreign }) => catalogueOf(foreign.module))
    )
      return undefined;
    const reporter = this.imported?.imports ?? engine.report;
    const listener = {
      plugin: PLUGIN,
      claimed: (id: t.Node) => void marks.members.delete(id.loc),
      // A marked method only ever warns.
      skipped: (subject: Subject, skip: Skip) => reporter.skipped(subject, skip, 'warn', settings.onSkip),
    };
    const members = new Members(engine, this.crossFile, listener, {
      flattens: this.flattens,
      isSmall: (method) => this.small.isSmallMethod(method),
      isArrayCall: (site) => this.flattener.arrays.claims(site),
      visit: (site) => this.visit(site),
    });
    for (const subject of marks.members.values())
      listener.skipped({ plugin: PLUGIN, ...subject }, { code: 'UNKNOWN_FUNCTION' });
    this.isLate = true;
    members.inline();
    return members;
  }

  reviseImports(): void {
    if (!this.crossFile) return;
    const { imports, linker } = this.crossFile;
    const { metro, fastRefresh, reactCompilerFollows } = this.engine.toolchain;
    if (this.autoCrosses) readPastBarrels(imports, linker.added);
    if (metro && !fastRefresh && !reactCompilerFollows)
      holdImports(imports, (node) => (this.autoCrosses || KEPT_READ.of(node) ? linker.find(node) : undefined));
  }

  /** A call that had no room, or that makes a generator, is a skip only if some copy of it is still there. */
  conclude(): void {
    if (this.flattens && !this.engine.isSource) this.flattener.conclude();
    if (this.postponed.size === 0) return;
    walk(this.engine.program, (node) => {
      const site = hasFlag(node, Flag.Postponed) && !hasFlag(node, Flag.Decided) && this.postponed.get(node.loc);
      if (site) this.engine.report.skipped(site.subject, site.skip, severityOf(site.mark), this.settings.onSkip);
    });
  }

  private importsMembers(): boolean {
    return !!this.crossFile?.imports.all().some(({ foreign }) => foreign && catalogueOf(foreign.module));
  }

  /** `new Point(…)` of a constructor function, and a marked call of a marked method. */
  private isLeftToMembers({ node }: Site, { callee }: Use, variable: Variable | undefined): boolean {
    if (node.type !== 'NewExpression') return !variable && isMember(callee) && this.marks.keys.has(keyOf(callee));
    const fn = variable && !variable.reassigned && functionOf(variable);
    return !!fn && fn.type !== 'ArrowFunctionExpression' && !fn.async && !fn.generator && analyseFunction(fn).usesThis;
  }

  private subjectOf({ node }: Site, { callee }: Use): Subject {
    const earlier = hasFlag(node, Flag.Postponed) ? this.postponed.get(node.loc) : undefined;
    // A function that was passed as a callback is reported where it was passed.
    return earlier?.subject ?? { plugin: PLUGIN, name: nameOf(callee), node: isPasted(node) ? callee : node };
  }

  private tryUnmarked(
    site: Site,
    use: Use,
    variable: Variable | undefined,
    foreign: ImportedFunction | undefined,
  ): t.Expression | undefined {
    if (hasFlag(site.node, Flag.Flatten)) return this.flattener.inline(site, use, this.subjectOf(site, use));
    let replacement: t.Expression | undefined;
    if (foreign) replacement = this.autoCrosses ? this.small.inlineImported(site, use, foreign) : undefined;
    else if (variable && this.settings.autoSize > 0) replacement = this.small.inline(site, use, variable);
    if (replacement && !BROUGHT.of(site.node)) this.engine.report.inlined(this.subjectOf(site, use));
    return replacement;
  }

  private inline(site: Site, { callee: id, invocation }: Use, variable: Variable | undefined): Outcome {
    if (!variable || (!functionOf(variable) && !this.marks.functions.has(variable)))
      return { code: 'UNKNOWN_FUNCTION' };
    if ('code' in invocation) return invocation;
    if (invocation.receiver && this.marks.withOwnCall.has(variable)) return OWN_CALL;
    const callee = localCallee(this.engine, site, id, variable);
    return isSkip(callee) ? callee : this.engine.inliner.inline(site, callee, invocation);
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
