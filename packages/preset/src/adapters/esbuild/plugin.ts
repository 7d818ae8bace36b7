/** Fits the plugin lists of esbuild and Bun without needing the types of either. */
export interface Plugin {
  name: string;
  setup(build: unknown): void | Promise<void>;
}
