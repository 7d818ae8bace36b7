import path from 'node:path';
import type * as Babel from '@babel/core';
import type { File } from '@babel/types';
import { assignsExports, hasTopLevelAwait, moduleKindOf, type ModuleKind } from '../../analyse/program-kind';
import type { Preprocessor } from '../../preprocess';
import { cached } from '../cached';
import type { FileVersion } from '../staleness/files';
import { guardedSide, type Side } from '../guarded';
import type { Resolution, ModuleHost } from '../module-host';
import { isTypeScript, packageFileOf, tsconfigOf } from './configs';
import { parseSource, type ParserPlugins } from './parse';
import { recordOf, requestsForValues, type ModuleRecord } from './record';
import { droppingIn, leadsToFlaggedModule, type Dropping } from './side-effects-flag';
import { typeRecordOf, type TypeRecord } from './type-record';

/** A parsed file that may be inlined from. */
export interface Source {
  readonly file: string;
  /** Shared by every importer: clone it before changing it. */
  readonly ast: File;
  readonly text: string;
  readonly kind: ModuleKind;
  readonly record: ModuleRecord;
  readonly types: TypeRecord;
  /** The specifiers that are sure to load. TypeScript may erase an import that is only used in types, even without `type`. */
  readonly sureRequests: ReadonlySet<string>;
  /** It assigns to `exports`, so once it is compiled to CommonJS its exports may differ from those that it declares. */
  readonly writesExports: boolean;
  /** A directive such as 'use server' or 'use client', which marks a boundary that code must not cross. */
  readonly directive: string | undefined;
}

export interface BrokenSource {
  readonly file: string;
  readonly problem: string;
}

/** The files that importing a source runs, and whether each is a source. */
type Reached = ReadonlyMap<string, boolean>;

/** The parsed sources, by file version and then by the joined keys of the preprocessors. */
const parsed = new WeakMap<FileVersion, Map<string, Source>>();

/** The sources and the imports between them. It reads each file on first use, and keeps that version. */
export class ModuleGraph {
  private readonly loaded = new Map<string, { version: FileVersion | undefined; source: Source | BrokenSource }>();
  private readonly reached = new Map<string, Reached>();
  private readonly reachedWithTypes = new Map<string, Reached>();
  private readonly surelyReached = new Map<string, Reached>();
  private readonly awaits = new Map<Reached, boolean>();
  private readonly verbatim = new Map<string, boolean>();
  private readonly sides = new Map<string, Side | undefined>();
  private readonly dropping = new Map<string | undefined, Dropping>();
  private readonly flagged = new Map<string, boolean>();
  private readonly packages = new Map<string, string | undefined>();

  constructor(
    private readonly babel: typeof Babel,
    /** An adapter sets a new host for each file. The new one gives the same answers. */
    public host: ModuleHost,
    private readonly syntax: ParserPlugins,
    private readonly preprocessors: Preprocessor[] = [],
    /** Babel is configured to keep an import that is only used in types. */
    private readonly keepsTypeImports = false,
  ) {}

  resolve(specifier: string, from: string): Resolution {
    return this.host.resolve(specifier, from);
  }

  /** `file` must be a source. */
  load(file: string): Source | BrokenSource {
    return cached(this.loaded, file, () => {
      const version = this.host.versionOf(file);
      return { version, source: version ? this.parse(file, version) : { file, problem: 'it cannot be read' } };
    }).source;
  }

  /** What importing the source `file` may run. Only the imports of sources are followed. */
  reachedFrom(file: string): Reached {
    return this.reached.get(file) ?? this.reach(file, ({ record }) => record.requests, this.reached);
  }

  /** As `reachedFrom`, but through imports of types too: the sources that compiling an importer of `file` may read. */
  readThrough(file: string): Reached {
    // To ask a bundler for the file of any other import would start the run again, once for each.
    const requestsOf = ({ types, file: from }: Source): string[] =>
      [...types.record.requests].filter((specifier) => this.resolve(specifier, from).isSource);
    return this.reachedWithTypes.get(file) ?? this.reach(file, requestsOf, this.reachedWithTypes);
  }

  isOnCycle(file: string): boolean {
    return this.reachedFrom(file).has(file);
  }

  /** Whether importing the source `file` is sure to run `importer`. */
  runs(file: string, importer: string): boolean {
    return this.reachedFrom(file).has(importer) && this.surelyReachedFrom(file).has(importer);
  }

  /** As `runs`, but also through imports of types if TypeScript may be configured to keep those. */
  mayRun(file: string, importer: string): boolean {
    return this.runs(file, importer) || (this.reachedFrom(file).has(importer) && this.keepsTypeImportsIn(file));
  }

  /**
   * Whether `target` has run before `importer` does, wherever their cycle is entered, given that `importer` imports
   * `file`. If `file` leads back to `importer`, it may be suspended at its first import that does, so only the imports
   * before that one are sure to have run.
   */
  hasRunBefore(target: string, importer: string, file: string, seen = new Set([importer])): boolean {
    if (!this.reachedFrom(file).has(importer)) return file === target || this.surelyReachedFrom(file).has(target);
    const source = this.load(file);
    if ('problem' in source || seen.size === seen.add(file).size || this.mayAwait(target)) return false;
    for (const specifier of source.record.requests) {
      const { file: next, isSource } = this.resolve(specifier, file);
      if (!isSource) continue;
      const isKept = next !== importer && source.sureRequests.has(specifier);
      if (isKept && this.hasRunBefore(target, importer, next!, seen)) return true;
      if (next === importer || this.reachedFrom(next!).has(importer)) break;
    }
    return false;
  }

