// What the plugins for Rollup, Rolldown and Vite share.
import { inspect } from 'node:util';
import { version } from '../../../../package.json';
import type { Adapter } from './adapter';
import { prepareComponent } from './components';
import { COMPONENT, DEPENDENCY, isComponentScript, isOwnScript, languageIn } from './modules';
import { buildOf, type Context, type OtherPlugin, type Plugin } from './rollup/context';
import { spreading } from './rollup/old-rollup';
import { Transformer, type Meta, type Setup } from './rollup/transformer';
import type { Treeshake } from './rollup/tree-shaking';
import { oldHostWarning } from './versions';

const OLDEST_ROLLUP = '3.0.0';
const OLDEST_ROLLDOWN = '1.0.0';

/** The little that we need of the options of Rollup and Rolldown. */
export interface InputOptions {
  cwd?: string;
  plugins?: OtherPlugin[];
  treeshake?: Treeshake;
  transform?: { define?: object };
}

const ANY_SCRIPT = /\.(?:[cm]?[jt]s|[jt]sx)(?:\?|$)/;
const ANY_COMPONENT = /\.(?:vue|svelte)(?:\?|$)/;

/** The `transform` hook for scripts of the plugin named `step`. `takes` can leave some to another. */
export function scriptHook(
  transformer: Transformer,
  step: string,
  takes?: (code: string, id: string) => boolean,
): object {
  return {
    filter: { id: { include: ANY_SCRIPT, exclude: DEPENDENCY } },
    handler(this: Context, code: string, id: string) {
      const isPlain = isOwnScript(id.split('?')[0]) && !/[?&](?:raw|url|inline|(?:shared)?worker)(?:&|$)/.test(id);
      return isPlain && (takes?.(code, id) ?? true) ? transformer.transform(this, { code, id, step }) : undefined;
    },
  };
}

/** A component's script is plain JavaScript only once its own compiler has been over it, so these go around that. */
export function componentPlugins(transformer: Transformer, adapter: Adapter, isVite: boolean): Plugin[] {
  const before = {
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
  const after = (name: string, order: 'pre' | 'post' | null, takesQuery: boolean): Plugin & { transform: object } => ({
    name,
    transform: {
      order,
      filter: { id: { include: ANY_COMPONENT, exclude: DEPENDENCY } },
      handler(this: Context, code: string, id: string) {
        const [file, query = ''] = id.split(/(?=\?)/);
        const language = languageIn(query);
        const isOurs =
          COMPONENT.test(file) && !DEPENDENCY.test(file) && isComponentScript(query) && !!language === takesQuery;
        // Without a plugin for it, the file is still markup.
        return isOurs && (language || !/^\s*</.test(code))
          ? transformer.transform(this, { code, id, step: name, syntax: `.${language ?? 'js'}` })
          : undefined;
      },
    },
  });
  const scripts = after('inline:component-scripts', 'pre', true);
  // Vite sorts by `enforce`, and its own last steps come after that.
  const components = { ...after('inline:components', isVite ? null : 'post', false), enforce: 'post' };
  return [before, scripts, components];
}

/** Differs wherever our output for the same files may. */
export function cacheKeyOf(adapter: Adapter): string {
  // JSON has no `undefined`, `NaN` or big integer, which `define` may hold.
  return inspect([version, adapter.options], { depth: null, maxArrayLength: null, maxStringLength: null });
}

/** For `rollup({ cache })`, which Vite also uses as it watches. The plugin has to call `start` from its `buildStart`. */
export function cacheHooks(
  transformer: Transformer,
  adapter: Adapter,
): { start(context: Context): void; hooks: object } {
  const key = cacheKeyOf(adapter);
  let isOtherSetup = false;
  return {
    // Kept once for all modules, since one that had no work under other options may have some now.
    start({ cache }) {
      isOtherSetup = cache?.get('key') !== key;
      cache?.set('key', key);
    },
    hooks: {
      // Without it, a second plugin of this name could not use the cache.
      cacheKey: 'inline',
      shouldTransformCachedModule(this: Context, { meta }: { meta: Meta }) {
        return isOtherSetup || transformer.isOutdated(this, meta);
      },
    },
  };
}

/** For Rollup and Rolldown, where nothing sorts the plugins. */
export function rollupPlugins(adapter: Adapter): Plugin[] {
  const setup: Setup = { plugins: [] };
  const setups = new WeakMap<object, Setup>();
  let isOld = false;
  const transformer = new Transformer({
    adapter,
    setupOf: (context) => setups.get(buildOf(context)) ?? setup,
    hostFor: () => ({ staysInFile: isOld }),
  });
  const cache = cacheHooks(transformer, adapter);
  const main = {
    name: 'inline',
    ...cache.hooks,
    options: {
      // Rolldown does not show these to `buildStart`, and another plugin may set them.
      order: 'post',
      handler({ cwd, plugins, treeshake, transform }: InputOptions) {
        // Early Rolldown shows them only here.
        setup.plugins = [plugins].flat(Infinity).filter(Boolean) as OtherPlugin[];
        if (cwd) adapter.root = cwd;
        Object.assign(setup, { treeshake, defined: ['process.env.NODE_ENV', ...Object.keys(transform?.define ?? {})] });
      },
    },
    buildStart(this: Context, { plugins }: InputOptions) {
      const { rollupVersion, rolldownVersion } = this.meta ?? {};
      // Rolldown also gives a version of Rollup. The prereleases of its first version sort after it.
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
  return spreading([main, ...componentPlugins(transformer, adapter, false)]);
}
