import { currentVersion, realPath } from '@inline/core/sources';
import type { Adapter, Outcome } from '../adapter';
import { compile, QUIET, type Output, type Unit } from '../compile';
import { Defines } from '../edits/defines';
import { Touched } from '../edits/touched';
import { EXTERNAL, sourcesOf, type Dependencies, type Host } from '../host';
import { usesReactCompiler } from '../modules';
import { buildOf, sideOf, type Context, type OtherPlugin } from './context';
import { Rehearsal } from './rehearsal';
import { Side } from './side';
import type { Treeshake } from './tree-shaking';

export type Meta = { inline?: { files: [string, string | undefined][]; imports: Dependencies['imports'] } };
type Result = { code: string; map: unknown; meta?: Meta } | undefined;

/** What we need of the config of a build, or of one side of it. */
export interface Setup {
  plugins: OtherPlugin[];
  /** Tells the bundler's own plugins by their names. */
  isHostsOwn?(this: void, name: string): boolean;
  treeshake?: Treeshake;
  /** The names in the bundler's `define`. */
  defined?: string[];
}

export interface Hooks {
  adapter: Adapter;
  setupOf(context: Context): Setup;
  /** What this host adds to the common ground. */
  hostFor?(context: Context, common: Host): Partial<Host> | Promise<Partial<Host>>;
  /** Hears what each module rests on. */
  note?(id: string, files: string[]): void;
}

/** A module's text, as it comes to the hook of our plugin `step`. */
export interface Visit {
  code: string;
  id: string;
  step: string;
  syntax?: string;
}

/** Compiles modules, and asks the bundler each question once for as long as no file changes. */
export class Transformer {
  private sides = new WeakMap<object, Side>();
  private reactCompilerFollows = false;

  constructor(private readonly hooks: Hooks) {}

  reset(): void {
    this.sides = new WeakMap();
    this.hooks.adapter.startBuild();
    this.reactCompilerFollows = usesReactCompiler(this.hooks.adapter.root);
  }

  /** Not async, since most files end at the first line. */
  transform(context: Context, visit: Visit): Promise<Result> | undefined {
    if (context.isRehearsal) return undefined;
    const file = visit.id.split('?')[0];
    return this.hooks.adapter.mayApply(visit.code, file) ? this.compile(context, visit, file) : undefined;
  }

  /** For `rollup({ cache })`, where no watcher reports the edit. Null lets other plugins have their say. */
  async isOutdated(context: Context, { inline }: Meta): Promise<true | null> {
    if (!inline) return null;
    if (inline.files.some(([file, text]) => currentVersion(file)?.text !== text)) return true;
    const side = this.sideFor(context);
    const changes = inline.imports.map(async ({ specifier, from, file }) => {
      const id = await side.resolve(context, specifier, from);
      return !id || realPath(id) !== file || (await side.editorOf(context, file)) !== undefined;
    });
    return (await Promise.all(changes)).includes(true) || null;
  }

  private sideFor(context: Context): Side {
    const { adapter } = this.hooks;
    if (!this.sides.has(buildOf(context))) {
      const { plugins, isHostsOwn, treeshake } = this.hooks.setupOf(context);
      this.sides.set(buildOf(context), new Side(adapter, new Rehearsal(plugins, adapter.root, isHostsOwn), treeshake));
    }
    return this.sides.get(buildOf(context))!;
  }

  private async compile(context: Context, visit: Visit, file: string): Promise<Result> {
    const outcome = await this.inline(context, visit, file).catch((error: unknown) => {
      for (const source of sourcesOf(error)) context.addWatchFile(source);
      throw error;
    });
    if (!outcome) return undefined;
    const files = [...outcome.files.keys()];
    for (const source of files) context.addWatchFile(source);
    for (const warning of outcome.warnings) context.warn(warning);
    this.hooks.note?.(visit.id, files);
    const { code = visit.code, map = null } = outcome.result;
    return { code, map, meta: { inline: { files: [...outcome.files], imports: outcome.imports } } };
  }

  private async inline(context: Context, visit: Visit, file: string): Promise<Outcome<Output> | undefined> {
    const { code: text, id, step, syntax } = visit;
    const side = this.sideFor(context);
    const touchedIn = async (code: string): Promise<Touched> =>
      new Touched(await side.rehearsal.ahead(context, id, code, step), syntax ?? file);
    const touched = await touchedIn(text);
    const host = await this.hostFor(context, side, touched, file);
    // In development Vue hands every variable of a component to its template, and may have dropped a `@noinline`.
    const isQuiet = file.endsWith('.vue') && context.environment?.mode === 'dev';
    const unit: Unit = { text, file, syntax, babel: isQuiet ? QUIET : undefined, held: touched.held };

    const outcome = await compile(this.hooks.adapter, unit, host);
    if (outcome?.result.code === undefined || outcome.files.size === 0) return outcome;
    // A plugin that takes only this file must not get hold of what was pasted into it.
    const { lost } = await touchedIn(outcome.result.code);
    const reachesCopy = [...lost].some((token) => !touched.lost.has(token) && /[\w"]/.test(token));
    return reachesCopy ? compile(this.hooks.adapter, unit, { ...host, staysInFile: true }) : outcome;
  }

  private async hostFor(context: Context, side: Side, touched: Touched, importer: string): Promise<Host> {
    const common: Host = {
      resolve: (specifier, from) => side.resolve(context, specifier, from),
      environment: sideOf(context),
      editorOf: (file) => side.editorOf(context, file),
      defines: new Defines(this.hooks.setupOf(context).defined ?? []),
      mayDropUnused: (file) => side.mayDropUnused(file),
    };
    const own = await this.hooks.hostFor?.(context, common);
    const host = { ...common, ...own, tools: { reactCompilerFollows: this.reactCompilerFollows, ...own?.tools } };
    if (!touched.rewritesImports) return host;
    const isRewritten = (specifier: string, from: string): boolean =>
      touched.rewritesImportOf(specifier) && from === realPath(importer);
    return {
      ...host,
      resolve: (specifier, from) =>
        isRewritten(specifier, from) ? EXTERNAL + specifier : host.resolve(specifier, from),
      tools: { ...host.tools, withholdsSources: true },
    };
  }
}
