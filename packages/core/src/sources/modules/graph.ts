import path from 'node:path';
import type * as Babel from '@babel/core';
import type { File } from '@babel/types';
import { currentVersion, type FileVersion } from '../freshness/files';
import type { Listing } from '../freshness/listing';
import { isCode, isInNodeModules, packageFileOf } from './configs';
import { parseSource, type ParserPlugins } from './parse';
import { type ModuleRecord, recordOf, requestsForValues } from './record';
import { createResolve, isTypeScript, type Resolve } from './resolve';

export interface Source {
  readonly file: string;
  /** Shared by every importer: clone it before changing it. */
  readonly ast: File;
  readonly text: string;
  readonly record: ModuleRecord;
}

export interface BrokenSource {
  readonly file: string;
  readonly problem: string;
}

const parsed = new WeakMap<FileVersion, Source>();

/** The sources and the imports between them. It reads a file when first asked, and holds to that version. */
export class ModuleGraph {
  private readonly loaded = new Map<string, { version: FileVersion | undefined; source: Source | BrokenSource }>();
  private readonly reached = new Map<string, ReadonlySet<string>>();
  private readonly packages = new Map<string, string | undefined>();

  constructor(
    readonly babel: typeof Babel,
    readonly listing: Listing,
    private readonly syntax: ParserPlugins,
    readonly resolve: Resolve = createResolve(),
  ) {}

  /** Undefined for a file that `sources` does not name. */
  load(file: string | undefined): Source | BrokenSource | undefined {
    if (file === undefined || !this.listing.sources.has(file)) return undefined;
    if (!this.loaded.has(file)) {
      const version = currentVersion(file);
      this.loaded.set(file, {
        version,
        source: version ? this.parse(file, version) : { file, problem: 'it cannot be read' },
      });
    }
    return this.loaded.get(file)!.source;
  }

  /** The files that importing `file` runs, as far as the sources show. It is among them if it is on a cycle. */
  reachedFrom(file: string): ReadonlySet<string> {
    if (!this.reached.has(file)) {
      const found = new Set(this.importsOf(this.load(file)));
      for (const next of found) for (const imported of this.importsOf(this.load(next))) found.add(imported);
      this.reached.set(file, found);
    }
    return this.reached.get(file)!;
  }

  /** As `reachedFrom(file).has(importer)`, without the imports that TypeScript erases although they lack `type`. */
  runs(file: string, importer: string): boolean {
    if (!this.reachedFrom(file).has(importer)) return false;
    const found = new Set<string | undefined>([file]);
    for (const next of found) {
      const source = this.load(next);
      if (!source || 'problem' in source) continue;
      const requests = isTypeScript(source.file) ? requestsForValues(source.ast.program) : source.record.requests;
      const targets = requests.map((specifier) => this.resolve(specifier, source.file).file);
      if (targets.includes(importer)) return true;
      for (const target of targets) found.add(target);
    }
    return false;
  }

  /** Whether importing `file` runs `importer`, by way of any of the project's files. It reads them all: ask rarely. */
  leadsTo(file: string, importer: string): boolean {
    const found = new Set([file]);
    for (const next of found) {
      const version = isCode(next) && !isInNodeModules(next) ? currentVersion(next) : undefined;
      for (const imported of this.importsOf(version && this.parse(next, version))) found.add(imported);
      if (found.has(importer)) return true;
    }
    return false;
  }

  packageOf(file: string): string | undefined {
    const folder = path.dirname(file);
    if (!this.packages.has(folder)) this.packages.set(folder, packageFileOf(folder));
    return this.packages.get(folder);
  }

  isEdited(file: string): boolean {
    const known = this.loaded.get(file);
    return known !== undefined && known.version !== currentVersion(file);
  }

  /** A graph of the files as they are now. Those that have not changed are not parsed again. */
  renewed(): ModuleGraph {
    return new ModuleGraph(this.babel, this.listing, this.syntax, this.resolve);
  }

  private importsOf(source: Source | BrokenSource | undefined): string[] {
    if (!source || 'problem' in source) return [];
    return source.record.requests.flatMap((specifier) => this.resolve(specifier, source.file).file ?? []);
  }

  private parse(file: string, version: FileVersion): Source | BrokenSource {
    const known = parsed.get(version);
    if (known) return known;
    let ast;
    try {
      ast = parseSource(this.babel, file, version.text, this.syntax);
    } catch (error) {
      // Not remembered: another config may have the syntax plugin that this one lacks.
      return { file, problem: (error as Error).message.split('\n')[0].replace(`${file}: `, '') };
    }
    const source = { file, ast, text: version.text, record: recordOf(ast.program) };
    parsed.set(version, source);
    return source;
  }
}
