/** The plugin "babel-preset-inline/rollup" in one build. */
export interface Watcher {
  /** Called with the files that the output for `importer` depends on. */
  (importer: string, files: readonly string[]): void;
  /** Vite's root folder. */
  root?: string;
}

// The companion plugin and the Babel plugins are separate bundles, so they share this set through the global object.
const WATCHERS = Symbol.for('babel-preset-inline.watchers');

/** The companion plugins of the Rollup and Vite builds that are running in this thread. */
export function watchers(): Set<Watcher> {
  return ((globalThis as { [WATCHERS]?: Set<Watcher> })[WATCHERS] ??= new Set());
}
