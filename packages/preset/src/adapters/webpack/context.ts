// The parts of webpack, Rspack and Turbopack that we use, declared without importing their types.

export interface Loader {
  /** A path, or the name that a config gives it. */
  loader: string;
  options?: unknown;
  ident?: string | null;
}

/** How a module is built, and how its own imports are resolved. */
export interface Module {
  /** Its path, or `EXTERNAL` plus a name if it is not a script on disk. */
  id: string;
  loaders: Loader[];
  layer?: string | null;
  resolveOptions?: object;
  /** The config lets the host drop it when none of its exports is used. */
  mayBeDropped?: boolean;
}

/** Resolves an import. Undefined if there is no such module, which the host reports when it comes to that import. */
export type Locate = (specifier: string, issuer: Module) => Promise<Module | undefined>;

export type Callback<T> = (error: unknown, result?: T) => void;

type Cache = boolean | { type?: string; version?: string };

export interface Compiler {
  name?: string;
  context: string;
  options: {
    devtool?: unknown;
    externals?: unknown;
    module: { rules: unknown[]; defaultRules?: unknown[] };
    cache?: Cache;
    experiments?: { cache?: Cache };
  };
  webpack?: {
    version?: string;
    rspackVersion?: string;
    dependencies: { ModuleDependency: new (request: string) => object };
    util: { cleverMerge(first: object, second: object): object };
  };
}

export interface Compilation {
  compiler: Compiler;
  params?: { normalModuleFactory: unknown };
}

/** The host's own object for a module. */
export interface HostModule {
  resource?: string;
  type?: string;
  layer?: string | null;
  resolveOptions?: object;
  buildInfo?: Record<string, unknown>;
}

export interface Watcher {
  addDependency(file: string): void;
  addMissingDependency(file: string): void;
}

/** A loader's `this`. Under Turbopack and in thread-loader's workers, the members with `_` are missing or stand-ins. */
export interface Context extends Watcher {
  resourcePath: string;
  resourceQuery?: string;
  rootContext: string;
  mode?: string;
  sourceMap?: boolean;
  query: unknown;
  /** The module's loaders, which run from the last to the first. */
  loaders: { path: string; options?: unknown; ident?: string | null }[];
  loaderIndex: number;
  fs?: { readFile(file: string, done: Callback<Buffer | string>): void };
  _module?: HostModule;
  _compiler?: Compiler;
  _compilation?: Compilation;

  addContextDependency(folder: string): void;
  getResolve(options: object): (folder: string, specifier: string) => Promise<string | false | undefined>;
  importModule(request: string): Promise<unknown>;
  emitWarning(warning: Error): void;
  async(): (error: unknown, code?: string | Buffer, map?: unknown, meta?: unknown) => void;
}
