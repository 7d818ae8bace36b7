/** A plugin type that esbuild and Bun both accept, without importing their types. */
export interface Plugin {
  name: string;
  setup(build: unknown): void | Promise<void>;
}
