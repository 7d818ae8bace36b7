import type * as t from '@babel/types';
import { hasModuleSyntax, programKind } from './analyse/program-kind';
import { resolve, type Resolution } from './analyse/resolve';
import { assignSiteId } from './ast/site-id';
import { topSurroundings, type Surroundings } from './ast/surroundings';
import { Budget } from './budget/budget';
import { ToolchainHooks } from './compilers/toolchain-hooks';
import { SLOPPY_SKIPS } from './compilers/modes';
import type { Toolchain } from './compilers/toolchain';
import { noteUses, type NotedUses } from './compilers/uses/note-uses';
import { UseGraph, type ImportFacts } from './compilers/uses/use-graph';
import type { Templates } from './expand/templates';
import { Inliner, type InlinerOptions } from './inliner';
import type { Report } from './report/report';
import { Decisions } from './sites/decisions';

export interface JsxSettings {
  factories: string[];
  keyLast: boolean;
  /** Babel will turn JSX into calls of the factories. A later tool may or may not use them. */
  callsFactories: boolean;
  /** The values of the file's `@jsx…` comments, joined so that two files can be compared. */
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
  /** Only the files in the option `sources` are inlined from. An adapter needs no such list. */
  listsSources?: boolean;
  /** The globals that exist only at build time. */
  compiledAway?: readonly string[];
  /** The file is compiled only so that importers can copy its functions. Method calls are inlined in those copies. */
  isSource?: boolean;
}

/** The state of one file, which all our plugins share. pipeline.ts has the steps that work on it. */
export class Engine {
  readonly program: t.Program;
  readonly filename: string | undefined;
  /** All comments of the file as it was written, whether or not they are attached to a node. */
  readonly comments: readonly t.Comment[];
  readonly templates: Templates;
  readonly report: Report;
  readonly decisions: Decisions;
  readonly jsx: JsxSettings;
  readonly toolchain: Toolchain;
  readonly toolchainHooks: ToolchainHooks;
  readonly top: Surroundings;
  readonly mayBeScript: boolean;
  readonly isModule: boolean;
  readonly isSource: boolean;
  readonly onImportCycle: boolean;
  readonly listsSources: boolean;
  readonly resolution: Resolution;
  readonly budget: Budget;
  /** The inliner of the current walk. */
  inliner!: Inliner;
  /** Custom marks, other than `@inline`. Such a comment is removed together with the declaration that it marks. */
  readonly marks = new Set<string>();
  /** Set by pipeline.ts, before any finder's `prepare` is called. */
  importFacts!: ImportFacts;
  notedUses: NotedUses | undefined;
  private useGraph: UseGraph | undefined;

  /** Points each identifier at its variable. */
  constructor(options: EngineOptions) {
    const { program, filename, templates, report, jsx, toolchain, onImportCycle, compiledAway, isSource } = options;
    const { mode, mayBeScript } = programKind(program, filename, !!toolchain.sloppyModules);
    if (toolchain.sloppyModules) report.tolerate(SLOPPY_SKIPS);
    this.program = program;
    this.filename = filename;
    this.comments = options.comments ?? [];
    this.templates = templates;
    this.report = report;
    this.decisions = new Decisions(report);
    this.jsx = jsx;
    this.toolchain = toolchain;
    this.mayBeScript = mayBeScript;
    this.isModule = program.sourceType === 'module' && hasModuleSyntax(program);
    this.isSource = isSource ?? false;
    this.onImportCycle = onImportCycle ?? false;
    this.listsSources = options.listsSources ?? true;
    this.toolchainHooks = new ToolchainHooks(program, toolchain);
    this.top = topSurroundings(program, mode);
    this.resolution = resolve(program, this.top, {
      mayBeScript,
      jsxFactories: jsx.factories,
      jsxKeyLast: jsx.keyLast,
      expectsJsx: jsx.expected,
      onImportCycle,
      compiledAway,
      onNode: assignSiteId,
      amend: (tree, links) => this.toolchainHooks.afterLinking(tree, links),
    });
    this.toolchainHooks.afterResolving();
    this.budget = new Budget(this.resolution.size);
    this.startWalk({ kinds: [], revisit: () => false });
  }

  /** The graph of which declarations use which variables, before anything is inlined. */
  get uses(): UseGraph {
    return (this.useGraph ??= new UseGraph(this.program, this.resolution.topLevel, this.importFacts));
  }

  /** Records where imports are used, so that lost uses can be restored. A finder calls this before replacing a use. */
  noteUses(): void {
    const graph = this.uses;
    // A source needs no record: its importer keeps a read of each copied function, and so all that the function uses.
    if (!this.isSource) this.notedUses ??= noteUses(graph);
    this.report.hasKeptUse ||= !!this.notedUses?.lacksRoom;
  }

  /** Makes a new `inliner`, which will rewrite every function afresh. */
  startWalk(hooks: Pick<InlinerOptions, 'kinds' | 'revisit' | 'members'>): void {
    const { templates, budget, decisions, mayBeScript, toolchain } = this;
    this.inliner = new Inliner({
      ...hooks,
      templates,
      budget,
      decisions,
      mayBeScript,
      toolchain,
      jsxFactories: this.resolution.jsxFactories,
      movedCallbacks: this.toolchainHooks.memoised?.callbacks,
      uses: () => this.uses,
    });
  }

  /** Walks the whole program: offers each site to the inliner, and folds constants. */
  rewrite(): void {
    this.inliner.rewriter.program(this.program, this.top);
  }
}
