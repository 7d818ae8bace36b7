import { createRequire } from 'node:module';
import path from 'node:path';
import { Messages } from '@inline/core';
import { checkOptions } from './adapters/adapter';
import { ProjectProfile } from './adapters/project-profile';
import { isSummarising, sendSummary, summariseAtExit } from './adapters/summary/across-processes';
import { isOlder, oldHostWarning } from './adapters/versions';
import { isCompiler } from './adapters/webpack/loaders';
import { pluginWith } from './adapters/webpack/plugin';
import { loaderWith, withRecords, type Settings } from './adapters/webpack/rules';
import { readRules } from './adapters/webpack/turbopack';
import { wrapConfig } from './adapters/wrap-config';
import type { AdapterOptions } from './options';

interface WebpackConfig {
  plugins?: unknown[];
}

interface Turbopack {
  rules?: Record<string, unknown>;
  conditions?: Record<string, unknown>;
}

/** The part of Next's config that we use. */
interface NextConfig {
  distDir?: string;
  output?: string;
  reactCompiler?: boolean | object;
  modularizeImports?: object;
  experimental?: { reactCompiler?: boolean | object; optimizePackageImports?: string[]; turbo?: Turbopack };
  turbopack?: Turbopack;
  webpack?: ((config: WebpackConfig, context: WebpackContext) => WebpackConfig) | null;
}

interface WebpackContext {
  dir: string;
  isServer: boolean;
  /** With Next's defaults. */
  config?: NextConfig;
}

interface Next {
  version?: string;
  toRegExp: (glob: string) => RegExp;
}

const OLDEST_WITH_WEBPACK = '14.0.0';
/** Before this version, the place and form of Turbopack's rules differ in each release. */
const OLDEST_WITH_TURBOPACK = '15.3.0';

/** The extensions are in an unusual order, since rules are keyed by glob and ours must not replace the user's. */
const SCRIPTS = '*.{cts,mts,tsx,ts,cjs,mjs,jsx,js}';

/** Inlines in Next, under Turbopack and webpack. It takes a config in any of its forms, and the preset's options. */
export function withInline<Config extends object>(config: Config, options: AdapterOptions = {}): Config {
  checkOptions(options);
  return wrapConfig(config ?? {}, (plain: NextConfig) => extend(plain, options, findNext())) as Config;
}

function extend(config: NextConfig, options: AdapterOptions, next: Next): NextConfig {
  const warning = warningFor(next.version);
  // Warn only once. Next's workers read the config again, and inherit this variable.
  if (warning && !process.env.BABEL_INLINE_WARNED_OF_NEXT) {
    process.env.BABEL_INLINE_WARNED_OF_NEXT = '1';
    console.warn(`${warning}\n`);
  }
  // The mode `generate` compiles nothing.
  const isBuild = process.argv[2] === 'build' && !process.argv.some((word) => /(^|=)generate(-env)?$/.test(word));
  const records = (): string[] =>
    [true, false].map((side) => settingsFor(config, options, process.cwd(), side).records!);
  if (isBuild && options.summary !== false) summariseAtExit(records, ProjectProfile.of(options, process.cwd()));
  return {
    ...config,
    ...(!isOlder(next.version, OLDEST_WITH_TURBOPACK) && { turbopack: forTurbopack(config, options, next) }),
    webpack(given, context) {
      const result = config.webpack?.(given, context) ?? given;
      const settings = settingsFor(context.config ?? config, options, context.dir, !context.isServer);
      (result.plugins ??= []).push(
        pluginWith({ ...settings, staysInFile: isOlder(next.version, OLDEST_WITH_WEBPACK) }, sendSummary),
      );
      return result;
    },
  };
}

