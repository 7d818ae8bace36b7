// What Metro runs in place of its own worker under `withInline`. It is not a public entry.
import path from 'node:path';
import type { Aliases } from '@inline/core/maps';
import { cached, realPath } from '@inline/core/sources';
import { Adapter } from './adapters/adapter';
import { aliasing } from './adapters/aliasing';
import { excludingChangedSources } from './adapters/edits/exclude-sources';
import type { Host } from './adapters/host';
import type { MaybePromise } from './adapters/maybe-promise';
import { ask, type Build, type Target } from './adapters/metro/channel';
import { hashOf, type Compiled } from './adapters/metro/stamp';
import { isOwnScript } from './adapters/modules';
import { ProjectProfile } from './adapters/project-profile';
import type { Handover } from './metro-babel';
import type { AdapterOptions } from './options';

export interface WorkerSettings {
  options: AdapterOptions;
  /** These two are only there to be part of the cache key. */
  outside: string;
  flattened: string;
  /** The path of the worker that ours wraps. */
  worker: string;
}

interface Config {
  inline: WorkerSettings;
  babelTransformerPath: string;
}

interface Options {
  type?: string;
  dev: boolean;
  platform?: string | null;
  customTransformOptions?: { environment?: string };
}

interface Worker {
  transform(
    config: object,
    root: string,
    file: string,
    data: Buffer,
    options: object,
    ...rest: unknown[]
  ): Promise<Compiled>;
  getCacheKey?(config: Config, ...rest: unknown[]): string;
}

/** What a worker caches while one bundle is built. */
interface BundleCache {
  adapter: Adapter;
  bundle?: number;
  answers?: Map<string, MaybePromise<string | undefined>>;
}

/** These transformers pass each file to Babel unchanged. */
const STOCK_TRANSFORMER = /[\\/](metro-babel-transformer|@expo[\\/]metro-config)[\\/]/;

const caches = new Map<string, BundleCache>();

export function getCacheKey(config: Config, ...rest: unknown[]): string {
  const { options, outside, flattened, worker } = config.inline;
  return hashOf(
    JSON.stringify([(require(worker) as Worker).getCacheKey?.(config, ...rest), options, outside, flattened]),
  );
}

/** If `bundle` is zero, files may change at any time, and nothing about them is cached. */
function cacheFor(options: AdapterOptions, root: string, bundle: number): BundleCache {
  const key = JSON.stringify([options, root, bundle > 0]);
  const cache = cached(caches, key, (): BundleCache => {
    const adapter = new Adapter(options, root);
    // Under Metro a profile is recorded and used once all the modules are there.
    adapter.profile = new ProjectProfile(false, () => root);
    return { adapter };
  });
  if (bundle > 0 && cache.bundle !== bundle) {
    Object.assign(cache, { bundle, answers: new Map() });
    cache.adapter.startBuild();
  }
  return cache;
}

export async function transform(
  config: Config,
  projectRoot: string,
  name: string,
  data: Buffer,
  options: Options,
  ...rest: unknown[]
): Promise<Compiled> {
  const worker = require(config.inline.worker) as Worker;
  const plain = (): Promise<Compiled> => worker.transform(config, projectRoot, name, data, options, ...rest);
  const root = realPath(projectRoot);
  const file = path.resolve(root, name);
  if (options.type !== 'module') return plain();

  // Never inline across files in development: the server may be watching, and an inlined copy could go stale.
  const build = options.dev ? undefined : await ask<Build>(root, { kind: 'build' });
  const crossesFiles = !!build?.crossesFiles;
  const { adapter, answers } = cacheFor(config.inline.options, root, crossesFiles ? build.bundle : 0);
  // A package is compiled if `sources` names it.
  if (!isOwnScript(file) && !adapter.isListed(file)) return plain();
  const text = data.toString();
  if (!adapter.mayApply(text, file)) return plain();

  const target: Target = {
    platform: options.platform ?? null,
    environment: options.customTransformOptions?.environment,
  };
  const environment = JSON.stringify(target);
  const ours = { ...config, babelTransformerPath: path.join(__dirname, 'metro-babel.js') };
  const runBabel = (relative: string, bytes: Buffer, plugins: Handover['plugins'], enter: Handover['enter']) => {
    const inline: Handover = { transformer: config.babelTransformerPath, plugins, enter };
    return worker.transform(ours, projectRoot, relative, bytes, { ...options, inline }, ...rest);
  };
  /** Runs the project's transformer on a source until Babel gets the text, to see whether that text was changed. */
  const changedBy = (source: string): MaybePromise<string | undefined> => {
    const key = `${environment}\0${source}`;
    if (answers?.has(key)) return answers.get(key);
    const written = adapter.textOf(source) ?? '';
    let seen: string | undefined;
    const pre = ({ code }: { code: string }): never => {
      seen = code;
      throw new Error('Only the text was wanted.');
    };
    const verdict = (): string | undefined => (seen === written ? undefined : config.babelTransformerPath);
    const probe = runBabel(path.relative(root, source), Buffer.from(written), [{ pre, visitor: {} }], (start) =>
      start(),
    );
    const answer = probe.then(verdict, verdict);
    answers?.set(key, answer);
    return answer;
  };
  const host: Host = {
    resolve(specifier, from) {
      const key = `${environment}\0${specifier}\0${from}`;
      if (answers?.has(key)) return answers.get(key);
      const answer = ask<string>(root, { kind: 'resolve', specifier, from, ...target });
      answers?.set(key, answer);
      return answer.then((found) => (answers?.set(key, found), found));
    },
    changedBy: STOCK_TRANSFORMER.test(config.babelTransformerPath) ? undefined : changedBy,
    environment,
    staysInFile: !crossesFiles,
    isSummarised: adapter.hasSummary && !options.dev,
  };
  const { host: restricted, warnings } = excludingChangedSources(adapter, host);
  // Our plugins join the project's own Babel pass, where they can be ordered against React Compiler and worklets.
  let aliases: Aliases | undefined;
  const last = aliasing((found) => (aliases = found));
  const outcome = await adapter.run(text, file, restricted, (plugins, enter) =>
    runBabel(name, data, [...plugins, last], enter),
  );

  const compiled = outcome?.result ?? (await plain());
  for (const warning of [...warnings, ...(outcome?.warnings ?? [])]) console.warn(`${warning}\n`);
  const relative = (absolute: string): string => path.relative(root, absolute);
  if (aliases && compiled.output?.[0]) {
    const files = aliases.files.map((source) => source && path.relative(path.dirname(file), source));
    compiled.output[0].data.inlineAliases = { ...aliases, files };
  }
  if (!options.dev && compiled.output?.[0]) {
    if (outcome?.counts) compiled.output[0].data.inlineCounts = outcome.counts;
    compiled.output[0].data.inlineStamp = {
      ...target,
      crossesFiles,
      files: [...(outcome?.files ?? [])].map(([source, read]) => [relative(source), hashOf(read)]),
      imports: (outcome?.imports ?? []).map((each) => ({
        ...each,
        from: relative(each.from),
        file: relative(each.file),
      })),
    };
  }
  return compiled;
}
