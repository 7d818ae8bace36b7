import path from 'node:path';
import type * as Babel from '@babel/core';
import type { File } from '@babel/types';
import { containsOwn } from '../../ast/walk';
import type { Preprocessor } from '../../preprocess';
import type { FileVersion } from '../freshness/files';
import { guardedSide, type Side } from '../guarded';
import type { Resolution, Territory } from '../territory';
import { isTypeScript, packageFileOf, tsconfigOf } from './configs';
import { parseSource, type ParserPlugins } from './parse';
import { assignsExports, recordOf, requestsForValues, type ModuleRecord } from './record';
import { droppingIn, leadsToFlaggedModule, type Dropping } from './side-effects-flag';

export interface Source {
  readonly file: string;
  /** Shared by every importer: clone it before changing it. */
  readonly ast: File;
  readonly text: string;
  readonly record: ModuleRecord;
  /** Once it is CommonJS, its exports may be others than those that it declares. */
  readonly writesExports: boolean;
  /** One such as 'use server' or 'use client', which draws a line that code must not cross. */
  readonly directive: string | undefined;
}

export interface BrokenSource {
  readonly file: string;
  readonly problem: string;
}

/** By the keys of the preprocessors. */
const parsed = new WeakMap<FileVersion, Map<string, Source>>();

const sureRequests = new WeakMap<Source, string[]>();

/** Without the imports that TypeScript erases although they lack `type`. */
function sureRequestsOf(source: Source): string[] {
  if (!sureRequests.has(source))
    sureRequests.set(
      source,
      isTypeScript(source.file) ? requestsForValues(source.ast.program) : source.record.requests,
    );
  return sureRequests.get(source)!;
}

/** The sources and the imports between them. It reads a file when first asked, and holds to that version. */
export class ModuleGraph {
  private readonly loaded = new Map<string, { version: FileVersion | undefined; source: Source | BrokenSource }>();
  private readonly reached = new Map<string, ReadonlyMap<string, boolean>>();
  private readonly surelyReached = new Map<string, ReadonlyMap<string, boolean>>();
  private readonly waits = new Map<string, boolean>();
  private readonly verbatim = new Map<string, boolean>();
  private readonly sides = new Map<string, Side | undefined>();
  private readonly dropping = new Map<string | undefined, Dropping>();
  private readonly flagged = new Map<string, boolean>();
  private readonly packages = new Map<string, string | undefined>();

  constructor(
    readonly babel: typeof Babel,
    /** An adapter has a new one for each file, with the same answers. */
    public territory: Territory,
    private readonly syntax: ParserPlugins,
    private readonly preprocessors: Preprocessor[] = [],
    /** Babel is told to keep an import of which only types are used. */
    private readonly keepsTypeImports = false,
  ) {}

  resolve(specifier: string, from: string): Resolution {
    return this.territory.resolve(specifier, from);
  }

  /** `file` is a source. */
  load(file: string): Source | BrokenSource {
    if (!this.loaded.has(file)) {
      const version = this.territory.versionOf(file);
      this.loaded.set(file, {
        version,
        source: version ? this.parse(file, version) : { file, problem: 'it cannot be read' },
      });
    }
    return this.loaded.get(file)!.source;
  }

  /**
   * The files that importing the source `file` runs, as far as the sources show, and whether each is a source.
   * It is among them if it is on a cycle.
   */
  reachedFrom(file: string): ReadonlyMap<string, boolean> {
    if (!this.reached.has(file))
      this.reached.set(
        file,
        this.reach(file, ({ record }) => record.requests),
      );
    return this.reached.get(file)!;
  }

  /** As `reachedFrom(file).has(importer)`, without the imports that TypeScript erases although they lack `type`. */
  runs(file: string, importer: string): boolean {
    return this.reachedFrom(file).has(importer) && this.surelyReachedFrom(file).has(importer);
  }

  /** Also through those, where TypeScript may have been told to keep them. */
  mayRun(file: string, importer: string): boolean {
    return this.runs(file, importer) || (this.reachedFrom(file).has(importer) && this.isVerbatim(file));
  }

  /**
   * Whether `target` has run by the time that `importer` does, wherever their cycle is entered. The importer has asked
   * for `file`. If that leads back, it may be waiting at its first such import, and only those before have surely run.
   */
  hasRunBefore(target: string, importer: string, file: string, seen = new Set([importer])): boolean {
    if (!this.reachedFrom(file).has(importer)) return file === target || this.surelyReachedFrom(file).has(target);
    const source = this.load(file);
    if ('problem' in source || seen.size === seen.add(file).size || this.mayWait(target)) return false;
    for (const specifier of source.record.requests) {
      const { file: next, isSource } = this.resolve(specifier, file);
      if (!isSource) continue;
      const isKept = next !== importer && sureRequestsOf(source).includes(specifier);
      if (isKept && this.hasRunBefore(target, importer, next!, seen)) return true;
      if (next === importer || this.reachedFrom(next!).has(importer)) break;
    }
    return false;
  }

