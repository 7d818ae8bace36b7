import path from 'node:path';
import {
  currentVersion,
  isCode,
  isInNodeModules,
  realPath,
  requiresIn,
  type FileVersion,
  type Pending,
  type Request,
  type Resolution,
  type Territory,
} from '@inline/core/sources';
import type { Dependencies, Host } from './host';
import type { FileCache } from './prefilter/file-cache';
import { mayBeCalled } from './prefilter/import-clauses';
import type { Candidates, ImportFilter } from './prefilter/import-filter';
import { after, all, isPromise, type Soon } from './soon';

/** Which files may be inlined from, if the option `sources` says. */
export type Listed = ReadonlySet<string> | undefined;

/** The territory of one file's compilation. The engine cannot wait for the bundler, so most is asked beforehand. */
export class Job implements Territory {
  readonly dependencies: Dependencies = { files: new Map(), imports: [] };
  /** All that the engine may be told, to compare with what it was told for other files. */
  readonly facts = new Map<string, unknown>();
  private readonly answers = new Map<string, string | undefined>();
  private readonly sourceImports = new Set<string>();
  private readonly versions = new Map<string, FileVersion | undefined>();
  private readonly reached = new Map<string, Set<string>>();

  /** Whether a file is no source only because another plugin changes it. */
  withholds = false;
  private isWide = false;

  constructor(
    private readonly host: Host,
    private readonly filter: ImportFilter,
    private readonly files: FileCache,
    private readonly listed: Listed,
  ) {}

  /** Finds the sources of a file: what its imports may offer, and all that those pass on. */
  explore(importer: string, text: string): Soon<unknown> {
    // `@flatten` goes on through whatever a pasted function imports.
    const flattens = this.filter.texts.mayFlatten(text);
    const visit = (from: string, own: string): Soon<void> => {
      const isSource = from !== importer;
      const consider = (specifier: string, file: string | undefined): Soon<unknown> =>
        this.mayBeSource(file) &&
        after<string | undefined, unknown>(this.host.editorOf?.(file), (editor) =>
          editor === undefined ? take(specifier, file) : (this.withholds = true),
        );
      const take = (specifier: string, file: string): Soon<void> => {
        this.sourceImports.add(`${specifier}\0${from}`);
        this.dependencies.imports.push({ specifier, from, file });
        this.facts.set(keyOf(specifier, from), file);
        if (this.dependencies.files.has(file)) return;
        const source = this.versionOf(file)?.text;
        this.dependencies.files.set(file, source);
        this.restOnManifest(file);
        this.facts.set(`${file}\0dropped`, this.host.mayDropUnused?.(file));
        if (file !== importer) return visit(file, source ?? '');
      };
      const follow = (request: Request): Soon<unknown> =>
        after(
          this.isWide
            ? !request.isType || this.leadsToOffer(request, from, own)
            : request.isExport
              ? isSource
              : (isSource && ((flattens && mayBeCalled(request, own)) || this.filter.mayBeSideEffectFree(from))) ||
                after(this.isForAuto(request, from, isSource), (is) => is || this.leadsToOffer(request, from, own)),
          (mayOffer): Soon<unknown> => {
            const { specifier } = request;
            if (mayOffer) return after(this.ask(specifier, from), (file) => consider(specifier, file));
            // Any import of a source may close a cycle.
            return isSource && this.ask(specifier, from);
          },
        );
      const requests = this.filter.requestsOf(from, own).filter(({ isType }) => !isType || !isSource);
      return after(all(requests.map(follow)), () => {
        if (!isSource) return;
        const meanings = requests.map(({ specifier }) => this.resolve(specifier, from));
        this.facts.set(from, this.versionOf(from)).set(`${from}\0`, JSON.stringify(meanings));
      });
    };
    return visit(importer, text);
  }

  widenFrom(importer: string, text: string): void {
    if (this.isWide) return;
    this.isWide = true;
    this.dependencies.files.clear();
    this.dependencies.imports.length = 0;
    throw stop(this.explore(importer, text));
  }

  resolve(specifier: string, from: string): Resolution {
    const isSource = this.sourceImports.has(`${specifier}\0${from}`);
    const answer = (): string | undefined => now(this.ask(specifier, from));
    // The engine asks about each import of a file, and wants to know no more of most.
    return {
      isSource,
      get file() {
        return answer();
      },
    };
  }

  versionOf(file: string): FileVersion | undefined {
    if (!this.versions.has(file)) this.versions.set(file, currentVersion(file));
    return this.versions.get(file);
  }

  leadsTo(file: string, importer: string, followsRequire = false): boolean {
    const key = `${followsRequire} ${file}`;
    const reached = this.reached.get(key);
    if (reached) return reached.has(importer);
    const found = new Set([file]);
    const specifiersIn = (from: string): string[] => [
      ...this.filter.requestsOf(from).flatMap(({ isType, specifier }) => (isType ? [] : specifier)),
      ...(followsRequire ? requiresIn(currentVersion(from)?.text ?? '') : []),
    ];
    const visit = (from: string): Soon<unknown> =>
      all(
        specifiersIn(from).map((specifier) =>
          after(
            this.files.guess(specifier, from)?.length === 0 ? undefined : this.ask(specifier, from),
            (next) => isProjectFile(next) && found.size < found.add(next).size && visit(next),
          ),
        ),
      );
    now(after(visit(file), () => this.reached.set(key, found)));
    return found.has(importer);
  }

  /** Its `sideEffects` and its dependencies decide what may be taken from a source. */
  private restOnManifest(source: string): void {
    const manifest = this.files.packageOf(source);
    if (!manifest) return;
    this.dependencies.files.set(manifest, this.versionOf(manifest)?.text);
    this.facts.set(manifest, this.versionOf(manifest));
  }

  private isForAuto(request: Request, from: string, isSource: boolean): Soon<boolean> {
    const { specifier } = request;
    if (!this.filter.isForAuto(request) || guess(this.files, this.listed, specifier, from)?.length === 0) return false;
    return after(
      this.ask(specifier, from),
      (file) => this.mayBeSource(file) && (!isSource || !!this.listed || this.filter.hasSmallGraph(file)),
    );
  }

  private leadsToOffer(request: Request, from: string, text: string): Soon<boolean> {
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
    return after(all(questions), () => leads || (questions.length > 0 && this.leadsToOffer(request, from, text)));
  }

  private mayBeSource(file: string | undefined): file is string {
    return file !== undefined && (this.listed?.has(file) ?? isProjectFile(file)) && !this.host.isMocked?.(file);
  }

  private ask(specifier: string, from: string): Soon<string | undefined> {
    // A rule or an external may depend on the very file that imports.
    const key = `${specifier}\0${from}`;
    if (this.answers.has(key)) return this.answers.get(key);
    return after(this.host.resolve(specifier, from), (id) => {
      this.answers.set(key, id !== undefined && isPlainFile(id) ? realPath(id) : id);
      return this.answers.get(key);
    });
  }
}

/** A package that `sources` names is worth a question. */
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

/** Stops the engine if it would have to wait. */
function now<T>(value: Soon<T>): T {
  if (!isPromise(value)) return value;
  throw stop(value);
}

function stop(pending: Soon<unknown>): Pending {
  return Object.assign(new Error('The bundler has not answered yet.'), { pending });
}
