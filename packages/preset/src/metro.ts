import path from 'node:path';
import { optionError, outsideKey } from '@inline/core';
import { currentVersion, readPackage, realPath } from '@inline/core/sources';
import { checkOptions } from './adapters/adapter';
import { flattenedKey } from './adapters/flattened';
import { listen, type Build } from './adapters/metro/channel';
import type { Graph, GraphModule } from './adapters/metro/link/graph';
import { linkHook } from './adapters/metro/link/hook';
import { objectsIn } from './adapters/metro/object-profile';
import { MetroResolver, type ResolverConfig } from './adapters/metro/resolver';
import { correctSourceMaps, noteAliases } from './adapters/metro/source-map';
import { hashOf, type Compiled, type Stamp } from './adapters/metro/stamp';
import { ProjectProfile } from './adapters/project-profile';
import type { Counts } from './adapters/summary/counts';
import { Summary } from './adapters/summary/summary';
import { oldHostWarning } from './adapters/versions';
import { wrapConfig } from './adapters/wrap-config';
import type { WorkerSettings } from './metro-worker';
import type { AdapterOptions } from './options';

interface Store {
  get(key: unknown): unknown;
}

interface Server {
  _serverOptions?: { watch?: boolean };
}

/** The part of Metro's config that we use. */
interface MetroConfig {
  projectRoot?: string;
  transformerPath?: string;
  transformer?: {
    inline?: WorkerSettings;
    getTransformOptions?(...args: unknown[]): unknown;
    unstable_dependencyMapReservedName?: string | null;
  };
  serializer?: {
    experimentalSerializerHook?(graph: Graph, delta: unknown): void;
    customSerializer?: unknown;
    processModuleFilter?(module: GraphModule): boolean;
  };
  resolver?: ResolverConfig;
  cacheStores?: Store[] | ((cache: unknown) => Store[]);
  server?: { enhanceMiddleware?(middleware: unknown, server: Server): unknown };
}

/** The version in React Native 0.76. */
const OLDEST_METRO = '0.81.5';

/** Inlines in React Native and Expo. It takes the whole config, defaults included, and the preset's options. */
export function withInline<Config extends object>(config: Config, options: AdapterOptions = {}): Config {
  checkOptions(options);
  return wrapConfig(config, (plain: MetroConfig) => extend(plain, options)) as Config;
}

