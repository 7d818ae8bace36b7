import path from 'node:path';
import {
  cached,
  currentVersion,
  isCode,
  isInNodeModules,
  realPath,
  requiresIn,
  type FileVersion,
  type ModuleHost,
  type Pending,
  type ReachedModule,
  type Request,
  type Resolution,
} from '@inline/core/sources';
import type { FlattenedModules } from './flattened';
import type { Dependencies, Host } from './host';
import { all, andThen, isPromise, type MaybePromise } from './maybe-promise';
import type { FileCache } from './prefilter/file-cache';
import type { Candidates, ImportFilter } from './prefilter/import-filter';
import type { ProfileFilter } from './prefilter/profile-filter';

/** The files that the option `sources` lists. Without that option, any file of the project may be inlined from. */
export type Listed = ReadonlySet<string> | undefined;

/**
 * Tells the engine, for one file, what imports resolve to and which files are sources. The engine is
 * synchronous and the bundler is not, so `explore` asks most questions in advance. A later one stops the
 * engine, which is then run again.
 */
export class Job implements ModuleHost {
  readonly dependencies: Dependencies = { files: new Map(), imports: [] };
  /** Every text and resolution that the engine may be given, to compare with those of earlier jobs. */
  readonly facts = new Map<string, unknown>();
  private readonly resolutions = new Map<string, string | undefined>();
  private readonly sourceImports = new Set<string>();
  private readonly versions = new Map<string, FileVersion | undefined>();
  private readonly reached = new Map<string, Set<string>>();

  /** Whether a file would be a source, but another plugin changes it. */
  hasExcludedSource = false;
  private followsAllImports = false;

  constructor(
    private readonly host: Host,
    private readonly filter: ImportFilter,
    private readonly files: FileCache,
    private readonly listed: Listed,
    private readonly flattened: FlattenedModules,
    private readonly profiled: ProfileFilter,
    /** The file is a package's, and is compiled for the profile alone. */
    private readonly isForPackage: boolean,
  ) {}

  /** Finds the sources of a file: the imports that may lead to something to inline, and theirs in turn. */
  explore(importer: string, text: string): MaybePromise<unknown> {
    const loads = this.flattenedFrom(importer)?.loads ?? [];
    // `@flatten` also inlines the imports that a pasted function calls.
    const flattens = this.filter.texts.mayFlatten(text);
    const isHot = this.profiled.isCaller(importer);
    // The engine only sees a cycle of sources. On one, a hot function may run before the variables of its guards exist.
    const waysBack = this.profiled.names(importer) ? this.filter.waysBackTo(importer) : undefined;
    const visit = (from: string, fromText: string): MaybePromise<void> => {
      const isSource = from !== importer;
      const consider = (specifier: string, file: string | undefined): MaybePromise<unknown> =>
        this.mayBeSource(file) &&
        andThen<string | undefined, unknown>(this.host.changedBy?.(file), (editor) =>
          editor === undefined ? addSource(specifier, file) : (this.hasExcludedSource = true),
        );
      const addSource = (specifier: string, file: string): MaybePromise<void> => {
        this.sourceImports.add(`${specifier}\0${from}`);
        this.dependencies.imports.push({ specifier, from, file });
        this.facts.set(keyOf(specifier, from), file);
        if (this.dependencies.files.has(file)) return;
        const source = this.versionOf(file)?.text;
        this.dependencies.files.set(file, source);
        this.dependOnManifest(file);
        this.facts.set(`${file}\0dropped`, this.host.mayDropUnused?.(file));
        this.facts.set(`${file}\0flattened`, JSON.stringify(this.flattenedFrom(file)));
        if (file !== importer) return visit(file, source ?? '');
      };
      const isWanted = (request: Request): MaybePromise<boolean> => {
        if (this.followsAllImports) return !request.isType || this.leadsToOffer(request, from, fromText);
        if (waysBack?.ways.get(from)?.includes(request.specifier)) return true;
        if (request.isExport) return isSource;
        if (isSource && flattens && this.filter.mayBeCalled(request, from, fromText)) return true;
        if (isSource && this.filter.mayBeSideEffectFree(from)) return true;
        return andThen(
          isHot && this.isForProfile(request, from, fromText),
          (isForProfile) =>
            isForProfile ||
            andThen(
              this.isForAuto(request, from, isSource),
              (isForAuto) => isForAuto || this.leadsToOffer(request, from, fromText),
            ),
        );
      };
      const follow = (request: Request): MaybePromise<unknown> =>
        andThen(isWanted(request), (wanted): MaybePromise<unknown> => {
          const { specifier } = request;
          if (wanted) return andThen(this.ask(specifier, from), (file) => consider(specifier, file));
          // Resolve a source's other imports too, since any of them may be part of an import cycle.
          return isSource && this.ask(specifier, from);
        });
      const requests = this.filter
        .requestsOf(from, fromText)
        .filter(({ isType }) => !isType || !isSource || flattens || isHot);
      return andThen(all(requests.map(follow)), () => {
        if (!isSource) return;
        const resolved = requests.map(({ specifier }) => this.resolve(specifier, from));
        this.facts.set(from, this.versionOf(from)).set(`${from}\0`, JSON.stringify(resolved));
      });
    };
    return andThen(visit(importer, text), () => {
      // What a module hands over depends on whether it is on a cycle, which an edit of any file that it loads can change.
      // So do its guards, if it may export a function declaration, which is all that a cycle can call early.
      const searched = waysBack && /\bexport\b/.test(text) && /\bfunction\b/.test(text) ? waysBack.searched : [];
      for (const file of [...loads, ...searched]) this.dependencies.files.set(file, this.versionOf(file)?.text);
    });
  }