function warningFor(version: string | undefined): string | undefined {
  if (!process.env.TURBOPACK) return oldHostWarning('Next', version, OLDEST_WITH_WEBPACK);
  if (!isOlder(version, OLDEST_WITH_TURBOPACK)) return undefined;
  const name = version ? `Next ${version}` : 'this Next';
  return new Messages().write('OLD_TURBOPACK', name, OLDEST_WITH_TURBOPACK);
}

function settingsFor(config: NextConfig, options: AdapterOptions, root: string, isBrowser: boolean): Settings {
  // No loader can run after Next's React Compiler, so ours runs it first. Next's pass, which is only for the browser,
  // then leaves the compiled file alone.
  const reactCompiler = isBrowser && (config.reactCompiler ?? config.experimental?.reactCompiler);
  const settings = {
    options,
    root,
    reactCompiler: reactCompiler === true ? {} : reactCompiler || undefined,
    optimisedPackages: config.experimental?.optimizePackageImports,
    rewrittenImports: Object.keys(config.modularizeImports ?? {}),
  };
  const distDir = (config.output !== 'export' && config.distDir) || '.next';
  return isSummarising()
    ? withRecords(settings, path.join(distDir, 'cache', isBrowser ? 'browser' : 'server'))
    : settings;
}

function forTurbopack(config: NextConfig, options: AdapterOptions, { version, toRegExp }: Next): Turbopack {
  // Next 15 merges the two keys like this, so our `rules` would hide those in `experimental.turbo`.
  const turbopack = { ...config.experimental?.turbo, ...config.turbopack };
  const entries = Object.entries(turbopack.rules ?? {});
  const theirs = entries.map((entry) => readRules(entry, turbopack.conditions ?? {}, toRegExp));
  // Our rule goes after those that may edit a script, and before the first that compiles one.
  const compiling = theirs.findIndex((rules) => rules.some(({ loaders }) => loaders.some(isCompiler)));
  const place = compiling < 0 ? entries.length : compiling;

  const around = { before: theirs.slice(0, place).flat(), after: theirs.slice(place).flat() };
  const [browser, server] = [true, false].map((isBrowser) => {
    const settings = settingsFor(config, options, process.cwd(), isBrowser);
    return { loaders: [loaderWith({ ...settings, turbopack: around }, 'script')] };
  });
  // Next 15 and 16 write conditions differently, and each panics on the other's form.
  const profile = ProjectProfile.of(options, process.cwd());
  const files = conditionsFor(profile);
  const ours = isOlder(version, '16.0.0')
    ? { ...(!profile.reachesPackages && { foreign: false }), browser, default: server }
    : [
        { ...browser, condition: { all: [...files, 'browser'] } },
        { ...server, condition: { all: [...files, { not: 'browser' }] } },
      ];
  return { ...config.turbopack, rules: Object.fromEntries(entries.toSpliced(place, 0, [SCRIPTS, ours])) };
}

/** Which files our rule takes. Turbopack's paths start from its root, so a package's file is known by its end. */
function conditionsFor({ isRecording, packageFiles }: ProjectProfile): object[] {
  if (isRecording) return [{ not: { path: /node_modules\/next\// } }];
  const ends = packageFiles.map((file) =>
    file
      .replaceAll(path.sep, '/')
      .replace(/.*\/node_modules\//, '')
      .replace(/[$()*+.?[\]^{|}]/g, '\\$&'),
  );
  const own = { not: 'foreign' };
  return [ends.length > 0 ? { any: [own, { path: new RegExp(`node_modules/(${ends.join('|')})$`) }] } : own];
}

/** The Next that is running, or else the project's. */
function findNext(): Next {
  try {
    const paths = [require.main?.path ?? [], process.cwd(), __dirname].flat();
    const load = createRequire(require.resolve('next/package.json', { paths }));
    const { version } = load('./package.json') as { version: string };
    return { version, toRegExp: (glob) => load('./dist/compiled/picomatch').makeRe(glob, { dot: true }) };
  } catch {
    return { toRegExp: () => /(?:)/ };
  }
}
