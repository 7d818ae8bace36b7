import { checkOptions } from './adapters/adapter';
import { loaderWith, scriptRule } from './adapters/webpack/rules';
import { wrapConfig } from './adapters/wrap-config';
import type { PresetOptions } from './options';

interface WebpackConfig {
  module: { rules: unknown[] };
}

/** The little that we need of Next's config. */
interface NextConfig {
  reactCompiler?: boolean | object;
  turbopack?: { rules?: Record<string, unknown> };
  webpack?: ((config: WebpackConfig, context: { dir: string; isServer: boolean }) => WebpackConfig) | null;
}

const SCRIPTS = '*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}';

/** Inlines in Next, under Turbopack and webpack. It takes a config in any of its forms, and the preset's options. */
export function withInline<Config extends object>(config: Config, options: PresetOptions = {}): Config {
  checkOptions(options);
  return wrapConfig(config ?? {}, (plain: NextConfig) => extend(plain, options)) as Config;
}

function extend(config: NextConfig, options: PresetOptions): NextConfig {
  // No loader can follow Next's React Compiler, which only runs for the browser and leaves a compiled file alone.
  const reactCompiler = config.reactCompiler === true ? {} : config.reactCompiler || undefined;
  const rule = (isBrowser: boolean): object => ({
    condition: { all: [{ not: 'foreign' }, isBrowser ? 'browser' : { not: 'browser' }] },
    loaders: [
      loaderWith({
        options,
        root: process.cwd(),
        step: 'script',
        reactCompiler: isBrowser ? reactCompiler : undefined,
      }),
    ],
  });
  const { [SCRIPTS]: theirs = [], ...others } = config.turbopack?.rules ?? {};
  return {
    ...config,
    turbopack: { ...config.turbopack, rules: { [SCRIPTS]: [rule(true), rule(false), ...[theirs].flat()], ...others } },
    webpack(given, context) {
      const result = config.webpack?.(given, context) ?? given;
      result.module.rules.push(
        scriptRule({ options, root: context.dir, reactCompiler: context.isServer ? undefined : reactCompiler }),
      );
      return result;
    },
  };
}
