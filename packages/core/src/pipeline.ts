// The steps that a file goes through, in order.
import type * as t from '@babel/types';
import { flagAssumptions } from './analyse/assumptions';
import { hasModuleSyntax } from './analyse/program-kind';
import { variableOf } from './ast/annotations';
import { hashOfNode } from './ast/hash';
import { nameOf } from './ast/names';
import type { Variable } from './ast/variable';
import { walk } from './ast/walk';
import { flagLoads, keepRequiresEager, locateImports } from './compilers/metro';
import { Engine, type EngineOptions } from './engine';
import { declareHelpers, isHelperReference } from './expand/helpers';
import type { Finder } from './finder';
import { chooseNames } from './finish/choose-names';
import { saveFileComments } from './finish/file-comments';
import { locateNodes } from './finish/locate';
import { dropCastInUpdate } from './finish/misreadings';
import { removeUnreferenced } from './finish/remove';
import { restoreUses } from './finish/restore-uses';
import { removeUnusedImports } from './finish/unused-imports';
import { writeNames } from './finish/write-names';
import { searchableText, type Participant } from './participant';
import { STANDS_FOR } from './preprocess';
import type { Classes } from './analyse/escape/classes';
import type { MatchedProfile } from './profile/profile';
import { refine } from './refine/refine';
import type { CrossFile } from './sources/cross-file';
import { importFactsOf } from './sources/import-facts';
import { Imports, type Importer } from './sources/imports';
import { Linker } from './sources/paste/linker';
import type { ReachedModule } from './sources/project/flatten-reach';
import type { Bundler } from './sources/module-host';

/** A file that Babel is compiling, or a source that one imports. */
export interface InputFile {
  program: t.Program;
  /** Undefined if Babel was given a tree without its text. */
  code: string | undefined;
  bundler?: Bundler;
  /** Babel will print it with `retainLines`. */
  keepsLines?: boolean;
  /** Set if a `@flatten` in another file may reach this one. */
  reached: ReachedModule | undefined;
  /** What a plugin's profile has for this file. */
  profile?: MatchedProfile;
  /** The variables that we add get short names. */
  isMinified?: boolean;
  /** Returns whether the tree now differs from the text. A source is preprocessed when it is parsed. */
  preprocess?(): boolean;
  openImporter(): Importer | undefined;
  /** Called only if a plugin may have work in the file. */
  options(importer: Importer | undefined): Omit<EngineOptions, 'program'>;
  /** Writes the metadata, and warns or throws. A source is reported on in its own compilation. */
  report?(): void;
}

/** A file in which at least one plugin has work. */
interface Run {
  engine: Engine;
  finders: Finder[];
  crossFile: CrossFile | undefined;
  /** Calls each finder's `revisit` on changed code. Returns whether any changed the code further. */
  revisit: (root: t.Node) => boolean;
  restoreFileComments: () => void;
}

/** Takes one file through all our plugins at once. Returns whether the tree may have changed. */
export function compile(participants: Participant[], input: InputFile): boolean {
  // 1. Preprocess: comment tags and provided names.
  const isPreprocessed = input.preprocess?.() ?? false;

  // 2. Collect variables, imports, marks and sites, and put in constants. Most files have no work, and skip to 6.
  const run = collect(participants, input);
  if (run) {
    // 3. Inline. Each site is resolved, decided, rewritten and tidied, innermost first: see sites/inline-site.ts.
    const hasPasted = inlineFunctions(run);
    const classes = inlineMembers(run);

    // 4. Optimise each function that code was inlined into, as a whole.
    refineFunctions(run, hasPasted, classes);

    // 5. Finish.
    writeImports(run);
    const live = removeDeadCode(run);
    for (const finder of run.finders) finder.reviseExports?.();
    declareRuntimeHelpers(run, live);
    givePostponedVerdicts(run);
    nameVariables(run, !!input.isMinified);
    restoreHeader(run);
    if (!run.engine.isSource) locateNodes(input.program, !!input.keepsLines);
  } else if (isPreprocessed) walk(input.program, dropCastInUpdate);

  // 6. Report.
  input.report?.();
  return !!run || isPreprocessed;
}

function collect(participants: Participant[], input: InputFile): Run | undefined {
  const { program } = input;
  const importer = input.openImporter();
  const hasImports = !!importer?.entries.length;
  const text = searchableText(input.code, participants);
  const applying = participants.filter(
    (each) =>
      !text ||
      ((hasImports || !!input.reached) && each.crossesFiles) ||
      (each.profile && input.profile) ||
      each.mayApply(text, program),
  );
  if (applying.length === 0) return undefined;

  const options = input.options(importer);
  const restoreFileComments = saveFileComments(program, options.comments ?? []);
  const compiledAway = participants.flatMap((each) => each.globals ?? []);
  const engine = new Engine({
    ...options,
    program,
    compiledAway,
    listsSources: input.bundler?.listsSources ?? true,
    onImportCycle: importer?.onCycle,
  });
  const { report, toolchain } = engine;
  report.corePlugin = (participants.find((each) => each.speaksForCore) ?? participants[0]).name;

  const assumed = participants.reduce((flags, each) => flags | each.assumed, 0);
  if (assumed || (text?.includes('@assume') ?? true))
    flagAssumptions(program, assumed, (comment, node, name) => {
      report.claims.claim([comment], 'assume');
      if (name) report.warn('UNKNOWN_ASSUMPTION', { name, node });
    });

  const imports = hasImports ? new Imports(engine, importer) : undefined;
  const crossFile = imports && { imports, linker: new Linker(imports) };
  const runtimes = participants.flatMap((each) => each.runtimes ?? []);
  engine.importFacts = importFactsOf(engine, imports, input.bundler ?? importer?.sources.graph.host, runtimes);
  engine.decisions.reporter = imports ?? report;
  report.hasKeptUse ||= !!toolchain.withholdsSources;
  if (toolchain.metro) flagLoads(program, (variable) => !!imports?.isSideEffectFree(variable));

  const all = applying.map((each) =>
    each.crossesFiles
      ? each.createFinder(engine, crossFile, input.reached, input.profile)
      : each.createFinder(engine, undefined, undefined, input.profile),
  );
  const finders = all.filter((finder) => finder.prepare());
  if (finders.length === 0) {
    engine.toolchainHooks.restore();
    return undefined;
  }
  engine.noteUses();
  // A finder with no work in the file as written may get some from a pasted body.
  const revisit = (root: t.Node): boolean => all.filter((finder) => finder.revisit?.(root)).length > 0;
  return { engine, finders, crossFile, revisit, restoreFileComments };
}

