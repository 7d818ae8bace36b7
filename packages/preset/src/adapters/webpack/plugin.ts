import { userError } from '@inline/core';
import type { AdapterOptions } from '../../options';
import { checkOptions } from '../adapter';
import { usesReactCompiler } from '../modules';
import type { Summary } from '../summary/summary';
import { oldHostWarning } from '../versions';
import type { Callback, Compilation, Compiler, HostModule } from './context';
import { cacheKeyOf, withOurRules, withRecords, type Settings } from './rules';
import { mergeSourcesOf, type Emitting } from './source-map';
import { haveResolutionsChanged } from './stored-resolutions';
import { logSummary, summarise, type SummarisedCompiler } from './summary';
import { leaveUnusedDefaultsUnnamed, type SealedCompilation } from './unused-defaults';

/** A plugin type that webpack and Rspack both accept, without importing their types. */
export interface Plugin {
  apply(compiler: unknown): void;
}

interface Hook<Args extends unknown[]> {
  tap(name: string, callback: (...args: Args) => void): void;
  tapAsync(name: string, callback: (...args: Args) => void): void;
}

interface HookedCompiler extends Compiler {
  hooks: {
    afterPlugins: Hook<[]>;
    thisCompilation: Hook<[{ warnings: Error[] }]>;
    compilation: Hook<
      [Compilation & Emitting & SealedCompilation & { hooks: { seal: Hook<[]> } }, Compilation['params']]
    >;
  };
  webpack?: Compiler['webpack'] & {
    sources: { RawSource: new (text: string) => object };
    NormalModule: {
      getCompilationHooks(compilation: Compilation): { needBuild?: Hook<[HostModule, unknown, Callback<boolean>]> };
    };
  };
}

/** Before this version, webpack does not ask plugins whether a cached module is still valid. */
const OLDEST_WEBPACK = '5.50.0';
const OLDEST_RSPACK = '1.0.0';

const NAME = 'inline';

export function webpackPlugin(options: AdapterOptions): Plugin {
  checkOptions(options);
  return {
    apply(given) {
      const { context: root, webpack, hooks } = given as HookedCompiler;
      const warning = webpack?.rspackVersion
        ? oldHostWarning('Rspack', webpack.rspackVersion, OLDEST_RSPACK)
        : oldHostWarning('webpack', webpack?.version, OLDEST_WEBPACK);
      if (warning) hooks.thisCompilation.tap(NAME, ({ warnings }) => warnings.push(userError(warning)));
      const settings = { options, root, reactCompilerFollows: usesReactCompiler(root), staysInFile: !!warning };
      const report = (summary: Summary): void => logSummary(given as SummarisedCompiler, summary);
      pluginWith(withRecords(settings, 'node_modules/.cache'), report).apply(given);
    },
  };
}

export function pluginWith(settings: Settings, report: (summary: Summary) => void): Plugin {
  return {
    apply(given) {
      const { options: config, hooks, webpack } = given as HookedCompiler;
      // Add our rules after the other plugins have run, since vue-loader's plugin would copy them.
      hooks.afterPlugins.tap(NAME, () => {
        const { rules } = config.module;
        rules.splice(0, rules.length, ...withOurRules(rules, settings));
      });

      // Put our settings in the cache's version, since Rspack restores cached modules even if their rules have changed.
      for (const cache of [config.cache, config.experiments?.cache]) {
        if (typeof cache === 'object' && cache.type === 'persistent')
          cache.version = `${cache.version ?? ''}|${cacheKeyOf(settings)}`;
      }
      if (settings.records) summarise(given as SummarisedCompiler, settings, report);
      if (settings.staysInFile) return;

      // Each module is checked once. After that, its file dependencies show when it is out of date.
      const checked = new WeakSet<HostModule>();
      hooks.compilation.tap(NAME, (compilation, params) => {
        // The loader needs the module factory, which only later versions of webpack keep here.
        compilation.params ??= params;
        if (config.devtool) mergeSourcesOf(compilation, webpack!.sources.RawSource);
        if (webpack!.rspackVersion) return;
        compilation.hooks.seal.tap(NAME, () => leaveUnusedDefaultsUnnamed(compilation));
        webpack!.NormalModule.getCompilationHooks(compilation).needBuild?.tapAsync(NAME, (module, _, done) => {
          if (checked.has(module)) return done(null);
          checked.add(module);
          haveResolutionsChanged(module, compilation).then((has) => done(null, has || undefined), done);
        });
      });
    },
  };
}
