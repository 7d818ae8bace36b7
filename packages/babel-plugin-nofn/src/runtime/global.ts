// Declares the global `nofn`, which exists only for the plugin to compile away.
import type runtime from './index';

declare global {
  const nofn: typeof runtime;
}