/** The first walk: functions, generators and loops. Returns whether it pasted anything. */
function inlineFunctions({ engine, finders, revisit }: Run): boolean {
  const { program, top, budget } = engine;
  const walks = finders.flatMap((finder) => finder.calls?.() ?? []);
  for (const { forecast } of walks) if (forecast) budget.plan(program, forecast);
  engine.startWalk({ kinds: walks.flatMap(({ kinds }) => kinds), revisit });
  engine.rewrite();
  const { rewriter } = engine.inliner;
  if (rewriter.replaced > 0 && revisit(program)) rewriter.withoutSites().program(program, top);
  return rewriter.replaced > 0;
}

/**
 * The second walk: methods, accessors and Array methods. It follows the first because inlining a function can
 * expose the allocation of a receiver.
 */
function inlineMembers({ engine, finders, revisit }: Run): Classes | undefined {
  const [found] = engine.isSource ? [] : finders.flatMap((finder) => finder.members?.() ?? []);
  if (!found) return undefined;
  const { walk: members, classes } = found;
  if (members.forecast) engine.budget.plan(engine.program, members.forecast);
  engine.startWalk({ kinds: members.kinds, revisit, members });
  engine.rewrite();
  // This inliner is for `refine`, which inlines the accessors of objects that it finds not to escape.
  engine.startWalk({ kinds: members.memberKinds, revisit, members });
  return classes;
}

function refineFunctions({ engine }: Run, hasPasted: boolean, classes: Classes | undefined): void {
  const { program, top, report } = engine;
  const note = (node: t.Node): void => report.note('COULD_BE_PLAIN', { name: nameOf(node), node });
  if (!engine.isSource && (hasPasted || classes))
    refine(program, top, {
      classes,
      place: (statements) => engine.inliner.placed(statements),
      onRepeatedRead: report.takesNotes ? note : undefined,
    });
  classes?.finishSavedMethods();
}

/** Adds the imports that pasted code needs, and marks as removable the imports that may now be unused. */
function writeImports({ engine, finders, crossFile }: Run): void {
  crossFile?.imports.markRemovable();
  for (const variable of providedVariables(engine.program))
    variable.removable ||= !crossFile?.linker.hasInlinedFrom(variable);
  if (!engine.isSource) for (const finder of finders) finder.reviseImports?.();
  crossFile?.linker.finish();
}

/** The variables that a preprocessor has declared. */
function providedVariables({ body }: t.Program): Variable[] {
  const names = body.flatMap((node): t.Node[] => {
    if (node.type === 'ImportDeclaration') return node.specifiers.map(({ local }) => local);
    return node.type === 'VariableDeclaration' ? node.declarations.map(({ id }) => id) : [];
  });
  return names.filter(STANDS_FOR.of).map((name) => variableOf(name)!);
}

/** Removes unused declarations and imports, and puts back each use of an import that a bundler has to see. */
function removeDeadCode({ engine }: Run): Set<Variable> {
  engine.toolchainHooks.restore();
  const { program, resolution, marks, notedUses, importFacts, isSource } = engine;
  const metro = !!engine.toolchain.metro;
  const live = removeUnreferenced(program, { jsxFactories: resolution.jsxFactories, marks });
  for (const variable of notedUses ? restoreUses(engine.uses, notedUses, metro) : []) live.add(variable);
  removeUnusedImports(program, live, (variable) => isSource || importFacts.mayRemove(variable));
  if (metro) {
    locateImports(program);
    keepRequiresEager(program);
  }
  engine.toolchainHooks.afterRemovingUnused();
  return live;
}

function declareRuntimeHelpers({ engine }: Run, live: Set<Variable>): void {
  // A source declares no helpers: each importer declares those that its copies need.
  if (!engine.isSource && [...live].some(isHelperReference)) declareHelpers(engine.program, engine.templates);
}

function givePostponedVerdicts({ engine, finders }: Run): void {
  engine.decisions.reportPostponed(engine.program);
  for (const finder of finders) finder.reportLeftovers?.();
}

function nameVariables({ engine }: Run, isMinified: boolean): void {
  const { program, resolution } = engine;
  let tag: string | undefined;
  const names = chooseNames(program, {
    scriptTag: engine.mayBeScript ? () => (tag ??= hashOfNode(program)) : undefined,
    hasDirectEval: resolution.hasDirectEval,
    isMinified,
    jsxFactories: resolution.jsxFactories,
  });
  writeNames(program, names);
  engine.toolchainHooks.afterNaming();
}

/** Adds `export {}` to a module that lost all its imports, and restores file comments such as a licence. */
function restoreHeader({ engine: { program, isModule, toolchain }, restoreFileComments }: Run): void {
  if (isModule && toolchain.keepsModules && !hasModuleSyntax(program))
    program.body.push({ type: 'ExportNamedDeclaration', specifiers: [] });
  restoreFileComments();
}
