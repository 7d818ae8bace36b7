import type * as t from '@babel/types';
import type { CrossFile, Engine, Finder, MemberWalk, Walk } from '@inline/core';
import { contains, Flag, hasFlag, setFlags, variableOf, walk } from '@inline/core/ast';
import type { MatchedProfile } from '@inline/core/profile';
import { realPath, type ReachedModule } from '@inline/core/sources';
import type { Classes } from '@inline/core/steps';
import { ArrayMethods } from './arrays/array-methods';
import { Auto } from './auto';
import type { FileContext } from './context';
import { flagFlattened } from './flatten';
import { forecaster, methodsByName } from './forecast';
import { FunctionCalls } from './functions/function-calls';
import { moduleIdOf } from './handover/cells';
import { Giver } from './handover/giver';
import { planTables } from './handover/tables';
import { Taker } from './handover/taker';
import { ImportedFunctions } from './imports/imported';
import { reportLeftovers } from './leftovers/leftovers';
import { findMarks, type Marks } from './marks';
import { classesOf } from './methods/class-index';
import { Members } from './methods/members';
import type { MemberContext } from './methods/paste-member';
import { noteTypes } from './methods/types-across-files';
import { optimiseImports } from './metro/optimise-imports';
import { PLUGIN, type Settings } from './options';
import { InliningPolicy } from './policy';
import { ObservedCalls } from './profiled/observed-calls';
import { planProfiledFile, type ProfiledFile } from './profiled/profiled-file';
import { SourceFunctions } from './profiled/source-functions';
import { watchMarks } from './stray-marks';

