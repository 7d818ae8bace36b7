import { bindingsOf, cached, mayBeCalled, requestsIn, WHOLE_MODULE, type Request } from '@inline/core/sources';
import type { FileCache } from './file-cache';
import { withoutEscapes, type TextFilter } from './text-filter';

/** The files that a specifier may resolve to, or undefined if that is not known yet. */
export type Candidates = (specifier: string, from: string) => string[] | undefined;

const MAX_SMALL_GRAPH = 100;

/** A summary of all that a file imports, directly or not. */
interface ImportGraph {
  size: number;
  /** An import that only the bundler can resolve. */
  hasAlias: boolean;
  /** An import of a package, a built-in module, or a file that is not a script. */
  leavesProject: boolean;
}

interface Outline {
  written: string;
  /** The written text, plus the code and the imports that comment tags and `provide` may add. */
  text: string;
  requests: Request[];
  mayOfferSomeExport?: boolean;
}

/**
 * Tells from texts alone which imports may lead to something that can be inlined: an "offer", that is a marked
 * function or a constant. Only the files behind those imports are parsed. In doubt an import leads to an offer.
 */
export class ImportFilter {
  private readonly outlines = new Map<string, Outline>();
  private readonly graphs = new Map<string, ImportGraph>();

  constructor(
    readonly texts: TextFilter,
    private readonly files: FileCache,
  ) {}

  /** The imports and re-exports of a file. `text` is given if the bundler has loaded it. */
  requestsOf(file: string, text?: string): Request[] {
    return this.outlineOf(file, text).requests;
  }

  /** `auto` may inline from any import of a value. */
  isForAuto({ clause, isType }: Request): boolean {
    return this.texts.hasAuto && !!clause && !isType;
  }

  /** Whether a file has few transitive imports. With no limit, `auto` would make each file depend on all others. */
  hasSmallGraph(file: string): boolean {
    const { size, hasAlias } = this.graphOf(file);
    return size <= MAX_SMALL_GRAPH && !hasAlias;
  }

  /** Whether a file and all its imports could be free of side effects. To prove it, the engine must see them all. */
  mayBeSideEffectFree(file: string): boolean {
    const { size, leavesProject } = this.graphOf(file);
    return size <= MAX_SMALL_GRAPH && !leavesProject;
  }

  mayBeCalled(request: Request, from: string, written: string): boolean {
    return mayBeCalled(request, this.outlineOf(from, written).text);
  }

  /** Whether something may be inlined through `request`, an import of the file `from`, whose text is `written`. */
  leadsToOffer(request: Request, from: string, written: string, candidates: Candidates): boolean {
    const files = request.clause ? candidates(request.specifier, from) : [];
    if (!files) return true;
    if (files.length === 0) return false;
    const { text } = this.outlineOf(from, written);
    if (this.texts.mayMarkCalls(text) && mayBeCalled(request, text)) return true;
    return files.some(
      (file) =>
        this.mayOfferSomeExport(file) &&
        bindingsOf(request).some(([imported]) => this.mayOffer(file, imported, candidates, new Set())),
    );
  }

  /**
   * The relative imports that lead back to `file`, as specifiers by importer: all of its own, and for each other file
   * the first of a shortest way. An edit of a `searched` file may make another.
   */
  waysBackTo(file: string): { ways: Map<string, string[]>; searched: string[] } {
    const importers = new Map<string, [from: string, specifier: string][]>([[file, []]]);
    for (const from of importers.keys())
      for (const { specifier } of this.requestsOf(from).filter(({ isType }) => !isType))
        for (const each of this.files.guess(specifier, from) ?? [])
          cached(importers, each, () => []).push([from, specifier]);
    const ways = new Map<string, string[]>([[file, []]]);
    for (const to of ways.keys())
      for (const [from, specifier] of importers.get(to)!)
        if (from === file || !ways.has(from)) cached(ways, from, () => []).push(specifier);
    return { ways, searched: [...importers.keys()].slice(1) };
  }

  private mayOfferSomeExport(file: string): boolean {
    const outline = this.outlineOf(file);
    return (outline.mayOfferSomeExport ??= this.texts.mayOfferSomeExport(outline.text));
  }

  /** Follows the export `name` of a file through re-exports, to its declaration. */
  private mayOffer(file: string, name: string, candidates: Candidates, seen: Set<string>): boolean {
    const key = `${file}\0${name}`;
    if (seen.has(key) || !this.mayOfferSomeExport(file)) return false;
    seen.add(key);
    if (name === WHOLE_MODULE) return true;

    const { text, requests } = this.outlineOf(file);
    const follow = ({ specifier }: Request, imported: string): boolean =>
      candidates(specifier, file)?.some((next) => this.mayOffer(next, imported, candidates, seen)) ?? true;
    const comesThrough = (request: Request, local: string): boolean =>
      request.clause.includes(local) &&
      bindingsOf(request).some((binding) => binding[1] === local && follow(request, binding[0]));
    const isStar = ({ clause }: Request): boolean => clause.trim() === WHOLE_MODULE && name !== 'default';

    if (requests.some((each) => each.isExport && (isStar(each) ? follow(each, name) : comesThrough(each, name))))
      return true;
    if (!text.includes(name)) return false;
    const declarations = !this.texts.mayOfferAnyExport(text) && this.texts.declarationsOf(text, file);
    if (!declarations) return true;
    const local = declarations.locals.get(name) ?? name;
    return (
      (this.texts.inlinesConstants && declarations.constants.has(local)) ||
      requests.some((each) => !each.isExport && comesThrough(each, local))
    );
  }

  private graphOf(file: string): ImportGraph {
    if (this.graphs.has(file)) return this.graphs.get(file)!;
    const graph: ImportGraph = { size: 0, hasAlias: false, leavesProject: false };
    const reached = new Set([file]);
    for (const from of reached) {
      for (const { specifier } of this.requestsOf(from).filter(({ isType }) => !isType)) {
        const files = this.files.guess(specifier, from);
        graph.hasAlias ||= !files;
        graph.leavesProject ||= files?.length === 0;
        for (const each of files ?? []) reached.add(each);
      }
      graph.size = reached.size;
      if (graph.size > MAX_SMALL_GRAPH) break;
    }
    this.graphs.set(file, graph);
    return graph;
  }

  private outlineOf(file: string, written = this.files.textOf(file) ?? ''): Outline {
    if (this.outlines.get(file)?.written !== written) {
      const text = this.texts.consts.withAdditions(withoutEscapes(written), file);
      this.outlines.set(file, { written, text, requests: requestsIn(text, true) });
    }
    return this.outlines.get(file)!;
  }
}
