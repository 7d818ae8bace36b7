// What Metro runs in place of its own worker under `withInline`. It is not a public entry.
import path from 'node:path';
import type { Aliases } from '@inline/core/maps';
import { cached, realPath } from '@inline/core/sources';
import { Adapter, type Outcome } from './adapters/adapter';
import { aliasing } from './adapters/aliasing';
import { excludingChangedSources } from './adapters/edits/exclude-sources';
import type { Host } from './adapters/host';
import type { MaybePromise } from './adapters/maybe-promise';
import { ask, type Build, type Target } from './adapters/metro/channel';
import { notingReplaced, ObjectProfile, objectsIn } from './adapters/metro/object-profile';
import { hashOf, type Compiled } from './adapters/metro/stamp';
import { isOwnScript } from './adapters/modules';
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

/** One file that Metro asks for. */
interface Unit {
  config: Config;
  root: string;
  file: string;
  /** As Metro names the file. */
  name: string;
  data: Buffer;
  target: Target;
  crossesFiles: boolean;
  isRelease: boolean;
  runBabel(
    this: void,
    name: string,
    data: Buffer,
    plugins: Handover['plugins'],
    enter: Handover['enter'],
  ): Promise<Compiled>;
}

interface Attempt {
  /** Undefined if the file has no work. */
  outcome?: Outcome<Compiled>;
  aliases?: Aliases;
  /** The positions of the `new`s that went. */
  replaced: string[];
  warnings: string[];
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
function cacheFor(
  options: AdapterOptions,
  root: string,
  { bundle, objects }: Pick<Build, 'bundle' | 'objects'>,
): BundleCache {
  const key = JSON.stringify([options, root, bundle > 0, objects]);
  const cache = cached(caches, key, (): BundleCache => {
    const adapter = new Adapter(options, root);
    adapter.profile = new ObjectProfile(objectsIn(objects ? adapter.profile.current : undefined), root);
    return { adapter };
  });
  if (bundle > 0 && cache.bundle !== bundle) {
    Object.assign(cache, { bundle, answers: new Map() });
    cache.adapter.startBuild();
  }
  return cache;
}

/** A release build may inline across files. In development the server may be watching, and a copy could go stale. */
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

  const build = options.dev ? undefined : await ask<Build>(root, { kind: 'build' });
  const crossesFiles = !!build?.crossesFiles;
  const { bundle, objects } = crossesFiles ? build : { bundle: 0, objects: undefined };
  const cache = cacheFor(config.inline.options, root, { bundle, objects });
  // A package is compiled if `sources` names it.
  if (!isOwnScript(file) && !cache.adapter.isListed(file)) return plain();

  const target: Target = {
    platform: options.platform ?? null,
    environment: options.customTransformOptions?.environment,
  };
  const ours = { ...config, babelTransformerPath: path.join(__dirname, 'metro-babel.js') };
  const runBabel: Unit['runBabel'] = (from, bytes, plugins, enter) => {
    const inline: Handover = { transformer: config.babelTransformerPath, plugins, enter };
    return worker.transform(ours, projectRoot, from, bytes, { ...options, inline }, ...rest);
  };
  const unit: Unit = { config, root, file, name, data, target, crossesFiles, isRelease: !options.dev, runBabel };
  const attempts = [await compile(unit, cache)];
  // The link step inlines the same calls with less code, so the profile is only worth using here if an object goes.
  const profile = cache.adapter.profile.current;
  if (profile?.has(file) && !profile.acrossFiles.callees.has(file) && attempts[0].replaced.length === 0)
    attempts.unshift(await compile(unit, cacheFor(config.inline.options, root, { bundle, objects: undefined })));

  const [{ outcome, aliases, replaced, warnings }] = attempts;
  const compiled = outcome?.result ?? (await plain());
  for (const warning of warnings) console.warn(`${warning}\n`);
  const output = compiled.output?.[0]?.data;
  if (output && aliases) {
    const files = aliases.files.map((source) => source && path.relative(path.dirname(file), source));
    output.inlineAliases = { ...aliases, files };
  }
  if (!output || options.dev) return compiled;
  if (outcome?.counts) output.inlineCounts = outcome.counts;
  if (replaced.length > 0) output.inlineReplaced = replaced;
  // Even a file with no work gets a stamp, since another profile may give it some.
  const relative = (absolute: string): string => path.relative(root, absolute);
  const read = attempts.flatMap((each) => each.outcome ?? []);
  output.inlineStamp = {
    ...target,
    crossesFiles,
    objects,
    files: read.flatMap(({ files }) => [...files]).map(([source, text]) => [relative(source), hashOf(text)]),
    imports: read
      .flatMap(({ imports }) => imports)
      .map((each) => ({ ...each, from: relative(each.from), file: relative(each.file) })),
  };
  return compiled;
}

async function compile(unit: Unit, { adapter, answers }: BundleCache): Promise<Attempt> {
  const { config, root, file, name, data, target, crossesFiles, isRelease, runBabel } = unit;
  const [text, attempt] = [data.toString(), { replaced: [], warnings: [] } as Attempt];
  if (!adapter.mayApply(text, file)) return attempt;
  const environment = JSON.stringify(target);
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
    isSummarised: adapter.hasSummary && isRelease,
  };
  const { host: restricted, warnings } = excludingChangedSources(adapter, host);
  // Our plugins join the project's own Babel pass, where they can be ordered against React Compiler and worklets.
  const last = [aliasing((found) => (attempt.aliases = found)), notingReplaced((found) => (attempt.replaced = found))];
  const outcome = await adapter.run(text, file, restricted, (plugins, enter) =>
    runBabel(name, data, [...plugins, ...last], enter),
  );
  return { ...attempt, outcome, warnings: [...warnings, ...(outcome?.warnings ?? [])] };
}
