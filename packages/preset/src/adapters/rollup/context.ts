import type { Filter } from './filter';

/** A plugin type that Rollup, Rolldown and Vite all accept, without importing their types. */
export interface Plugin {
  name: string;
}

type Handler = (this: unknown, ...args: unknown[]) => unknown;
export type Hook = Handler | { handler: Handler; order?: 'pre' | 'post' | null; filter?: Filter };

/** The part of another plugin that we use. */
export interface OtherPlugin extends Plugin {
  load?: Hook;
  transform?: Hook;
}

/** The part of a hook's `this` that we use. */
export interface Context {
  resolve(
    specifier: string,
    importer: string,
  ): Promise<{ id: string; external?: unknown; moduleSideEffects?: unknown } | null>;
  getModuleInfo: (id: string) => object | null;
  getModuleIds(): Iterable<string>;
  addWatchFile(file: string): void;
  warn(message: string): void;
  /** Since Rollup 3.25. */
  info?(message: string): void;
  meta?: { watchMode?: boolean; rollupVersion?: string; rolldownVersion?: string; viteVersion?: string };
  cache?: { get(key: string): unknown; set(key: string, value: unknown): void };
  environment?: {
    name: string;
    mode?: string;
    plugins?: OtherPlugin[];
    config: { consumer: string; define?: object; resolve?: { external?: string[] | true } };
  };
  /** Vite 5's dev server has this in place of environments. */
  ssr?: boolean;
  /** Set in a dry run, which reaches our own hooks if another plugin wraps them. */
  isDryRun?: boolean;
  /** Only Rolldown has this. */
  outputOptions?: object;
}

/**
 * The environment's name, such as `client` or `ssr`. All share our plugin, but each resolves and transforms
 * differently.
 */
export function environmentNameOf({ environment, ssr }: Context): string {
  return environment?.name ?? (ssr ? 'ssr' : 'client');
}

const VITE_5_SERVER = {};

/** A key that is the same in all hooks of one environment of one build. Builds may share a plugin and run at once. */
export function buildOf({ environment, ssr, outputOptions, getModuleInfo }: Context): object {
  return environment ?? (ssr ? VITE_5_SERVER : (outputOptions ?? getModuleInfo));
}
