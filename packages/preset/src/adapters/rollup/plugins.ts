// What the plugins for Rollup, Rolldown and Vite share.
import { inspect } from 'node:util';
import type { Adapter } from '../adapter';
import { prepareComponent } from '../components';
import { flattenedKey } from '../flattened';
import { COMPONENT, DEPENDENCY, isComponentScript, languageIn } from '../modules';
import { oldHostWarning } from '../versions';
import { buildOf, type Context, type OtherPlugin, type Plugin } from './context';
import { flattenedForOldRollup } from './old-rollup';
import { correctSourceMaps } from './source-map';
import { summaryPlugin } from './summary';
import { Transformer, type Meta, type Setup } from './transformer';
import type { Treeshake } from './tree-shaking';

const OLDEST_ROLLUP = '3.0.0';
const OLDEST_ROLLDOWN = '1.0.0';

/** The options of Rollup and Rolldown that we use. */
export interface InputOptions {
  cwd?: string;
  plugins?: OtherPlugin[];
  treeshake?: Treeshake;
  transform?: { define?: object };
}

const ANY_COMPONENT = /\.(?:vue|svelte)(?:\?|$)/;

/**
 * Builds the `transform` hook with which our plugin named `step` compiles scripts. It leaves a script to another of our
 * plugins if `takes` returns false.
 */
export function scriptHook(
  transformer: Transformer,
  step: string,
  takes?: (code: string, id: string) => boolean,
): object {
  return {
    filter: { id: transformer.scripts },
    handler(this: Context, code: string, id: string) {
      const isPlain =
        transformer.takes(id.split('?')[0]) && !/[?&](?:raw|url|inline|(?:shared)?worker)(?:&|$)/.test(id);
      return isPlain && (takes?.(code, id) ?? true) ? transformer.transform(this, { code, id, step }) : undefined;
    },
  };
}

/** Plugins for Vue and Svelte. The first prepares a component for its compiler, and the others inline in the result. */
export function componentPlugins(transformer: Transformer, adapter: Adapter, isVite: boolean): Plugin[] {
  const beforeCompiler = {
    name: 'inline:component-text',
    transform: {
      order: 'pre',
      filter: { id: { include: COMPONENT, exclude: DEPENDENCY } },
      async handler(code: string, id: string) {
        const prepared = COMPONENT.test(id) && !DEPENDENCY.test(id) && (await prepareComponent(code, id, adapter));
        return prepared ? { code: prepared, map: null } : undefined;
      },
    },
  };
  const afterCompiler = (
    name: string,
    order: 'pre' | 'post' | null,
    takesQuery: boolean,
  ): Plugin & { transform: object } => ({
    name,
    transform: {
      order,
      filter: { id: { include: ANY_COMPONENT, exclude: DEPENDENCY } },
      handler(this: Context, code: string, id: string) {
        const [file, query = ''] = id.split(/(?=\?)/);
        const language = languageIn(query);
        const isOurs =
          COMPONENT.test(file) && !DEPENDENCY.test(file) && isComponentScript(query) && !!language === takesQuery;
        // If the build has no plugin for components, the file is still markup.
        return isOurs && (language || !/^\s*</.test(code))
          ? transformer.transform(this, { code, id, step: name, syntax: `.${language ?? 'js'}` })
          : undefined;
      },
    },
  });
  const scripts = afterCompiler('inline:component-scripts', 'pre', true);
  // In Vite, `enforce` is late enough, and `order: 'post'` would come after Vite's own last steps.
  const components = { ...afterCompiler('inline:components', isVite ? null : 'post', false), enforce: 'post' };
  return [beforeCompiler, scripts, components];
}

/** A cache key that holds all that can change the output for the same files. */
export function cacheKeyOf(adapter: Adapter): string {
  // Not `JSON.stringify`, since `define` may hold `undefined`, `NaN` or a big integer.
  return inspect([adapter.profile.key, adapter.options, adapter.hasSummary], {
    depth: null,
    maxArrayLength: null,
    maxStringLength: null,
  });
}

/** For `rollup({ cache })`, which Vite uses in watch mode. The plugin must call `start` from its `buildStart`. */
export function cacheHooks(
  transformer: Transformer,
  adapter: Adapter,
): { start(context: Context): void; hooks: object } {
  let hasKeyChanged = false;
  return {
    // One key for all modules, since a module that had no work under other options may have some now.
    start(context) {
      const { cache } = context;
      for (const file of adapter.profile.watched) context.addWatchFile(file);
      const key = cacheKeyOf(adapter) + flattenedKey(adapter.options, adapter.root);
      hasKeyChanged = cache?.get('key') !== key;
      cache?.set('key', key);
    },
    hooks: {
      // Without a `cacheKey`, a second plugin of the same name could not use the cache.
      cacheKey: 'inline',
      shouldTransformCachedModule(this: Context, { meta }: { meta: Meta }) {
        return hasKeyChanged || transformer.isOutdated(this, meta);
      },
    },
  };
}

/** The plugins for Rollup and Rolldown. Vite has its own list. */
export function rollupPlugins(adapter: Adapter): Plugin[] {
  const setup: Setup = { plugins: [] };
  const setups = new WeakMap<object, Setup>();
  let isOld = false;
  const transformer = new Transformer({
    adapter,
    setupOf: (context) => setups.get(buildOf(context)) ?? setup,
    hostFor: () => ({ staysInFile: isOld, isSummarised: adapter.hasSummary }),
  });
  const cache = cacheHooks(transformer, adapter);
  const summary = summaryPlugin(
    adapter.profile,
    () => adapter.hasSummary,
    (context, result) => (context.info ? context.info(result.text) : result.print()),
  );
  const main = {
    name: 'inline',
    ...cache.hooks,
    generateBundle: correctSourceMaps,
    options: {
      // Rolldown does not pass these options to `buildStart`. They are read last, since another plugin may set them.
      order: 'post',
      handler({ cwd, plugins, treeshake, transform }: InputOptions) {
        // Early versions of Rolldown list the plugins only here.
        setup.plugins = [plugins].flat(Infinity).filter(Boolean) as OtherPlugin[];
        if (cwd) adapter.root = cwd;
        transformer.updateFilter();
        Object.assign(setup, { treeshake, defined: ['process.env.NODE_ENV', ...Object.keys(transform?.define ?? {})] });
      },
    },
    buildStart(this: Context, { plugins }: InputOptions) {
      const { rollupVersion, rolldownVersion } = this.meta ?? {};
      // Rolldown sets `rollupVersion` too. `isOlder` would take its `1.0.0-beta` to be newer than `1.0.0`.
      const warning = rolldownVersion
        ? oldHostWarning(
            'Rolldown',
            rolldownVersion.startsWith(`${OLDEST_ROLLDOWN}-`) ? undefined : rolldownVersion,
            OLDEST_ROLLDOWN,
          )
        : oldHostWarning('Rollup', rollupVersion, OLDEST_ROLLUP);
      if (warning) this.warn(warning);
      isOld = !!warning;
      if (plugins) setup.plugins = plugins;
      setups.set(buildOf(this), { ...setup });
      cache.start(this);
      transformer.reset();
    },
    transform: { ...scriptHook(transformer, 'inline'), order: 'pre' },
  };
  return flattenedForOldRollup([main, ...componentPlugins(transformer, adapter, false), summary]);
}