function extend(config: MetroConfig, options: AdapterOptions): MetroConfig {
  const { projectRoot, transformer, transformerPath, cacheStores, resolver: resolverConfig, server } = config;
  if (!projectRoot || !transformerPath || !cacheStores || !resolverConfig) {
    throw optionError(
      'withInline',
      'it needs the whole config. Pass it what `getDefaultConfig` or `mergeConfig` returns.',
    );
  }
  const root = realPath(path.resolve(projectRoot));
  const resolver = new MetroResolver(resolverConfig, root);
  const metro = require.resolve('metro/package.json', { paths: [root, __dirname] });
  const tooOld = oldHostWarning('Metro', readPackage(metro).version as string | undefined, OLDEST_METRO);
  if (tooOld) console.warn(`${tooOld}\n`);
  // Now, in case a later wrapper replaces our hook below, and there, in case Metro is not loaded yet.
  correctSourceMaps();
  let isWatching = false;
  let bundles = 0;
  let objects: Build['objects'];
  // Inline across files only once Metro has used our checked cache stores, since a later wrapper may replace them.
  let isCacheChecked = Array.isArray(cacheStores) && cacheStores.length === 0;

  listen(root, (question) =>
    question.kind === 'resolve'
      ? resolver.resolve(question.specifier, question.from, question)
      : ({
          crossesFiles: isCacheChecked && !isWatching && !tooOld,
          bundle: bundles,
          objects,
        } satisfies Build),
  );

  const isUpToDate = ({ crossesFiles, objects: used, files, imports, ...target }: Stamp): boolean =>
    used === (crossesFiles ? objects : undefined) &&
    crossesFiles === (!isWatching && !tooOld) &&
    files.every(([file, hash]) => hashOf(currentVersion(path.resolve(root, file))?.text) === hash) &&
    imports.every(
      ({ specifier, from, file }) =>
        realPath(resolver.resolve(specifier, path.resolve(root, from), target) ?? '') === path.resolve(root, file),
    );
  const checked = (store: Store): Store => {
    const get = async (key: unknown): Promise<unknown> => {
      isCacheChecked = true;
      const cached = (await store.get(key)) as Compiled | null;
      const stamp = cached?.output?.[0]?.data.inlineStamp;
      return stamp && !isUpToDate(stamp) ? null : cached;
    };
    // Methods are bound to the store, since private fields do not work through a proxy.
    const bound = (value: unknown): unknown =>
      typeof value === 'function' && value !== store.constructor ? value.bind(store) : value;
    return new Proxy(store, { get: (_, name) => (name === 'get' ? get : bound(Reflect.get(store, name))) });
  };

  // One command may make several bundles, and Metro tells a config of no end.
  let isRelease = false;
  let summary: Summary | undefined;
  const count = (file: string, counts: Counts | undefined): void => {
    if (!isRelease || isWatching || options.summary === false) return;
    if (!summary)
      process.on('exit', (status) => {
        if (status === 0) summary!.print();
      });
    (summary ??= new Summary(ProjectProfile.of(options, root))).add(file, counts);
  };

  const link = linkHook(checkOptions(options).functions, root, metro);
  // A watching server sends modules one by one. With a reserved name, Metro writes ids into each module's own text.
  const mayMoveCode = (): boolean => !isWatching && !tooOld && !transformer?.unstable_dependencyMapReservedName;

  const inline: WorkerSettings = {
    options,
    // The link step comes after the cache, and a stamp has what a worker used of the profile.
    outside: outsideKey(false),
    flattened: flattenedKey(options, root),
    worker: require.resolve(transformerPath, { paths: [root, metro] }),
  };
  return {
    ...config,
    transformerPath: path.join(__dirname, 'metro-worker.js'),
    transformer: {
      ...transformer,
      inline,
      // Metro calls this at the start of each bundle.
      getTransformOptions(...args) {
        bundles++;
        correctSourceMaps();
        if ((args[1] as { dev?: boolean } | undefined)?.dev === false) {
          isRelease = true;
          objects = isWatching ? undefined : objectsIn(ProjectProfile.of(options, root).current)?.hash;
        }
        return transformer?.getTransformOptions?.(...args) ?? {};
      },
    },
    serializer: {
      ...config.serializer,
      // Every serializer calls this for each module of a bundle.
      processModuleFilter(module) {
        const isKept = !config.serializer?.processModuleFilter || config.serializer.processModuleFilter(module);
        if (isKept) count(module.path, module.output?.[0]?.data.inlineCounts);
        noteAliases(module);
        return isKept;
      },
      experimentalSerializerHook(graph, delta) {
        config.serializer?.experimentalSerializerHook?.call(this, graph, delta);
        // `this` is the final config's, which a later wrapper may have given another filter or serializer.
        const linked = link(graph, mayMoveCode(), {
          maySplit: !!this.customSerializer,
          isKept: (module) => this.processModuleFilter?.(module) ?? true,
        });
        if (linked) count(`linked ${[...graph.entryPoints].join()}`, linked);
      },
    },
    resolver: { ...resolverConfig, resolveRequest: resolver.resolveRequest },
    cacheStores:
      typeof cacheStores === 'function' ? (cache) => cacheStores(cache).map(checked) : cacheStores.map(checked),
    server: {
      ...server,
      // A watching server does not compile an importer again when a source changes.
      // Expo's export uses one that does not watch.
      enhanceMiddleware(middleware, running) {
        isWatching = running._serverOptions?.watch !== false;
        return server?.enhanceMiddleware?.(middleware, running) ?? middleware;
      },
    },
  };
}
