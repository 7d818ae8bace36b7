/** The plugin "babel-preset-inline/rollup" in one build. */
export interface Watcher {
  /** Told which files the output for `importer` rests on. */
  (importer: string, files: readonly string[]): void;
  /** Vite's root folder. */
  root?: string;
}

// The companion plugin and the Babel plugins are separate bundles, so they meet on the global object.
const WATCHERS = Symbol.for('babel-preset-inline.watchers');

/** The companion plugins of the Rollup and Vite builds that are running in this thread. */
export function watchers(): Set<Watcher> {
  return ((globalThis as { [WATCHERS]?: Set<Watcher> })[WATCHERS] ??= new Set());
}
