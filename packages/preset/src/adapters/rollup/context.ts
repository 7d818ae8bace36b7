import type { Filter } from './filter';

/** Fits the plugin lists of Rollup, Rolldown and Vite without needing the types of any. */
export interface Plugin {
  name: string;
}

type Handler = (this: unknown, ...args: unknown[]) => unknown;
export type Hook = Handler | { handler: Handler; order?: 'pre' | 'post' | null; filter?: Filter };

/** The little that we need of another plugin. */
export interface OtherPlugin extends Plugin {
  load?: Hook;
  transform?: Hook;
}

/** The little that we need of a hook's `this`. */
export interface Context {
  resolve(
    specifier: string,
    importer: string,
  ): Promise<{ id: string; external?: unknown; moduleSideEffects?: unknown } | null>;
  getModuleInfo: (id: string) => object | null;
  addWatchFile(file: string): void;
  warn(message: string): void;
  meta?: { rollupVersion?: string; rolldownVersion?: string; viteVersion?: string };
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

/** Such as `client` or `ssr`. Environments share our plugin, but each resolves and transforms in its own way. */
export function environmentNameOf({ environment, ssr }: Context): string {
  return environment?.name ?? (ssr ? 'ssr' : 'client');
}

const VITE_5_SERVER = {};

/** A key that is the same in all hooks of one environment of one build. Builds may share a plugin and run at once. */
export function buildOf({ environment, ssr, outputOptions, getModuleInfo }: Context): object {
  return environment ?? (ssr ? VITE_5_SERVER : (outputOptions ?? getModuleInfo));
}