  /** As the territory's, where any file on the way may use a provided name. */
  leadsTo(file: string, importer: string, followsRequire = false): boolean {
    const provided = this.preprocessors.flatMap((each) => each.files());
    return (
      provided.includes(importer) ||
      [file, ...provided].some((each) => this.territory.leadsTo(each, importer, followsRequire))
    );
  }

  provides(name: string): boolean {
    return this.preprocessors.some(({ names }) => names.includes(name));
  }

  packageOf(file: string): string | undefined {
    const folder = path.dirname(file);
    if (!this.packages.has(folder)) this.packages.set(folder, packageFileOf(folder));
    return this.packages.get(folder);
  }

  /** The side that a framework may keep a source to. */
  sideOf({ file, record }: Source): Side | undefined {
    if (!this.sides.has(file)) this.sides.set(file, guardedSide(file, record.requests));
    return this.sides.get(file);
  }

  /** Whether a bundler drops the module, effects and all, when none of its exports is used. */
  droppingOf(file: string): Dropping {
    const manifest = this.packageOf(file);
    if (!this.dropping.has(manifest)) this.dropping.set(manifest, droppingIn(manifest));
    const byFlag = this.dropping.get(manifest)!;
    return byFlag === 'never' && this.territory.mayDropUnused?.(file) ? 'maybe' : byFlag;
  }

  /** The importers in one folder share the answer, which may take a walk through the project. */
  leadsToFlagged(specifier: string, from: string): boolean {
    const key = `${specifier}\0${path.dirname(from)}`;
    if (!this.flagged.has(key)) this.flagged.set(key, leadsToFlaggedModule(specifier, from));
    return this.flagged.get(key)!;
  }

  isEdited(file: string): boolean {
    const known = this.loaded.get(file);
    return known !== undefined && known.version !== this.territory.versionOf(file);
  }

  /** A graph of the files as they are now. Those that have not changed are not parsed again. */
  renewed(): ModuleGraph {
    return new ModuleGraph(this.babel, this.territory, this.syntax, this.preprocessors, this.keepsTypeImports);
  }

  /** With a top-level `await` in it or below it, a module that has started has not yet run. */
  private mayWait(file: string): boolean {
    const hasAwait = (source: Source | BrokenSource): boolean =>
      'ast' in source &&
      source.text.includes('await') &&
      containsOwn(
        source.ast.program,
        (node) => node.type === 'AwaitExpression' || (node.type === 'ForOfStatement' && node.await),
      );
    if (!this.waits.has(file))
      this.waits.set(
        file,
        [[file, true] as const, ...this.reachedFrom(file)].some(
          ([each, isSource]) => isSource && hasAwait(this.load(each)),
        ),
      );
    return this.waits.get(file)!;
  }

  private isVerbatim(file: string): boolean {
    const folder = path.dirname(file);
    if (!this.verbatim.has(folder)) this.verbatim.set(folder, this.keepsTypeImports || tsconfigOf(folder).isVerbatim);
    return this.verbatim.get(folder)!;
  }

  private surelyReachedFrom(file: string): ReadonlyMap<string, boolean> {
    if (!this.surelyReached.has(file)) this.surelyReached.set(file, this.reach(file, sureRequestsOf));
    return this.surelyReached.get(file)!;
  }

  private reach(start: string, requestsOf: (source: Source) => string[]): Map<string, boolean> {
    const found = new Map<string, boolean>();
    const sources = new Set([start]);
    for (const next of sources) {
      const source = this.load(next);
      for (const specifier of 'problem' in source ? [] : requestsOf(source)) {
        const { file, isSource } = this.resolve(specifier, next);
        if (file !== undefined) found.set(file, isSource || !!found.get(file));
        if (isSource) sources.add(file!);
      }
    }
    return found;
  }

  private parse(file: string, version: FileVersion): Source | BrokenSource {
    const key = this.preprocessors.map((each) => each.key).join();
    const known = parsed.get(version)?.get(key);
    if (known) return known;
    let ast;
    try {
      ast = parseSource(this.babel, file, version.text, this.syntax, this.preprocessors);
    } catch (error) {
      // Not remembered: another config may have the syntax plugin that this one lacks.
      return { file, problem: (error as Error).message.split('\n')[0].replace(`${file}: `, '') };
    }
    const { text } = version;
    const writesExports = /\bexports\b/.test(text) && assignsExports(ast.program);
    const directives = ast.program.directives.map(({ value }) => value.value);
    const directive = directives.find((each) => each !== 'use strict' && each !== 'worklet');
    const source = { file, ast, text, record: recordOf(ast.program), writesExports, directive };
    parsed.set(version, (parsed.get(version) ?? new Map<string, Source>()).set(key, source));
    return source;
  }
}