  flattenedFrom(file: string): ReachedModule | undefined {
    return !this.host.staysInFile && this.mayBeSource(file)
      ? (this.flattened.get(file) ?? this.profiled.reachedModuleOf(file))
      : undefined;
  }

  /** Stops the engine, to run it again with every file that the importer leads to as a source. */
  widenFrom(importer: string, text: string): void {
    if (this.followsAllImports) return;
    this.followsAllImports = true;
    this.dependencies.files.clear();
    this.dependencies.imports.length = 0;
    throw stop(this.explore(importer, text));
  }

  resolve(specifier: string, from: string): Resolution {
    const isSource = this.sourceImports.has(`${specifier}\0${from}`);
    const answer = (): string | undefined => valueOrStop(this.ask(specifier, from));
    // `file` is lazy, since for most imports the engine only reads `isSource`.
    return {
      isSource,
      get file() {
        return answer();
      },
    };
  }

  versionOf(file: string): FileVersion | undefined {
    return cached(this.versions, file, () => currentVersion(file));
  }

  leadsTo(file: string, importer: string, followsRequire = false): boolean {
    // No package leads back to the project.
    const isPackage = isInNodeModules(importer);
    const key = `${followsRequire} ${isPackage} ${file}`;
    const reached = this.reached.get(key);
    if (reached) return reached.has(importer);
    const found = new Set([file]);
    const specifiersIn = (from: string): string[] => [
      ...this.filter.requestsOf(from).flatMap(({ isType, specifier }) => (isType ? [] : specifier)),
      ...(followsRequire ? requiresIn(currentVersion(from)?.text ?? '') : []),
    ];
    const visit = (from: string): MaybePromise<unknown> =>
      all(
        specifiersIn(from).map((specifier) =>
          andThen(
            this.files.guess(specifier, from)?.length === 0 && !isPackage ? undefined : this.ask(specifier, from),
            (next) =>
              next !== undefined &&
              (isPackage ? isPlainFile(next) : isProjectFile(next)) &&
              found.size < found.add(next).size &&
              visit(next),
          ),
        ),
      );
    valueOrStop(andThen(visit(file), () => this.reached.set(key, found)));
    return found.has(importer);
  }