/** Collects the marks of a file, and supplies the kinds of site for each walk. */
export class FunctionFinder implements Finder {
  private context!: FileContext;
  private functions!: FunctionCalls;
  /** Whether the file, or a source that it uses, marks a member. */
  private marksMembers = false;
  private flattens = false;
  private memberContext: MemberContext | undefined;
  private profiled: ProfiledFile | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly settings: Settings,
    private readonly crossFile: CrossFile | undefined,
    private readonly reached: ReachedModule | undefined,
    private readonly profile: MatchedProfile | undefined,
  ) {}

  prepare(): boolean {
    const { engine, settings, crossFile, profile } = this;
    const marks = findMarks(engine.program, settings);
    const auto = settings.autoSize > 0 ? new Auto(engine, settings.autoSize) : undefined;
    const taker = crossFile && !engine.isSource ? new Taker(crossFile) : undefined;
    const imported = crossFile && new ImportedFunctions(engine, settings, crossFile, taker);
    const copiesFunctions = !!auto || marks.flattens || marks.functions.size + marks.calls.size + marks.keys.size > 0;
    // A test runner may mock any module.
    const mayCross = imported && profile && !engine.toolchain.jest && !engine.toolchain.mocks;
    const sources = mayCross ? new SourceFunctions(crossFile, imported, profile) : undefined;
    this.profiled = profile && planProfiledFile(engine, settings, profile, copiesFunctions, sources);
    const hot = this.profiled?.hot;
    // If nothing was chosen, no later hook may run.
    this.reportHotCalls();
    const policy = new InliningPolicy(engine, settings, auto, hot);
    this.context = { engine, settings, marks, policy, auto, hot, crossFile, imported, taker, giver: undefined };
    this.functions = new FunctionCalls(this.context);

    if (settings.maxSize !== undefined) engine.budget.setMaxSize(settings.maxSize);
    if (settings.comment) engine.marks.add(settings.comment);
    for (const [variable, { mark, id }] of marks.functions) {
      if (mark === 'noinline') continue;
      engine.report.marked({ plugin: PLUGIN, name: id.name, node: id });
      variable.removable = settings.remove && !variable.reassigned;
    }
    engine.report.claims.claim(marks.claimed, 'inline');
    if (settings.onSkip !== 'ignore' && !engine.isSource) watchMarks(engine);

    this.flattens = flagFlattened(engine, marks);
    const importer = crossFile?.imports.importer;
    this.marksMembers = this.flattens || marks.keys.size > 0 || this.importsMembers();
    if (this.marksMembers || engine.isSource || auto || hot?.needsMemberWalk)
      noteTypes(engine, importer && { graph: importer.sources.graph, file: importer.file });
    trustMarkedConstants(engine.program, marks);
    const tables = this.reached ? planTables(engine, this.reached) : [];
    if (tables.length > 0 && !engine.isSource) {
      const moduleId = moduleIdOf(realPath(engine.filename!), this.reached);
      this.context.giver = new Giver(engine.program, tables, this.reached!, moduleId);
    }
    engine.report.isRewritten ||= tables.length > 0;
    return (
      tables.length > 0 ||
      this.marksMembers ||
      marks.functions.size > 0 ||
      marks.calls.size > 0 ||
      !!auto ||
      !!hot?.kinds.size ||
      !!hot?.needsMemberWalk ||
      !!crossFile
    );
  }

  calls(): Walk {
    const { context, functions, profiled } = this;
    const needsPlan = this.flattens && !this.engine.isSource;
    const observed = profiled
      ? [new ObservedCalls(this.engine, profiled.sharing, profiled.hot, context.policy, profiled.moduleGuards)]
      : [];
    return {
      kinds: [functions, ...observed],
      forecast: needsPlan ? forecaster(context, methodsByName(context)) : undefined,
    };
  }

  members(): { walk: MemberWalk; classes: Classes } | undefined {
    const { context, functions, crossFile } = this;
    // A function pasted from another file may have added code under `@flatten`, or an import of a class.
    this.flattens ||= !!crossFile && contains(this.engine.program, (node) => hasFlag(node, Flag.Flatten));
    const isNeeded =
      context.auto?.pickMembers() ||
      context.hot?.needsMemberWalk ||
      context.hot?.kinds.has('array method') ||
      this.marksMembers ||
      this.flattens ||
      context.giver ||
      functions.needsMemberWalk ||
      crossFile?.linker.resolvedImports().some(({ foreign }) => classesOf(foreign.module));
    if (!isNeeded) return undefined;

    const arrays = new ArrayMethods(context);
    const members = new Members(context, this.flattens, (site) => arrays.claims(site));
    functions.isInMemberWalk = true;
    this.memberContext = members.shared;
    return {
      classes: members,
      walk: {
        kinds: [...members.kinds, arrays, functions],
        memberKinds: members.kinds,
        forecast: forecaster(context, (key, isFlattened) => members.methodAt(key, isFlattened)),
        onCopy: (statements) => members.onCopy(statements),
        mayHaveSites: (statements) => members.mayHaveSites(statements),
        mayInline: (key, site) => members.mayInline(key, site),
      },
    };
  }

  reviseImports(): void {
    this.profiled?.sharing.finish(this.engine.program);
    this.profiled?.moduleGuards?.finish();
    this.context.taker?.declareTaken();
    if (this.crossFile) optimiseImports(this.crossFile, !!this.context.auto?.crossesFiles);
  }

  reviseExports(): void {
    this.context.giver?.exportAliases();
  }

  reportLeftovers(): void {
    const { context, memberContext } = this;
    const hasMarks = context.marks.functions.size + context.marks.calls.size > 0;
    if (!this.engine.isSource && (memberContext || hasMarks)) reportLeftovers(context, memberContext);
    this.reportHotCalls();
  }

  private reportHotCalls(): void {
    const { report, isSource } = this.engine;
    if (report.takesNotes && !isSource) report.hotCalls = this.profiled?.hot.outcomes();
  }

  private importsMembers(): boolean {
    return !!this.crossFile?.imports.all().some(({ foreign }) => foreign && classesOf(foreign.module));
  }
}

/** Assumes that a marked `const` function is already initialised whenever another function refers to it. */
function trustMarkedConstants(program: t.Program, { functions }: Marks): void {
  const doubted = new Set(
    [...functions]
      .filter(([{ kind, readEarly }, { mark }]) => kind === 'const' && readEarly && mark !== 'noinline')
      .map(([variable]) => variable),
  );
  if (doubted.size === 0) return;
  walk(program, (node) => {
    if (hasFlag(node, Flag.FromClosure) && doubted.has(variableOf(node)!)) setFlags(node, Flag.Initialised);
  });
}
