import path from 'node:path';
import { stampOf } from '../../core/src/sources/freshness/files';
import { type Watcher, watchers } from '../../core/src/sources/freshness/watchers';

/** The little that the plugin needs of Vite's dev server. */
interface DevServer {
  moduleGraph: {
    getModulesByFile(file: string): Iterable<object> | undefined;
    invalidateModule(module: object): void;
  };
}

type Meta = { inlineSources?: Record<string, number> };

/** Fits the plugin lists of Rollup and Vite without needing the types of either. */
export interface InlineSourcesPlugin {
  name: string;
}

/**
 * Has Rollup and Vite compile a file again when a source that Babel inlined into it changes.
 * It takes no options: the Babel plugins tell it which files they read.
 */
export default function inlineSources(): InlineSourcesPlugin {
  const sourcesByImporter = new Map<string, Set<string>>();
  let server: DevServer | undefined;
  // Vite can run several builds at once with one instance of a plugin.
  let runningBuilds = 0;

  const remember: Watcher = (importer, files) => {
    const id = fileOf(importer);
    sourcesByImporter.set(id, new Set([...(sourcesByImporter.get(id) ?? []), ...files]));
  };

  function servedImportersOf(file: string): object[] {
    return [...sourcesByImporter]
      .filter(([, sources]) => sources.has(path.normalize(file)))
      .flatMap(([importer]) => [...(server?.moduleGraph.getModulesByFile(importer) ?? [])]);
  }

  const hooks = {
    buildStart() {
      runningBuilds++;
      watchers().add(remember);
    },
    buildEnd() {
      if (--runningBuilds <= 0) watchers().delete(remember);
    },
    transform: {
      // After Babel, wherever that stands in the list.
      order: 'post',
      handler(this: { addWatchFile(file: string): void }, _code: string, id: string): { meta: Meta } | undefined {
        const sources = [...(sourcesByImporter.get(fileOf(id)) ?? [])];
        if (sources.length === 0) return undefined;
        for (const file of sources) this.addWatchFile(file);
        return { meta: { inlineSources: Object.fromEntries(sources.map((file) => [file, stampOf(file)])) } };
      },
    },
    // For `rollup({ cache })`, where no watcher reports the edit. Null lets other plugins have their say.
    shouldTransformCachedModule({ meta }: { meta: Meta }) {
      return Object.entries(meta.inlineSources ?? {}).some(([file, stamp]) => stampOf(file) !== stamp) || null;
    },
    configureServer(devServer: DevServer) {
      server = devServer;
    },
    // Left alone, the dev server only updates the timestamps in an importer's URLs.
    watchChange(file: string) {
      for (const importer of servedImportersOf(file)) server!.moduleGraph.invalidateModule(importer);
    },
    handleHotUpdate({ file, modules }: { file: string; modules: object[] }) {
      const importers = servedImportersOf(file);
      return importers.length > 0 ? [...new Set([...modules, ...importers])] : undefined;
    },
  };
  return { name: 'inline-sources', ...hooks };
}

/** Vite's ids have forward slashes, and may end in a query. */
function fileOf(id: string): string {
  return id.split('?')[0].replaceAll(path.sep, '/');
}