  /** The `sideEffects` and the dependencies in a source's package.json decide what may be inlined from it. */
  private dependOnManifest(source: string): void {
    const manifest = this.files.packageOf(source);
    if (!manifest) return;
    this.dependencies.files.set(manifest, this.versionOf(manifest)?.text);
    this.facts.set(manifest, this.versionOf(manifest));
  }

  /** An import of a type may lead to the class of a receiver. */
  private isForProfile(request: Request, from: string, text: string): MaybePromise<boolean> {
    const { profiled } = this;
    if (!(profiled.isCaller(from) || profiled.mayLeadToCallee(from)) || !this.filter.mayBeCalled(request, from, text))
      return false;
    return andThen(
      this.ask(request.specifier, from),
      (file) => this.mayBeSource(file) && (request.isType || profiled.mayLeadToCallee(file)),
    );
  }

  private isForAuto(request: Request, from: string, isSource: boolean): MaybePromise<boolean> {
    const { specifier } = request;
    if (!this.filter.isForAuto(request) || guess(this.files, this.listed, specifier, from)?.length === 0) return false;
    return andThen(
      this.ask(specifier, from),
      (file) => this.mayBeSource(file) && (!isSource || !!this.listed || this.filter.hasSmallGraph(file)),
    );
  }

  private leadsToOffer(request: Request, from: string, text: string): MaybePromise<boolean> {
    const questions: Promise<unknown>[] = [];
    const candidates: Candidates = (specifier, file) => {
      const guessed = guess(this.files, this.listed, specifier, file);
      if (guessed) return guessed;
      const answer = this.ask(specifier, file);
      if (!isPromise(answer)) return this.mayBeSource(answer) ? [answer] : [];
      questions.push(answer);
      return [];
    };
    const leads = this.filter.leadsToOffer(request, from, text, candidates);
    return andThen(all(questions), () => leads || (questions.length > 0 && this.leadsToOffer(request, from, text)));
  }

  private mayBeSource(file: string | undefined): file is string {
    if (file === undefined || this.host.isMocked?.(file)) return false;
    const isAdmitted = (): boolean => isInNodeModules(file) && this.profiled.admitsFromPackage(file);
    // A copy in a package would miss the project's `define`, tags and compilers.
    if (this.isForPackage && !isAdmitted()) return false;
    return this.listed?.has(file) ?? (isProjectFile(file) || (isPlainFile(file) && isAdmitted()));
  }

  private ask(specifier: string, from: string): MaybePromise<string | undefined> {
    // Keyed by the importing file, and not its folder: a rule or an external may apply to one file alone.
    const key = `${specifier}\0${from}`;
    if (this.resolutions.has(key)) return this.resolutions.get(key);
    return andThen(this.host.resolve(specifier, from), (id) => {
      this.resolutions.set(key, id !== undefined && isPlainFile(id) ? realPath(id) : id);
      return this.resolutions.get(key);
    });
  }
}

/** Like `files.guess`, but leaves installed packages to the bundler if `sources` is set, as it may list them. */
export function guess(files: FileCache, listed: Listed, specifier: string, from: string): string[] | undefined {
  const guessed = files.guess(specifier, from);
  return listed && guessed?.length === 0 && !specifier.startsWith('.') ? undefined : guessed;
}

function keyOf(specifier: string, from: string): string {
  return `${specifier}\0${path.dirname(from)}\0${path.extname(from)}`;
}

function isPlainFile(id: string): boolean {
  return path.isAbsolute(id) && isCode(id) && !/[?\0]/.test(id);
}

function isProjectFile(id: string | undefined): id is string {
  return id !== undefined && isPlainFile(id) && !isInNodeModules(id);
}

/** The value, if it is there already. Otherwise stops the engine until it is. */
function valueOrStop<T>(value: MaybePromise<T>): T {
  if (!isPromise(value)) return value;
  throw stop(value);
}

function stop(pending: MaybePromise<unknown>): Pending {
  return Object.assign(new Error('The bundler has not answered yet.'), { pending });
}
