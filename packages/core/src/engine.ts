import type * as t from '@babel/types';
import { flagAssumptions } from './analyse/assumptions';
import { hasModuleSyntax, programKind } from './analyse/program-kind';
import { resolve, type Resolution } from './analyse/resolve';
import { topSurroundings, type Surroundings } from './ast/surroundings';
import type { Variable } from './ast/variable';
import { Accommodation } from './compilers/accommodation';
import { keepRequiresEager, locateImports } from './compilers/metro';
import { noteUses, type NotedUses } from './compilers/uses/note-uses';
import { UseGraph, type ImportFacts } from './compilers/uses/use-graph';
import { SLOPPY_SKIPS } from './compilers/modes';
import type { Toolchain } from './compilers/toolchain';
import { GrowthLimit } from './decide/growth';
import { declareHelpers } from './expand/helpers';
import type { Site } from './expand/site';
import type { Templates } from './expand/templates';
import { chooseNames } from './finish/choose-names';
import { saveFileComments } from './finish/file-comments';
import { removeUnreferenced } from './finish/remove';
import { restoreUses } from './finish/restore-uses';
import { scriptTag } from './finish/script-tag';
import { removeUnusedImports } from './finish/unused-imports';
import { writeNames } from './finish/write-names';
import { Inliner, type InlinerOptions } from './inliner';
import type { Classes } from './refine/kinds';
import { refineFunctions } from './refine/refine';
import type { Report } from './report/report';

/** A plugin's part in one file: it finds the sites, and the engine does the rest. */
export interface Finder {
  /** Runs before any site is offered, and may rewrite the program. Returns whether it changed or flagged anything. */
  prepare(): boolean;
  /** What takes the place of a site, if this plugin replaces it. */
  visit?(site: Site): t.Expression | undefined;
  /** Sees each pasted body, and then the program, to replace what pasting has brought to light. Returns whether it did. */
  revisit?(root: t.Node): boolean;
  /** Once all functions are inlined: inlines methods, and tells what it knows of classes. */
  inlineMembers?(): Classes | undefined;
  /** Once all is inlined, and before the new imports are written. */
  reviseImports?(): void;
  /** Runs on the final tree. */
  conclude?(): void;
}

export interface JsxSettings {
  factories: string[];
  keyLast: boolean;
  /** Babel will turn it into calls of the factories. Left to a later tool, it may or may not use them. */
  callsFactories: boolean;
  /** What the file's `@jsx…` comments say. */
  pragmas: string;
  /** JSX from another file may be pasted in. */
  expected?: boolean;
}

export interface EngineOptions {
  program: t.Program;
  filename: string | undefined;
  templates: Templates;
  report: Report;
  jsx: JsxSettings;
  toolchain: Toolchain;
  comments?: t.Comment[] | null;
  onImportCycle?: boolean;
  /** Only its functions are wanted. Methods and objects are dealt with where those are pasted. */
  isSource?: boolean;
}

/** The work on one file, shared by all our plugins, so that their order does not matter. */
export class Engine {
  readonly program: t.Program;
  readonly filename: string | undefined;
  readonly report: Report;
  readonly jsx: JsxSettings;
  readonly toolchain: Toolchain;
  readonly top: Surroundings;
  readonly mayBeScript: boolean;
  readonly isModule: boolean;
  readonly isSource: boolean;
  readonly onImportCycle: boolean;
  readonly resolution: Resolution;
  readonly growth: GrowthLimit;
  inliner: Inliner;
  private readonly inlinerOptions: InlinerOptions;
  /** The texts of comments, beside `@inline`, that go with the declaration that they mark. */
  readonly marks = new Set<string>();
  /** Given before any finder prepares. */
  importFacts!: ImportFacts;
  private useGraph: UseGraph | undefined;
  private notedUses: NotedUses | undefined;
  /** A source leaves them to its importers. */
  private mayUseHelpers = false;
  private finders: Finder[] = [];
  private active: Finder[] = [];
  private readonly accommodation: Accommodation;
  private readonly restoreHeader: () => void;

  constructor({
    program,
    filename,
    templates,
    report,
    jsx,
    toolchain,
    comments,
    onImportCycle,
    isSource,
  }: EngineOptions) {
    const { mode, mayBeScript } = programKind(program, filename, !!toolchain.sloppyModules);
    if (toolchain.sloppyModules) report.tolerate(SLOPPY_SKIPS);
    this.program = program;
    this.filename = filename;
    this.report = report;
    this.jsx = jsx;
    this.toolchain = toolchain;
    this.mayBeScript = mayBeScript;
    this.isModule = program.sourceType === 'module' && hasModuleSyntax(program);
    this.isSource = isSource ?? false;
    this.onImportCycle = onImportCycle ?? false;
    this.restoreHeader = saveFileComments(program, comments ?? []);
    this.accommodation = new Accommodation(program, toolchain);
    this.top = topSurroundings(program, mode);
    this.resolution = resolve(program, this.top, {
      mayBeScript,
      jsxFactories: jsx.factories,
      jsxKeyLast: jsx.keyLast,
      expectsJsx: jsx.expected,
      onImportCycle,
      amend: (tree, links) => this.accommodation.onceLinked(tree, links),
    });
    this.accommodation.onceResolved();
    this.growth = new GrowthLimit(this.resolution.size);
    const { jsxFactories } = this.resolution;
    this.inlinerOptions = {
      templates,
      growth: this.growth,
      mayBeScript,
      jsxFactories,
      toolchain,
      movedCallbacks: this.accommodation.memoised?.callbacks,
      uses: () => this.uses,
      find: (site) => this.find(site),
      revisit: (root) => this.revisit(root),
    };
    this.inliner = new Inliner(this.inlinerOptions);
  }

