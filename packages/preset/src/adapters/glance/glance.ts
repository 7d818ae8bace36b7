import { requestsIn, type Request } from '@inline/core/sources';
import { bindingsOf, localOf, mayBeCalled, namesTaken, WHOLE } from './bindings';
import type { Files } from './files';
import type { Signs } from './signs';

/** Gives the files that a specifier may mean, or undefined if it cannot tell yet. */
export type Candidates = (specifier: string, from: string) => string[] | undefined;

const MAX_LIGHT_FILES = 100;

/** What a file leads to. */
interface Reach {
  files: number;
  /** An import that only the bundler can resolve. */
  hasAlias: boolean;
  /** A package, a built-in module, or a file that is no script. */
  hasOther: boolean;
}

interface Outline {
  text: string;
  requests: Request[];
  offers?: (name: string) => boolean;
}

/** Tells by the texts alone which imports may lead to a marked function or a constant. Only those are ever parsed. */
export class Glance {
  private readonly outlines = new Map<string, Outline>();
  private readonly barren = new Map<string, boolean>();
  private readonly reaches = new Map<string, Reach>();

  constructor(
    private readonly signs: Signs,
    private readonly files: Files,
  ) {}

  /** `text` is given for a file that the bundler has loaded. */
  requestsOf(file: string, text?: string): Request[] {
    return this.outlineOf(file, text).requests;
  }

  flattens(text: string): boolean {
    return this.signs.flattens(text);
  }

  /** Whether `auto` wants the file behind an import, whatever that holds. */
  isForAuto({ clause, isType }: Request): boolean {
    return this.signs.takesAnything && !!clause && !isType;
  }

  /** Whether a file leads to few others. Following any other from a source would make each file rest on the whole project. */
  isLight(file: string): boolean {
    const { files, hasAlias } = this.reachOf(file);
    return files <= MAX_LIGHT_FILES && !hasAlias;
  }

  /** Whether a file and all that it imports may only define things. To show that, the engine has to see them all. */
  mayDropOut(file: string): boolean {
    const { files, hasOther } = this.reachOf(file);
    return files <= MAX_LIGHT_FILES && !hasOther;
  }

  /** Whether something may be inlined through `request`, which is written in `text`, the file `from`. */
  leadsToOffer(request: Request, from: string, text: string, candidates: Candidates): boolean {
    const files = request.clause ? candidates(request.specifier, from) : [];
    if (!files) return true;
    if (files.length === 0 || (!this.signs.mayMarkCalls(text) && files.every((file) => this.isBarren(file))))
      return false;
    if (
      (this.flattens(text) && mayBeCalled(request, text)) ||
      bindingsOf(request).some(([, ours]) => this.signs.marksCallOf(ours, text))
    )
      return true;
    return namesTaken(request, text).some((name) =>
      files.some((file) => this.offers(file, name, candidates, new Set())),
    );
  }

  private reachOf(file: string): Reach {
    if (this.reaches.has(file)) return this.reaches.get(file)!;
    const reach: Reach = { files: 0, hasAlias: false, hasOther: false };
    const reached = new Set([file]);
    for (const from of reached) {
      for (const { specifier } of this.requestsOf(from).filter(({ isType }) => !isType)) {
        const files = this.files.guess(specifier, from);
        reach.hasAlias ||= !files;
        reach.hasOther ||= files?.length === 0;
        for (const each of files ?? []) reached.add(each);
      }
      if ((reach.files = reached.size) > MAX_LIGHT_FILES) break;
    }
    this.reaches.set(file, reach);
    return reach;
  }

  /** Most files are, and this spares a look at the names that are taken from them. */
  private isBarren(file: string): boolean {
    if (!this.barren.has(file)) this.barren.set(file, this.signs.isBarren(this.files.textOf(file) ?? ''));
    return this.barren.get(file)!;
  }

  private offers(file: string, name: string, candidates: Candidates, seen: Set<string>): boolean {
    if (seen.size === seen.add(`${file}\0${name}`).size) return false;
    const outline = this.outlineOf(file);
    const local = localOf(name, outline.text);
    const through = ({ specifier }: Request, theirs: string): boolean =>
      theirs === WHOLE ||
      (candidates(specifier, file)?.some((next) => this.offers(next, theirs, candidates, seen)) ?? true);

    for (const request of outline.requests.filter(({ isType }) => !isType)) {
      const wanted = request.isExport ? name : local;
      const theirs = request.clause.includes(wanted) && bindingsOf(request).find(([, ours]) => ours === wanted)?.[0];
      if (theirs) return through(request, theirs);
    }
    const isOwn = name === 'default' || outline.text.includes(local);
    if (isOwn && (outline.offers ??= this.signs.offersOf(outline.text))(local)) return true;
    return (
      name !== 'default' &&
      outline.requests.some((request) => request.clause.trim() === WHOLE && through(request, name))
    );
  }

  private outlineOf(file: string, text = this.files.textOf(file) ?? ''): Outline {
    if (this.outlines.get(file)?.text !== text)
      this.outlines.set(file, { text, requests: requestsIn(this.signs.switches.extend(text, file), true) });
    return this.outlines.get(file)!;
  }
}
