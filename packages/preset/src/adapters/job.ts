import path from 'node:path';
import { currentVersion, realPath, type FileVersion } from '../../../core/src/sources/freshness/files';
import { isCode, isInNodeModules } from '../../../core/src/sources/modules/configs';
import type { Request } from '../../../core/src/sources/modules/outline';
import type { Pending, Resolution, Territory } from '../../../core/src/sources/territory';
import type { Files } from './glance/files';
import type { Candidates, Glance } from './glance/glance';
import type { Dependencies, Host } from './host';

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

  constructor(
    private readonly host: Host,
    private readonly glance: Glance,
    private readonly files: Files,
    private readonly listed: Listed,
  ) {}

  /** Finds the sources of a file: what its imports may offer, and all that those pass on. */
  async explore(importer: string, text: string): Promise<void> {
    const visit = async (from: string, own: string): Promise<void> => {
      const follow = async (request: Request): Promise<void> => {
        const { specifier } = request;
        const isSource = from !== importer;
        const mayOffer =
          (isSource && request.isExport) || (!request.isExport && (await this.leadsToOffer(request, from, own)));
        // Any import of a source may close a cycle.
        const file = mayOffer || isSource ? await this.ask(specifier, from) : undefined;
        if (!mayOffer || !this.mayBeSource(file)) return;
        this.sourceImports.add(`${specifier}\0${from}`);
        this.dependencies.imports.push({ specifier, from, file });
        this.facts.set(keyOf(specifier, from), file);
        if (this.dependencies.files.has(file)) return;
        const source = this.versionOf(file)?.text;
        this.dependencies.files.set(file, source);
        if (file !== importer) await visit(file, source ?? '');
      };
      const requests = this.glance.requestsOf(from, own);
      await Promise.all(requests.map(follow));
      if (from === importer) return;
      const meanings = requests.map(({ specifier }) => this.resolve(specifier, from));
      this.facts.set(from, this.versionOf(from)).set(`${from}\0`, JSON.stringify(meanings));
    };
    await visit(importer, text);
  }

  resolve(specifier: string, from: string): Resolution {
    const isSource = this.sourceImports.has(`${specifier}\0${from}`);
    const answer = (): string | undefined => this.answer(specifier, from);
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

  leadsTo(file: string, importer: string): boolean {
    const reached = this.reached.get(file);
    if (reached) return reached.has(importer);
    const found = new Set([file]);
    const visit = (from: string): Promise<unknown> =>
      Promise.all(
        this.glance.requestsOf(from).map(async ({ specifier }) => {
          const next = this.files.guess(specifier, from)?.length === 0 ? undefined : await this.ask(specifier, from);
          if (isProjectFile(next) && found.size < found.add(next).size) await visit(next);
        }),
      );
    throw pending(visit(file).then(() => this.reached.set(file, found)));
  }

  private async leadsToOffer(request: Request, from: string, text: string): Promise<boolean> {
    for (;;) {
      const questions: Promise<unknown>[] = [];
      const candidates: Candidates = (specifier, file) => {
        const guessed = guess(this.files, this.listed, specifier, file);
        if (guessed) return guessed;
        if (!this.answers.has(keyOf(specifier, file))) {
          questions.push(this.ask(specifier, file));
          return [];
        }
        const answer = this.answer(specifier, file);
        return this.mayBeSource(answer) ? [answer] : [];
      };
      const leads = this.glance.leadsToOffer(request, from, text, candidates);
      await Promise.all(questions);
      if (leads || questions.length === 0) return leads;
    }
  }

  private mayBeSource(file: string | undefined): file is string {
    return file !== undefined && (this.listed?.has(file) ?? isProjectFile(file)) && !this.host.isMocked?.(file);
  }

  private async ask(specifier: string, from: string): Promise<string | undefined> {
    const key = keyOf(specifier, from);
    if (!this.answers.has(key)) {
      const id = await this.host.resolve(specifier, from);
      this.answers.set(key, id !== undefined && isPlainFile(id) ? realPath(id) : id);
    }
    return this.answers.get(key);
  }

  private answer(specifier: string, from: string): string | undefined {
    if (!this.answers.has(keyOf(specifier, from))) throw pending(this.ask(specifier, from));
    return this.answers.get(keyOf(specifier, from));
  }
}

/** A package that `sources` names is worth a question. */
export function guess(files: Files, listed: Listed, specifier: string, from: string): string[] | undefined {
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

function pending(promise: Promise<unknown>): Pending {
  return Object.assign(new Error('The bundler has not answered yet.'), { pending: promise });
}