  /** `everywhere` has the flags of what the options assume. */
  assume(everywhere: number): void {
    flagAssumptions(this.program, everywhere, (name, node) =>
      this.report.warn('UNKNOWN_ASSUMPTION', { plugin: 'inline-functions', name, node }),
    );
  }

  /** Lets each finder prepare, in order. Returns whether any has work in this file. */
  prepare(finders: Finder[]): boolean {
    this.finders = finders;
    this.active = finders.filter((finder) => finder.prepare());
    if (this.active.length > 0) this.noteUses();
    return this.active.length > 0;
  }

  /** Notes where imports are used, for `finish` to restore. A finder calls it before it replaces a use in `prepare`. */
  noteUses(): void {
    const graph = this.uses;
    // An importer keeps a read of the function that it copies, and with that all of the function's uses.
    if (!this.isSource) this.notedUses ??= noteUses(graph);
    this.report.hasKeptUse ||= !!this.notedUses?.lacksRoom;
  }

  /** What the file's declarations use before anything is inlined. */
  get uses(): UseGraph {
    return (this.useGraph ??= new UseGraph(this.program, this.resolution.topLevel, this.importFacts));
  }

  /** Leaves the program as it came. */
  abandon(): void {
    this.accommodation.release();
  }

  rewrite(): void {
    const { rewriter } = this.inliner;
    rewriter.program(this.program, this.top);
    if (rewriter.replaced > 0 && this.revisit(this.program)) rewriter.withoutSites().program(this.program, this.top);
  }

  /** Starts afresh, for a walk in which `find` is offered accessors too. */
  reopen(find: InlinerOptions['find'], members: InlinerOptions['members']): Inliner {
    return (this.inliner = new Inliner({ ...this.inlinerOptions, find, members }));
  }

  /** What needs a whole function to be inlined first: its methods, its objects, and its reads. */
  refine(): void {
    const isChanged = this.inliner.rewriter.replaced > 0;
    const [classes] = this.active.flatMap((finder) => finder.inlineMembers?.() ?? []);
    if (isChanged || classes) refineFunctions(this.program, this.top, classes, this.report);
    classes?.conclude();
    this.mayUseHelpers = isChanged || !!classes;
  }

  reviseImports(): void {
    for (const finder of this.active) finder.reviseImports?.();
  }

  /** Removes what is no longer needed, and gives every variable its name. */
  finish(): void {
    const { program, resolution, marks } = this;
    this.accommodation.release();
    if (this.mayUseHelpers) declareHelpers(program, this.inlinerOptions.templates);
    this.settleImports(removeUnreferenced(program, { jsxFactories: resolution.jsxFactories, marks }));
    this.accommodation.oncePruned();
    for (const finder of this.active) finder.conclude?.();
    let tag: string | undefined;
    const getTag = (): string => (tag ??= scriptTag(program));
    writeNames(
      program,
      chooseNames(program, {
        scriptTag: this.mayBeScript ? getTag : undefined,
        hasDirectEval: resolution.hasDirectEval,
        jsxFactories: resolution.jsxFactories,
      }),
    );
    this.accommodation.onceNamed();
    if (this.isModule && this.toolchain.keepsModules && !hasModuleSyntax(program))
      program.body.push({ type: 'ExportNamedDeclaration', specifiers: [] });
    this.restoreHeader();
  }

  private settleImports(live: Set<Variable>): void {
    const { program, notedUses, importFacts, isSource } = this;
    const metro = !!this.toolchain.metro;
    for (const variable of notedUses ? restoreUses(this.uses, notedUses, metro) : []) live.add(variable);
    removeUnusedImports(program, live, (variable) => isSource || importFacts.mayGo(variable));
    if (!metro) return;
    locateImports(program);
    keepRequiresEager(program);
  }

  private revisit(root: t.Node): boolean {
    return this.finders.filter((finder) => finder.revisit?.(root)).length > 0;
  }

  private find(site: Site): t.Expression | undefined {
    for (const finder of this.active) {
      const replacement = finder.visit?.(site);
      if (replacement) return replacement;
    }
    return undefined;
  }
}
