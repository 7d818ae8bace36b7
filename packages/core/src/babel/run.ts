import type * as Babel from '@babel/core';
import type * as t from '@babel/types';
import { variableOf } from '../ast/annotations';
import type { Variable } from '../ast/variable';
import { flagLoads } from '../compilers/metro';
import { Engine, type EngineOptions, type Finder } from '../engine';
import { STANDS_FOR, type Preprocessor } from '../preprocess';
import type { CrossFile } from '../sources/cross-file';
import type { DeclaredSources } from '../sources/declare';
import { importFactsOf } from '../sources/import-facts';
import { Imports, type Importer } from '../sources/imports';
import { Linker } from '../sources/paste/linker';
import type { Territory } from '../sources/territory';

export type BabelApi = typeof Babel & Babel.ConfigAPI & { assumption(name: string): boolean | undefined };

export interface Participant {
  name: string;
  /** Lower ranks prepare first, whatever the order in the config. */
  rank: number;
  /** A quick look at the file: false only if there is surely nothing to do, imports aside. */
  mayApply(code: string, program: t.Program): boolean;
  createFinder(engine: Engine, crossFile: CrossFile | undefined): Finder;
  preprocessor?: Preprocessor;
  /** The specifiers of its runtime, whose imports it compiles away. */
  runtimes?: readonly string[];
  sources: DeclaredSources | undefined;
  /** It has `sources`, or an adapter has them for it. */
  crossesFiles: boolean;
  /** The flags of what its options and Babel's say may be assumed. */
  assumed: number;
  /** Differs between two participants whenever their output could. */
  signature: string;
}

/** A file that Babel is compiling, or a source of one. */
interface Unit {
  program: t.Program;
  /** A tree can come without its text. */
  code: string | undefined;
  importer: Importer | undefined;
  bundler?: Territory;
  /** Asked for only if there is work to do. */
  options(this: void): Omit<EngineOptions, 'program'>;
}

const ESCAPED_ASCII = /\\u(?:00([2-7][\da-f])|\{0*([2-7][\da-f])\})/gi;

/** Takes one file through the engine, with the finders of all our plugins. Returns whether it may have changed. */
export function run(participants: Participant[], { program, code, importer, bundler, options }: Unit): boolean {
  // A name can be spelled with escapes.
  const added = participants.map(({ preprocessor }) => preprocessor?.addedText ?? '').join('');
  const text = (code && code + added)?.replace(ESCAPED_ASCII, (_, short, long) =>
    String.fromCharCode(parseInt(short ?? long, 16)),
  );
  const hasImports = !!importer?.entries.length;
  const applying = participants.filter(
    (each) => !text || (hasImports && each.crossesFiles) || each.mayApply(text, program),
  );
  if (applying.length === 0) return false;

  const engine = new Engine({ ...options(), program, onImportCycle: importer?.onCycle });
  const assumed = participants.reduce((flags, each) => flags | each.assumed, 0);
  if (assumed || (text?.includes('@assume') ?? true)) engine.assume(assumed);
  engine.report.hasKeptUse ||= !!engine.toolchain.withholdsSources;
  const imports = hasImports ? new Imports(engine, importer) : undefined;
  engine.importFacts = importFactsOf(
    engine,
    imports,
    bundler ?? importer?.library.graph.territory,
    participants.flatMap(({ runtimes = [] }) => runtimes),
  );
  if (engine.toolchain.metro) flagLoads(program, (variable) => !!imports?.isQuiet(variable));
  const crossFile = imports && { imports, linker: new Linker(imports) };
  if (!engine.prepare(applying.map((each) => each.createFinder(engine, each.crossesFiles ? crossFile : undefined)))) {
    engine.abandon();
    return false;
  }
  engine.rewrite();
  if (!engine.isSource) engine.refine();
  imports?.releaseUnused();
  const wasTakenFrom = (variable: Variable): boolean => !!crossFile?.linker.hasTakenFrom(variable);
  for (const variable of optionalVariables(program)) variable.removable ||= !wasTakenFrom(variable);
  if (!engine.isSource) engine.reviseImports();
  crossFile?.linker.finish();
  engine.finish();
  return true;
}

function optionalVariables({ body }: t.Program): Variable[] {
  const names = body.flatMap((node): t.Node[] => {
    if (node.type === 'ImportDeclaration') return node.specifiers.map(({ local }) => local);
    return node.type === 'VariableDeclaration' ? node.declarations.map(({ id }) => id) : [];
  });
  return names.filter(STANDS_FOR.of).map((name) => variableOf(name)!);
}
