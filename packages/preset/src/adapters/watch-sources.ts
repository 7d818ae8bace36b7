import { requestsIn, stampOf, watchers, type Watcher } from '@inline/core/sources';
import { version } from '../../../../package.json';
import { DEPENDENCY } from './modules';
import type { Context, Plugin } from './rollup/context';
import { Importers, type DevServer } from './vite/dev-server';
import { keyModules, turnOffForCoverage, type VitestContext } from './vite/vitest';

type Meta = { inlineSources?: Record<string, number> };

/** For a build that runs the preset in a Babel plugin of its own: makes the host watch the sources that Babel reads. */
export function watchSources(): Plugin {
  const importers = new Importers();
  const remember: Watcher = (importer, files) => importers.note(importer, files);
  // Vite can run several builds at once with one instance of a plugin.
  let runningBuilds = 0;

  const transform = {
    // Runs after Babel, wherever that is in the list of plugins.
    order: 'post' as 'post' | null,
    handler(this: Context, _code: string, id: string): { meta: Meta } | undefined {
      const sources = importers.sourcesOf(id);
      if (sources.length === 0) return undefined;
      for (const file of sources) this.addWatchFile(file);
      return { meta: { inlineSources: Object.fromEntries(sources.map((file) => [file, stampOf(file)])) } };
    },
  };

  const hooks = {
    // Vite's dev server collects watched files after the plugins with `enforce: 'post'`, but before `order: 'post'`.
    enforce: 'post',
    config(_config: object, { command }: { command: string }) {
      transform.order = command === 'serve' ? null : 'post';
    },
    configResolved({ root }: { root: string }) {
      remember.root = root;
    },
    buildStart() {
      runningBuilds++;
      watchers().add(remember);
    },
    buildEnd() {
      if (--runningBuilds <= 0) watchers().delete(remember);
    },
    transform,
    // Whether a module in `rollup({ cache })` is stale, which no watcher reports. Null leaves that to other plugins.
    shouldTransformCachedModule({ meta }: { meta: Meta }) {
      return Object.entries(meta.inlineSources ?? {}).some(([file, stamp]) => stampOf(file) !== stamp) || null;
    },
    configureServer(server: DevServer) {
      importers.server = server;
    },
    configureVitest(context: VitestContext) {
      turnOffForCoverage(context);
      keyModules(context, ({ id, sourceCode }) =>
        !DEPENDENCY.test(id) && requestsIn(sourceCode).length > 0 ? false : version,
      );
    },
    watchChange: (file: string) => importers.invalidate(file),
    handleHotUpdate({ file, modules }: { file: string; modules: object[] }) {
      const served = importers.modulesOn(file, importers.server!.moduleGraph);
      return served.length > 0 ? [...new Set([...modules, ...served])] : undefined;
    },
  };
  return { name: 'inline-sources', ...hooks };
}
