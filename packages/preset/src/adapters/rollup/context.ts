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
  /** Our own hooks may be rehearsed, under the name of a plugin that wraps them. */
  isRehearsal?: boolean;
  /** Rolldown's. */
  outputOptions?: object;
}

/** Tells the client from the server, which share a plugin but resolve and transform each in its own way. */
export function sideOf({ environment, ssr }: Context): string {
  return environment?.name ?? (ssr ? 'ssr' : 'client');
}

const OLD_SERVER = {};

/** The same object in all hooks of one side of one build. Several builds may share a plugin, and run at once. */
export function buildOf({ environment, ssr, outputOptions, getModuleInfo }: Context): object {
  return environment ?? (ssr ? OLD_SERVER : (outputOptions ?? getModuleInfo));
}