  /**
   * Whether importing the source `file` may run `importer` through any of the project's files, sources or not. The
   * option `provide` can add an import of a provided module to any file on the way.
   */
  leadsTo(file: string, importer: string, followsRequire = false): boolean {
    if (this.runs(file, importer)) return true;
    const provided = this.preprocessors.flatMap((each) => each.files());
    return (
      provided.includes(importer) ||
      [file, ...provided].some((each) => this.host.leadsTo(each, importer, followsRequire))
    );
  }

  /** Whether the option `provide` has this name. */
  provides(name: string): boolean {
    return this.preprocessors.some(({ names }) => names.includes(name));
  }

  /** The path of the nearest package.json. */
  packageOf(file: string): string | undefined {
    const folder = path.dirname(file);
    return cached(this.packages, folder, () => packageFileOf(folder));
  }

  /** The side that a framework may restrict a source to. */
  sideOf({ file, record }: Source): Side | undefined {
    return cached(this.sides, file, () => guardedSide(file, record.requests));
  }

  /** Whether a bundler drops the module, effects and all, when none of its exports is used. */
  droppingOf(file: string): Dropping {
    const manifest = this.packageOf(file);
    const byFlag = cached(this.dropping, manifest, () => droppingIn(manifest));
    return byFlag === 'never' && this.host.mayDropUnused?.(file) ? 'maybe' : byFlag;
  }

  /** `leadsToFlaggedModule` may read the whole project, so the importers in one folder share its answer. */
  leadsToFlagged(specifier: string, from: string): boolean {
    return cached(this.flagged, `${specifier}\0${path.dirname(from)}`, () => leadsToFlaggedModule(specifier, from));
  }

  isEdited(file: string): boolean {
    const known = this.loaded.get(file);
    return known !== undefined && known.version !== this.host.versionOf(file);
  }

  /** A graph of the files as they are now. Those that have not changed are not parsed again. */
  renewed(): ModuleGraph {
    return new ModuleGraph(this.babel, this.host, this.syntax, this.preprocessors, this.keepsTypeImports);
  }

  /** With a top-level `await` in it or in one of its imports, a module may have started and not finished. */
  private mayAwait(file: string): boolean {
    const awaits = (each: string): boolean => {
      const source = this.load(each);
      return 'ast' in source && source.text.includes('await') && hasTopLevelAwait(source.ast.program);
    };
    const reached = this.reachedFrom(file);
    return (
      cached(this.awaits, reached, () => [...reached].some(([each, isSource]) => isSource && awaits(each))) ||
      awaits(file)
    );
  }

  private keepsTypeImportsIn(file: string): boolean {
    const folder = path.dirname(file);
    return this.keepsTypeImports || cached(this.verbatim, folder, () => tsconfigOf(folder).isVerbatim);
  }

  private surelyReachedFrom(file: string): Reached {
    return this.surelyReached.get(file) ?? this.reach(file, (source) => source.sureRequests, this.surelyReached);
  }

  /** All the sources on one cycle reach the same files, so the answer is stored in `cache` for each of them. */
  private reach(start: string, requestsOf: (source: Source) => Iterable<string>, cache: Map<string, Reached>): Reached {
    const reached = new Map<string, boolean>();
    // A map's iterator also visits the entries that are added on the way.
    const importersOf = new Map<string, string[]>([[start, []]]);
    for (const next of importersOf.keys()) {
      const source = this.load(next);
      for (const specifier of 'problem' in source ? [] : requestsOf(source)) {
        const { file, isSource } = this.resolve(specifier, next);
        if (file !== undefined) reached.set(file, isSource || !!reached.get(file));
        if (isSource) cached(importersOf, file!, () => []).push(next);
      }
    }
    const cycle = new Set([start]);
    for (const file of cycle) {
      cache.set(file, reached);
      for (const importer of importersOf.get(file)!) cycle.add(importer);
    }
    return reached;
  }

  private parse(file: string, version: FileVersion): Source | BrokenSource {
    const key = this.preprocessors.map((each) => each.key).join();
    const known = cached(parsed, version, () => new Map<string, Source>());
    try {
      return cached(known, key, () => {
        const ast = parseSource(this.babel, file, version.text, this.syntax, this.preprocessors);
        return describeSource(file, version.text, ast);
      });
    } catch (error) {
      // The failure is not cached: another config may have the syntax plugin that this one lacks.
      return { file, problem: (error as Error).message.split('\n')[0].replace(`${file}: `, '') };
    }
  }
}

function describeSource(file: string, text: string, ast: File): Source {
  const { program } = ast;
  const record = recordOf(program);
  const directives = program.directives.map(({ value }) => value.value);
  return {
    file,
    ast,
    text,
    kind: moduleKindOf(program, file),
    record,
    types: typeRecordOf(program),
    sureRequests: new Set(isTypeScript(file) ? requestsForValues(program) : record.requests),
    writesExports: /\bexports\b/.test(text) && assignsExports(program),
    directive: directives.find((each) => each !== 'use strict' && each !== 'worklet'),
  };
}
