import { buildOf, type Context, type OtherPlugin } from '../rollup/context';
import type { InputOptions } from '../rollup/plugins';
import type { Setup } from '../rollup/transformer';

/** The part of Vite's config that we use. */
export interface ResolvedConfig {
  root: string;
  command: string;
  mode: string;
  logger: { info(message: string): void };
  plugins: OtherPlugin[];
  define?: object;
  ssr?: { external?: string[] | true };
  test?: { setupFiles?: string | string[] };
}

/** Gathers from several hooks how each of Vite's environments is set up. */
export class Setups {
  config: ResolvedConfig | undefined;
  private readonly listed = new Set<string>();
  private readonly builds = new WeakMap<object, InputOptions>();

  /** Records the plugins in the user's config, since many of those are named `vite:…` like the built-in ones. */
  async noteListed(option: unknown): Promise<void> {
    const plugin = (await option) as OtherPlugin | unknown[] | undefined;
    if (Array.isArray(plugin)) for (const each of plugin) await this.noteListed(each);
    else if (plugin) this.listed.add(plugin.name);
  }

  noteBuild(context: Context, options: InputOptions): void {
    // In Vite 5, `buildOf` gives nothing in the `options` hook. That is harmless: Rollup's `resolve` applies
    // `treeshake`.
    if (buildOf(context)) this.builds.set(buildOf(context), { ...this.builds.get(buildOf(context)), ...options });
  }

  of(context: Context): Setup {
    const { environment } = context;
    const { plugins: all, command, define } = this.config!;
    const build = command === 'build' ? this.builds.get(buildOf(context)) : undefined;
    // A native plugin cannot be called from JavaScript, so the dev server's equivalent stands in for it.
    const callable = (plugin: OtherPlugin): OtherPlugin =>
      (plugin.name === 'builtin:vite-transform' && all.find(({ name }) => name === 'vite:oxc')) || plugin;
    return {
      plugins: (environment?.plugins ?? build?.plugins ?? all).map(callable),
      isBuiltIn: (name) => name.startsWith('vite:') && !this.listed.has(name),
      treeshake: build?.treeshake,
      defined: ['process.env.NODE_ENV', ...Object.keys({ ...define, ...environment?.config.define })],
    };
  }

  /** The packages that the dev server leaves for Node to load, although it resolves them to files. */
  externalsOf(context: Context): string[] {
    const { environment, ssr } = context;
    const isServer = environment ? environment.config.consumer === 'server' : ssr;
    const external = environment ? environment.config.resolve?.external : this.config!.ssr?.external;
    return isServer && this.config!.command === 'serve' && Array.isArray(external) ? external : [];
  }
}
