import { createHash } from 'node:crypto';
import path from 'node:path';
import type { AdapterOptions } from '../../options';
import { flattenedKey } from '../flattened';
import { COMPONENT, DEPENDENCY, SCRIPT } from '../modules';
import { ProjectProfile } from '../project-profile';
import type { Loader } from './context';
import { isEditor, loadersIn, OUR_LOADER } from './loaders';
import type { TurbopackRules } from './turbopack';

/** Our loader's options. They must be JSON, since Turbopack sends them to other processes. */
export interface LoaderOptions {
  options: AdapterOptions;
  root: string;
  /** These two are only there to be part of Turbopack's cache key. */
  outside: string;
  flattened: string;
  step: 'script' | 'component-text' | 'component';
  /** The folder for the counts that the host does not keep. Undefined if the build has no summary. */
  records?: string;
  /** React Compiler's options, if the loader has to run that compiler first. */
  reactCompiler?: object;
  reactCompilerFollows?: boolean;
  staysInFile?: boolean;
  turbopack?: TurbopackRules;
  /** Next's `optimizePackageImports`. */
  optimisedPackages?: string[];
  /** The patterns of Next's `modularizeImports`, whose compiler sends these imports elsewhere. */
  rewrittenImports?: string[];
}

export type Settings = Omit<LoaderOptions, 'outside' | 'step' | 'flattened'>;

type Rule = Record<string, unknown>;

export function profileOf({ options, root }: Settings): ProjectProfile {
  return ProjectProfile.of(options, root);
}

export function loaderWith(settings: Settings, step: LoaderOptions['step']): Loader {
  const flattened = flattenedKey(settings.options, settings.root);
  return {
    loader: OUR_LOADER,
    options: JSON.parse(JSON.stringify({ ...settings, step, outside: profileOf(settings).key, flattened })),
  };
}

/**
 * A hash of our settings and `outsideKey`. It leaves out the root, since module ids are made from this key and should be the
 * same in every checkout.
 */
export function cacheKeyOf({ root, ...settings }: Settings): string {
  const text = JSON.stringify([
    profileOf({ root, ...settings }).key,
    settings,
    flattenedKey(settings.options, root),
  ]).replaceAll(JSON.stringify(root).slice(1, -1), '');
  return `inline-${createHash('sha256').update(text).digest('hex').slice(0, 16)}`;
}

/** Turns the summary on, unless the options turn it off. `cache` is a folder that lasts as long as the host's cache. */
export function withRecords(settings: Settings, cache: string): Settings {
  if (settings.options.summary === false) return settings;
  return { ...settings, records: path.resolve(settings.root, cache, 'babel-preset-inline', cacheKeyOf(settings)) };
}

/** Adds our rules to `rules`. Loaders run from the last rule to the first. */
export function withOurRules(rules: unknown[], settings: Settings): unknown[] {
  // A cache knows a loader's options only by their `ident`, which by default is just their place in the config.
  const ours = (step: LoaderOptions['step']): Loader => ({
    ...loaderWith(settings, step),
    ident: `${cacheKeyOf(settings)}-${step}`,
  });
  const own = { exclude: DEPENDENCY };
  const result = rules.map((rule) => withOursAfterEditors(rule, ours('script')));
  // Our loader must run after vue-loader and before any loader that drops comments, so its rule goes just above.
  const vue = rules.findLastIndex((rule) => loadersOf(rule).some(({ loader }) => loader.includes('vue-loader')));
  if (vue >= 0)
    result.splice(vue, 0, { ...own, test: /\.vue$/, resourceQuery: /type=script/, use: [ours('component')] });
  const { isRecording, packageFiles } = profileOf(settings);
  const packages = isRecording ? [DEPENDENCY] : packageFiles;
  return [
    ...result,
    ...(packages.length > 0 ? [{ include: packages, test: SCRIPT, enforce: 'pre', use: [ours('script')] }] : []),
    { ...own, test: SCRIPT, enforce: 'pre', use: [ours('script')] },
    { ...own, test: COMPONENT, enforce: 'pre', use: [ours('component-text')] },
    { ...own, test: /\.svelte$/, enforce: 'post', use: [ours('component')] },
  ];
}

function loadersOf(rule: unknown): Loader[] {
  const { use, loader, options, ident } = (rule ?? {}) as Rule;
  return loadersIn(use ?? { loader, options, ...(ident ? { ident } : {}) });
}

/**
 * Runs our loader again after each loader that may edit a script. `isOurTurn` picks the run that does the work.
 * If a rule is missed here, the files that it edits are not inlined, but stay correct.
 *
 *     use: ['babel-loader', 'ifdef-loader']    →    use: ['babel-loader', ours, 'ifdef-loader']
 */
function withOursAfterEditors(given: unknown, ours: Loader): unknown {
  if (typeof given !== 'object' || !given) return given;
  const { loader: _loader, options: _options, ident: _ident, ...rule } = given as Rule;
  const { test = rule.resource, use } = rule;
  // Only a rule for scripts is extended, such as `\.jsx?$`, `\.[jt]s$` and `\.(j|t)s$`.
  if (test && !/[jt\])]sx?(?![a-z])/.test(String(test as RegExp))) return given;

  const extend = (loaders: Loader[]): Loader[] => loaders.flatMap((each) => (isEditor(each) ? [ours, each] : each));
  const nested = ['rules', 'oneOf'].flatMap((key) => {
    const inner = (rule[key] ?? []) as unknown[];
    const extended = inner.map((each) => withOursAfterEditors(each, ours));
    return extended.some((each, index) => each !== inner[index]) ? [[key, extended]] : [];
  });
  if (typeof use === 'function') {
    const extended = (data: { realResource?: string }): unknown =>
      SCRIPT.test(data.realResource ?? '') ? extend(loadersIn(use(data))) : use(data);
    return { ...rule, ...Object.fromEntries(nested), use: extended };
  }
  const loaders = loadersOf(given);
  // webpack also takes a function in the list, and webpack 4 several loaders in one string.
  const isPlainList = ![use].flat().some((item) => typeof item === 'function') && !loaders[0]?.loader.includes('!');
  if (isPlainList && loaders.some(isEditor)) return { ...rule, ...Object.fromEntries(nested), use: extend(loaders) };
  return nested.length > 0 ? { ...given, ...Object.fromEntries(nested) } : given;
}
