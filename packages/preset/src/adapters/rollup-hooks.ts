// What the plugins for Rollup, Rolldown and Vite share.
import { currentVersion, realPath } from '@inline/core/sources';
import type { Adapter } from './adapter';
import { compile } from './compile';
import { prepareComponent } from './components';
import { EXTERNAL, sourcesOf, type Dependencies, type Host } from './host';
import { COMPONENT, DEPENDENCY, isComponentScript, isOwnScript, languageIn, usesReactCompiler } from './modules';

/** Fits the plugin lists of Rollup, Rolldown and Vite without needing the types of any. */
export interface Plugin {
  name: string;
}

/** The little that we need of a hook's `this`. */
export interface Context {
  resolve(specifier: string, importer: string): Promise<{ id: string; external?: unknown } | null>;
  addWatchFile(file: string): void;
  warn(message: string): void;
  environment?: { name: string; mode?: string; config: { consumer: string } };
}

type Meta = { inline?: { files: [string, string | undefined][]; imports: Dependencies['imports'] } };
type Result = { code: string; map: unknown; meta?: Meta } | undefined;

export interface Hooks {
  adapter: Adapter;
  /** What this host adds to the common ground. */
  hostFor?(context: Context): Partial<Host> | Promise<Partial<Host>>;
  /** Hears what each module rests on. */
  note?(id: string, files: string[]): void;
}

/** Compiles modules, and asks the bundler each question once for as long as no file changes. */
export class Transformer {
  private answers = new Map<string, Promise<string | undefined>>();
  private reactCompilerFollows = false;

  constructor(private readonly hooks: Hooks) {}

  reset(): void {
    this.answers = new Map();
    this.hooks.adapter.startBuild();
    this.reactCompilerFollows = usesReactCompiler(this.hooks.adapter.root);
  }

  /** Not async, since most files end at the first line. */
  transform(context: Context, code: string, id: string, syntax?: string): Promise<Result> | undefined {
    const file = id.split('?')[0];
    return this.hooks.adapter.mayApply(code, file) ? this.compile(context, code, id, file, syntax) : undefined;
  }

  /** For `rollup({ cache })`, where no watcher reports the edit. Null lets other plugins have their say. */
  async isOutdated(context: Context, { inline }: Meta): Promise<true | null> {
    if (!inline) return null;
    if (inline.files.some(([file, text]) => currentVersion(file)?.text !== text)) return true;
    const now = await Promise.all(inline.imports.map(({ specifier, from }) => this.resolve(context, specifier, from)));
    return now.some((id, index) => !id || realPath(id) !== inline.imports[index].file) || null;
  }

  resolve(context: Context, specifier: string, from: string): Promise<string | undefined> {
    const key = `${context.environment?.name}\0${specifier}\0${from}`;
    if (!this.answers.has(key)) {
      const answer = context.resolve(specifier, from).then(
        (found) => (found?.external ? EXTERNAL + found.id : found?.id),
        // The bundler reports it when it comes to that import.
        () => undefined,
      );
      this.answers.set(key, answer);
    }
    return this.answers.get(key)!;
  }

  private async compile(context: Context, text: string, id: string, file: string, syntax?: string): Promise<Result> {
    const own = await this.hooks.hostFor?.(context);
    const host: Host = {
      resolve: (specifier, from) => this.resolve(context, specifier, from),
      environment: context.environment?.name,
      ...own,
      tools: { reactCompilerFollows: this.reactCompilerFollows, ...own?.tools },
    };
    // In development Vue hands every variable of a component to its template, and may have dropped a `@noinline`.
    const isQuiet = file.endsWith('.vue') && context.environment?.mode === 'dev';
    const babel = isQuiet ? { caller: { name: 'inline-adapter', inlineExplain: true } } : undefined;
    const outcome = await compile(this.hooks.adapter, { text, file, syntax, babel }, host).catch((error: unknown) => {
      for (const source of sourcesOf(error)) context.addWatchFile(source);
      throw error;
    });
    if (!outcome) return undefined;
    const files = [...outcome.files.keys()];
    for (const source of files) context.addWatchFile(source);
    for (const warning of outcome.warnings) context.warn(warning);
    this.hooks.note?.(id, files);
    const { code = text, map = null } = outcome.result;
    return { code, map, meta: { inline: { files: [...outcome.files], imports: outcome.imports } } };
  }
}

const ANY_SCRIPT = /\.(?:[cm]?[jt]s|[jt]sx)(?:\?|$)/;
const ANY_COMPONENT = /\.(?:vue|svelte)(?:\?|$)/;

/** A `transform` hook for scripts. `takes` can leave some to another. */
export function scriptHook(transformer: Transformer, takes?: (code: string, id: string) => boolean): object {
  return {
    filter: { id: { include: ANY_SCRIPT, exclude: DEPENDENCY } },
    handler(this: Context, code: string, id: string) {
      const isPlain = isOwnScript(id.split('?')[0]) && !/[?&](?:raw|url|inline|(?:shared)?worker)(?:&|$)/.test(id);
      return isPlain && (takes?.(code, id) ?? true) ? transformer.transform(this, code, id) : undefined;
    },
  };
}

/** A component's script is plain JavaScript only once its own compiler has been over it, so these go around that. */
export function componentPlugins(transformer: Transformer, adapter: Adapter, isVite: boolean): Plugin[] {
  const before = {
    name: 'inline:component-text',
    transform: {
      order: 'pre',
      filter: { id: { include: COMPONENT, exclude: DEPENDENCY } },
      async handler(code: string, id: string) {
        const prepared = COMPONENT.test(id) && !DEPENDENCY.test(id) && (await prepareComponent(code, id, adapter));
        return prepared ? { code: prepared, map: null } : undefined;
      },
    },
  };
  const after = (order: 'pre' | 'post' | null, takesQuery: boolean): object => ({
    order,
    filter: { id: { include: ANY_COMPONENT, exclude: DEPENDENCY } },
    handler(this: Context, code: string, id: string) {
      const [file, query = ''] = id.split(/(?=\?)/);
      const language = languageIn(query);
      const isOurs =
        COMPONENT.test(file) && !DEPENDENCY.test(file) && isComponentScript(query) && !!language === takesQuery;
      // Without a plugin for it, the file is still markup.
      return isOurs && (language || !/^\s*</.test(code))
        ? transformer.transform(this, code, id, `.${language ?? 'js'}`)
        : undefined;
    },
  });
  const scripts = { name: 'inline:component-scripts', transform: after('pre', true) };
  // Vite sorts by `enforce`, and its own last steps come after that.
  const components = { name: 'inline:components', enforce: 'post', transform: after(isVite ? null : 'post', false) };
  return [before, scripts, components];
}

/** For Rollup and Rolldown, where nothing sorts the plugins. */
export function rollupPlugins(adapter: Adapter): Plugin[] {
  const transformer = new Transformer({ adapter });
  const main = {
    name: 'inline',
    options({ cwd }: { cwd?: string }) {
      if (cwd) adapter.root = cwd;
    },
    buildStart: () => transformer.reset(),
    transform: { ...scriptHook(transformer), order: 'pre' },
    shouldTransformCachedModule(this: Context, { meta }: { meta: Meta }) {
      return transformer.isOutdated(this, meta);
    },
  };
  return [main, ...componentPlugins(transformer, adapter, false)];
}
